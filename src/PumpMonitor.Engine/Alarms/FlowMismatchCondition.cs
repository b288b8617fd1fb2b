using PumpMonitor.Engine.Baselines;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Two measurements of one steady flow differ by more than their errors allow.</summary>
internal sealed class FlowMismatchCondition((string Name, Signal Flow) own, (string Name, Signal Flow) other, Finding difference, double tolerance)
    : IAlarmCondition
{
    // Two instruments that are each within their accuracy can differ by √2 times the half-width of their difference.
    private const double TimesTheError = 1.5, DefaultTolerance = 0.03;

    private static readonly ValueDefinition OtherFlow = Keys.Flow with { Key = "other_flow_m3_h" }, Allowed = Keys.Flow with { Key = "allowed_difference_m3_h" };

    public static IEnumerable<AlarmKind> Kinds => Enum.GetValues<PartKind>().Select(part => new AlarmKind("flow_mismatch", Severity.Warning, part, Read)
    {
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = "has flow readings that disagree",
    });

    public IEnumerable<Signal> Inputs => [difference.Value, own.Flow, other.Flow];

    public Verdict Judge(Reading[] signals, TimeSpan step) =>
        Threshold.Below(-Math.Abs(signals[difference.Value.Index].Value), -LimitAt(signals), LimitAt(signals) / 4);

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double first = signals[own.Flow.Index].Value, second = signals[other.Flow.Index].Value;
        string message = $"{own.Name} gives {FlowWords.Of(first)} and {other.Name} {FlowWords.Of(second)}" + (active
            ? $", though they may differ by only {FlowWords.Of(LimitAt(signals))}. "
                + "Bleed, zero and check both, and look for a leak or an open branch between them."
            : ", which agree.");
        return (message, [(Keys.Flow, first), (OtherFlow, second), (Allowed, LimitAt(signals))]);
    }

    private static ConditionMaker Read(Section? section, PartNames names)
    {
        double tolerance = section?.Optional("tolerance")?.Amount("0 %", "100 %") ?? DefaultTolerance;
        Setting? setting = section?.Optional("with");
        Measured? stated = names.Read(setting, Measurand.Flow);
        if (stated is { Name: null })
        {
            setting!.Refuse("A mismatch is between two measurements. Name a meter, a flow sensor or a pump.");
        }

        return (model, part) =>
            (stated?.Name is { } name ? (Named(model, part), Named(model, name)) : UsualPair(model, part)) is ({ } own, { } other) && own.Flow != other.Flow
                ? Make(model, part, own, other, tolerance)
                : null;
    }

    private static (string Name, Signal Flow)? Named(StationModel model, string? part) =>
        model.Station.Pipes.FirstOrDefault(pipe => pipe.Name == part) is { } pipe ? Named(model, pipe.Flow?.Name)
        : part is not null && model.Find(part, Keys.Flow) is { } flow ? ($"'{part}'", flow)
        : null;

    // A pipe's own meter against those of its pumps, and a pump's meter against its wet well.
    private static ((string Name, Signal Flow)?, (string Name, Signal Flow)?) UsualPair(StationModel model, string part)
    {
        if (model.Station.Pipes.FirstOrDefault(each => each.Name == part) is not StationPipe pipe)
        {
            return model.Find(part, Keys.FlowFromDrawdown) is { } drawdown
                ? (Named(model, part), ("its wet well, if the inflow is as it was before the start,", drawdown))
                : default;
        }

        StationPump[] pumps = [.. model.Station.Pumps.Where(pump => pump.Pipes.Contains(pipe))];
        return pumps.All(pump => pump.Flow?.Name is not null && pump.Flow.Name != pipe.Flow?.Name && pump.Name != pipe.Flow?.Name)
            && PipeSignals.FlowOfPumps(model, pipe, onlyMeasured: true) is { } sum
            ? (Named(model, part), ($"the meter{(pumps.Length > 1 ? "s" : "")} of {Words.List(pumps.Select(pump => pump.Name), "and")}", sum))
            : default;
    }

    private static FlowMismatchCondition? Make(StationModel model, string part, (string, Signal Flow) own, (string, Signal Flow) other, double tolerance)
    {
        Steadiness steadiness = model.Agenda.AddSteadiness(part, [own.Flow, other.Flow], speed: null, model.Station.Pumps.Where(pump =>
            pump.Name == part || pump.Flow?.Name == part || pump.Pipes.Any(pipe => pipe.Name == part)));

        // Two meters agree at rest whatever is wrong with them.
        Reading atRest = Reading.Idle("no flow");
        Signal difference = model.Graph.Derive(own.Flow, other.Flow, steadiness.Gate, (a, b, _) => a == 0 && b == 0 ? atRest : a - b);
        return model.Agenda.AddFinding(part, "flow_mismatch", difference) is { } finding ? new FlowMismatchCondition(own, other, finding, tolerance) : null;
    }

    private double LimitAt(Reading[] signals) => Math.Max(
        TimesTheError * signals[difference.HalfWidth.Index].Value,
        tolerance * Math.Max(Math.Abs(signals[own.Flow.Index].Value), Math.Abs(signals[other.Flow.Index].Value)));
}
