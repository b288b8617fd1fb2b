using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>
/// An estimated flow is low and may be none. A curve is flat near shut-off, so gauges alone seldom prove a dead head.
/// That is too unsure for a critical alarm, and too dangerous for silence.
/// </summary>
internal sealed class PossiblyNoFlowCondition(NoFlowDetector detector) : AlarmCondition
{
    private readonly RampDetector ramp = new(detector.Pump.State.Speed);

    public override IEnumerable<Signal> Inputs => detector.Inputs;

    public override Signal? OnlyWhileRunning => detector.Pump.State.Running;

    public override TimeSpan? DefaultOnDelay => DeadHeadAlarm.Definition.OnDelay;

    /// <returns>Null for a pump with a meter, and for one in a set that holds a pressure, where a small flow is normal.</returns>
    public static PossiblyNoFlowCondition? Create(AlarmContext context)
    {
        PumpModel pump = context.Pump;
        bool applies = pump is { Flow: not null, Curve: not null, State.MeasuredFlow: null, Usual.Sources.MayIdle: false };
        return applies && NoFlowDetector.Create(context.Model, pump) is { } detector ? new PossiblyNoFlowCondition(detector) : null;
    }

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        ConditionState state = detector.ConditionIn(signals, interval) switch
        {
            PumpCondition.AlmostBlocked => ConditionState.Present,
            PumpCondition.Blocked or PumpCondition.BarelyDelivering => ConditionState.InDeadband,
            PumpCondition.Creeping => ConditionState.NotApplicable,
            PumpCondition.Delivering or PumpCondition.Dry => ConditionState.Absent,
            _ => ConditionState.Unknown,
        };
        return ramp.PauseDuringRamp(state, signals, interval);
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) => new(
        $"{detector.Pump.Name} delivers {detector.Pump.Flow!.Describe(signals, units)}, which may be no flow at all.",
        "Look for a closed valve or a blockage, and feel whether the pump is getting hot.");

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"{detector.Pump.Name} shows no sign of a closed discharge.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) => [detector.Pump.Flow!.ValueIn(signals)];
}
