using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Meters;

/// <summary>Two measurements of one steady flow differ by more than their errors allow.</summary>
public sealed class FlowMismatchAlarm : AlarmCondition
{
    // Two instruments that are each within their accuracy can differ by √2 times the half-width of their difference.
    private const double TimesTheError = 1.5;

    // As a part of the limit.
    private const double Deadband = 0.25;

    private const string DrawdownAdvice =
        "Either may be wrong. Check the meter and the size of the well or tank, and whether the inflow jumps whenever the pump starts.";

    private static readonly MeasuredDefinition With = Define
        .Measured("with", [Measurand.Flow], "The meter, flow sensor or pump to compare with, as in `pitot/flow_mismatch: { with: venturi }`.")
        .DescribeDefault("a pipe's pumps, or a pump's drawdown");

    private static readonly SettingDefinition<double> Tolerance =
        Define.Amount("tolerance", "0 %", "100 %", "The difference that is always allowed, as a part of the flow.").WithDefault("3 %");

    private static readonly ValueDefinition OtherFlow = new("other_flow_m3_h", ValueUnit.CubicMetresPerHour);
    private static readonly ValueDefinition AllowedDifference = new("allowed_difference_m3_h", ValueUnit.CubicMetresPerHour);

    private readonly NamedFlow own;
    private readonly NamedFlow other;
    private readonly Finding difference;
    private readonly double tolerance;

    private FlowMismatchAlarm(NamedFlow own, NamedFlow other, Finding difference, double tolerance)
    {
        this.own = own;
        this.other = other;
        this.difference = difference;
        this.tolerance = tolerance;
    }

    public static BuiltInAlarm Definition { get; } = new("flow_mismatch")
    {
        Watches = [PartKind.Sensor, PartKind.Meter, PartKind.Pipe, PartKind.Pump],
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = Headline.Has("flow readings that disagree"),
        When = "Two measurements of a steady flow differ by over the `tolerance`, and by over 1.5 times the uncertainty of their difference. "
            + "A pipe's own `flow` is held against its pumps' meters, and a pump's meter against its drawdown; `with` sets up any other pair. "
            + "Both need an `accuracy`",
        Settings = [With, Tolerance],
        CheckSettings = RefuseConstant,
        Precedence = 20,
        Explains = () =>
        [
            new(DryRunAlarm.Definition, DeadHeadAlarm.Definition, LowFlowAlarm.Definition, DutyAlarms.RunOut, DutyAlarms.OffBep),
            new(BaselineAlarms.All),
        ],
        CreateCondition = Create,
    };

    public override IEnumerable<Signal> Inputs => [difference.Value, own.Flow, other.Flow];

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        double limit = LimitIn(signals);
        return Threshold.Above(Math.Abs(signals[difference.Value].Value), limit, Deadband * limit);
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) => new(
        $"{DescribeFlows(signals, units)}, though they may differ by only {units.Flow(LimitIn(signals))}.",
        other.Advice);

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"{DescribeFlows(signals, units)}, which agree.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) =>
        [new(MeasuredValues.Flow, signals[own.Flow].Value), new(OtherFlow, signals[other.Flow].Value), new(AllowedDifference, LimitIn(signals))];

    private static void RefuseConstant(Section section, AlarmOptions options)
    {
        if (options.Get(With) is { Name: null })
        {
            With.Find(section)!.Refuse("A mismatch is between two measurements. Name a meter, a flow sensor or a pump.");
        }
    }

    private static FlowMismatchAlarm? Create(AlarmContext context)
    {
        StationModel model = context.Model;
        NamedFlow? own = FlowOf(model, context.Part);
        NamedFlow? other = context.Options.Get(With)?.Name is { } stated ? FlowOf(model, stated) : DefaultCounterpart(model, context.Part);
        if (own is null || other is null || own.Flow == other.Flow)
        {
            return null;
        }

        IEnumerable<Signal> pumpsOnIt = model.Station.Pumps
            .Where(pump => pump.Name == context.Part || pump.Flow?.Name == context.Part || pump.Pipes.Any(pipe => pipe.Name == context.Part))
            .Select(pump => model.Pumps[pump.Name].State.Running);
        Finding? difference = context.Diagnostics.WatchSteadyDifference(context.Rule, own.Flow, other.Flow, pumpsOnIt);
        return difference is null ? null : new FlowMismatchAlarm(own, other, difference, context.Options.Get(Tolerance));
    }

    // A pipe's flow counts only when it names a measurement of its own.
    private static NamedFlow? FlowOf(StationModel model, string part)
    {
        StationPipe? pipe = model.Station.Pipes.FirstOrDefault(candidate => candidate.Name == part);
        string? measuring = pipe is null ? part : pipe.Flow?.Name;
        return measuring is not null && model.Find(measuring, MeasuredValues.Flow) is { } flow ? new NamedFlow($"'{measuring}'", flow) : null;
    }

    private static NamedFlow? DefaultCounterpart(StationModel model, string part)
    {
        if (model.Station.Pipes.FirstOrDefault(candidate => candidate.Name == part) is { } pipe)
        {
            return MetersOfPumpsOn(model, pipe);
        }

        Signal? drawdown = model.Find(part, EstimateValues.FlowFromDrawdown);
        return drawdown is null ? null : new NamedFlow("its drawdown", drawdown.Value) { Advice = DrawdownAdvice };
    }

    private static NamedFlow? MetersOfPumpsOn(StationModel model, StationPipe pipe)
    {
        StationPump[] pumps = [.. model.Station.Pumps.Where(pump => pump.Pipes.Contains(pipe))];
        bool haveOtherMeters = pumps.All(pump => pump.Flow?.Name is not null && pump.Flow.Name != pipe.Flow?.Name && pump.Name != pipe.Flow?.Name);
        if (!haveOtherMeters || model.Pipes[pipe.Name].MeasuredFlowOfPumps is not { } sum)
        {
            return null;
        }

        string meters = pumps.Length > 1 ? "meters" : "meter";
        return new NamedFlow($"the {meters} of {Words.List(pumps.Select(pump => pump.Name), "and")}", sum);
    }

    private string DescribeFlows(SignalValues signals, DisplayUnits units) =>
        $"{own.Name} gives {units.Flow(signals[own.Flow].Value)} and {other.Name} {units.Flow(signals[other.Flow].Value)}";

    private double LimitIn(SignalValues signals)
    {
        double greaterFlow = Math.Max(Math.Abs(signals[own.Flow].Value), Math.Abs(signals[other.Flow].Value));
        return Math.Max(TimesTheError * signals[difference.HalfWidth].Value, tolerance * greaterFlow);
    }

    /// <param name="Name">As a message gives it.</param>
    private sealed record NamedFlow(string Name, Signal Flow)
    {
        public string Advice { get; init; } = "Bleed, zero and check both, and look for a leak or an open branch between them.";
    }
}
