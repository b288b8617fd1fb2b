using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Health;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>A pump's flow is outside limits that scale with its speed. An estimated flow must be outside them with its whole range.</summary>
internal sealed class DutyCondition(PumpModel pump, PumpFlow flow, Signal speed, double? minFlow, double maxFlow, string actionIfHigh) : AlarmCondition
{
    private const string ActionIfLow = "That wastes energy and wears its seals and bearings. Look for a throttled valve or a blockage, or run fewer pumps.";

    // As a part of the limit.
    private const double Deadband = 0.05;

    /// <summary>The limit that was passed, as a part of the best flow.</summary>
    public static ValueDefinition BepFlowLimit { get; } = new("bep_flow_limit_pct", ValueUnit.Percent);

    /// <summary>At the curve's speed. Null when only a high flow is a fault.</summary>
    public double? MinFlow => minFlow;

    /// <summary>At the curve's speed.</summary>
    public double MaxFlow => maxFlow;

    public override IEnumerable<Signal> Inputs => [.. flow.Signals, speed];

    public override Signal? OnlyWhileRunning => pump.State.Running;

    /// <returns>Null when the pump's flow or speed is not known.</returns>
    public static DutyCondition? Create(PumpModel pump, double? minFlow, double maxFlow, string actionIfHigh) =>
        pump is { Flow: { } flow, State.Speed: { } speed } ? new DutyCondition(pump, flow, speed, minFlow, maxFlow, actionIfHigh) : null;

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        if (signals[speed].Value < CurveEstimate.MinSpeed)
        {
            return ConditionState.NotApplicable;
        }

        // A drive that has changed its speed unseen would seem to be off its curve.
        if (signals[speed].Has(QualityReasons.StandIn))
        {
            return ConditionState.Unknown;
        }

        // A head under the whole curve is no sign of a high flow: a pump full of air makes none either.
        ConditionState high = Threshold.Above(AtCurveSpeed(signals, flow.Min), maxFlow, Deadband * maxFlow);
        if (high == ConditionState.Present && (!signals[flow.Firm].IsUsable || pump.Usual.LevelOfLoad() == LoadLevel.Empty))
        {
            return ConditionState.Unknown;
        }

        return minFlow is { } limit ? Threshold.Either(Threshold.Below(AtCurveSpeed(signals, flow.Max), limit, Deadband * limit), high) : high;
    }

    public FlowOutsideLimits DescribeSide(SignalValues signals) => IsHigh(signals) ? new(IsHigh: true, actionIfHigh) : new(IsHigh: false, ActionIfLow);

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        string side = IsHigh(signals) ? "above" : "under";
        string limit = units.Flow(signals[speed].Value * NearerLimit(signals));
        return new AlarmMessage(
            $"{pump.Name} delivers {flow.Describe(signals, units)}, {side} the {limit} that suit its curve at this speed.",
            DescribeSide(signals).Action);
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => signals[speed].Value < CurveEstimate.MinSpeed
        ? $"{pump.Name} turns too slowly to be held against its curve."
        : $"{pump.Name} delivers {flow.Describe(signals, units)}.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent)
    {
        yield return flow.ValueIn(signals);
        if (pump.Settings.Curve!.BestEfficiencyFlow is { Value: var best })
        {
            yield return new AlarmValue(DutyValues.BepFlow, AtCurveSpeed(signals, flow.Working) / best);
            yield return new AlarmValue(BepFlowLimit, NearerLimit(signals) / best);
        }
    }

    private bool IsHigh(SignalValues signals) => AtCurveSpeed(signals, flow.Min) > maxFlow;

    private double NearerLimit(SignalValues signals) => IsHigh(signals) ? maxFlow : minFlow ?? maxFlow;

    private double AtCurveSpeed(SignalValues signals, Signal delivered) => signals[delivered].Value / signals[speed].Value;
}
