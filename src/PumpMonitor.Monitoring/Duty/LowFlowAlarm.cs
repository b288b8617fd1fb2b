using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>A pump's flow is under its <c>minimum_flow</c>.</summary>
public sealed class LowFlowAlarm : AlarmCondition
{
    private static readonly SettingDefinition<Quantity> Deadband = Define
        .Custom(
            "deadband",
            new QuantityShape(Dimension.Percentage, Dimension.Flow),
            "How far above the `minimum_flow` the flow must be for the alarm to clear: a flow, or a percentage of that limit.",
            ReadDeadband)
        .WithDefault("5 %");

    private static readonly ValueDefinition MinimumFlow = new("minimum_flow_m3_h", ValueUnit.CubicMetresPerHour);

    private readonly PumpModel pump;
    private readonly PumpFlow flow;
    private readonly double minimum;
    private readonly double deadband;
    private readonly RampDetector ramp;

    private LowFlowAlarm(PumpModel pump, PumpFlow flow, double minimum, double deadband)
    {
        this.pump = pump;
        this.flow = flow;
        this.minimum = minimum;
        this.deadband = deadband;
        ramp = new RampDetector(pump.State.Speed);
    }

    public static BuiltInAlarm Definition { get; } = new("low_flow")
    {
        Headline = Headline.Has("too little flow"),
        When = "The flow is under its `minimum_flow`. Without one: an estimated flow is low and [may be none](#no-flow), for 30 s",
        Settings = [Deadband],
        Highlights = [MeasuredValues.Flow, EstimateValues.EstimatedFlow],
        ShowsBeforeDelay = true,
        Precedence = 140,
        Explains = () => [DutyAlarms.ExplainsIfLow(DutyAlarms.OffBep)],
        CreateCondition = context => context.Pump.Settings.MinimumFlow is null ? PossiblyNoFlowCondition.Create(context) : Create(context),
    };

    public override IEnumerable<Signal> Inputs => pump.State.Speed is { } speed ? [.. flow.Signals, speed] : flow.Signals;

    public override Signal? OnlyWhileRunning => pump.State.Running;

    // An estimated flow must be under the limit even at the top of its range.
    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        ConditionState state = IsEstimatedAtUnseenSpeed(signals) ? ConditionState.Unknown : Threshold.Below(signals[flow.Max].Value, minimum, deadband);
        return ramp.PauseDuringRamp(state, signals, interval);
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) => new(
        $"{pump.Name} delivers {flow.Describe(signals, units)}, under its minimum of {units.Flow(minimum)}.",
        "Look for a closed valve, a blockage or a lost prime.");

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) =>
        $"{pump.Name} delivers {flow.Describe(signals, units)}, against its minimum of {units.Flow(minimum)}.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) => [flow.ValueIn(signals), new(MinimumFlow, minimum)];

    public override void Save(SavedMemory memory) => ramp.Save(memory);

    public override void Restore(SavedMemory memory) => ramp.Restore(memory);

    private static LowFlowAlarm? Create(AlarmContext context)
    {
        PumpModel pump = context.Pump;
        if (pump.Flow is not { } flow || pump.Settings.MinimumFlow is not { } minimum)
        {
            return null;
        }

        Quantity deadband = context.Options.Get(Deadband);
        return new LowFlowAlarm(pump, flow, minimum, deadband.Unit.Dimension == Dimension.Flow ? deadband.Si : deadband.Si * minimum);
    }

    private static Quantity? ReadDeadband(Setting setting) =>
        setting.Quantity(Dimension.Percentage, Dimension.Flow) is { } stated ? setting.Require(stated, stated.Si >= 0, "zero or more") : null;

    // A drive that has slowed unseen draws the power of a low flow.
    private bool IsEstimatedAtUnseenSpeed(SignalValues signals) =>
        pump.State.Speed is { } speed && signals[speed].Has(QualityReasons.StandIn) && signals[flow.Min].Value < signals[flow.Max].Value;
}
