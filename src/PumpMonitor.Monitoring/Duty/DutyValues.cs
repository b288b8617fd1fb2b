using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>Where a pump works on its curve.</summary>
public static class DutyValues
{
    private const string HeadChart = "Head";

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition RelativeSpeed { get; } = Group.Add(new("speed_pct", ValueUnit.Percent)
    {
        Label = "speed",
        Help = "As a percentage of the curve's",
        Decimals = 0,
        Metric = "speed_ratio",
        Tiles = [new(PartKind.Pump, Rank: 40)],
    });

    public static ValueDefinition Head { get; } = Group.Add(new("head_m", ValueUnit.Metres)
    {
        Label = "head",
        Help = "Measured: the total head on the discharge side less that on the suction side",
        Decimals = 1,
        Metric = "head_meters",
        Tiles = [new(PartKind.Pump, Rank: 10)],
        Trend = new(HeadChart, "Measured"),
    });

    public static ValueDefinition CurveHead { get; } = Group.Add(new("curve_head_m", ValueUnit.Metres)
    {
        Label = "head on its curve",
        Help = "The curve's head at the measured flow and speed",
        Decimals = 1,
        Metric = "curve_head_meters",
        Prominence = Prominence.Disabled,
        Trend = new(HeadChart, "On its curve"),
    });

    public static ValueDefinition BepFlow { get; } = Group.Add(new("bep_flow_pct", ValueUnit.Percent)
    {
        Label = "share of best flow",
        Help = "The flow as a percentage of the curve's most efficient one, at this speed",
        Decimals = 0,
        Metric = "bep_flow_ratio",
        Prominence = Prominence.Diagnostic,
        Tiles = [new(PartKind.Pump, Rank: 30)],
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        model.Publish(pump.Name, RelativeSpeed, pump.State.MeasuredSpeed);
        model.Publish(pump.Name, Head, model.IdleWhenStopped(pump, AddHead(model, pump)));
        if (pump.Settings.Curve is not { } curve)
        {
            return;
        }

        // An estimated flow comes from the curve itself, so only a measured one can judge the pump against it.
        model.Publish(pump.Name, CurveHead, OnCurve(model, pump, pump.State.MeasuredFlow, (flow, speed) =>
            Qualified(curve.HeadAt(flow, speed), "the flow is beyond the points of the pump's curve")));

        if (curve.BestEfficiencyFlow is { } best)
        {
            model.Publish(pump.Name, BepFlow, OnCurve(model, pump, pump.Flow?.Firm, (flow, speed) => Qualified(
                best with { Value = flow / (speed * best.Value) }, "the curve's best efficiency is at its end, so the true peak may lie beyond")));
        }
    }

    /// <summary>A value that is read off the pump's curve at a flow and today's speed. It is idle while the pump is stopped.</summary>
    internal static Signal? OnCurve(StationModelBuilder model, PumpModel pump, Signal? flow, Func<double, double, Reading> readAtFlowAndSpeed)
    {
        Signal? value = model.Graph.DeriveIfKnown(flow, pump.State.Speed, (delivered, speed) =>
            speed >= PumpStateSignals.MinSpeed ? readAtFlowAndSpeed(delivered, speed) : Reading.Bad("the pump runs, but its speed reads zero"));
        return model.IdleWhenStopped(pump, value);
    }

    /// <summary>What a curve gave, as uncertain if it lies beyond the curve's points.</summary>
    internal static Reading Qualified(CurveReading fromCurve, string whyExtrapolated)
    {
        Reading reading = fromCurve.Value;
        return reading.UncertainIf(fromCurve.IsExtrapolated, whyExtrapolated, QualityReasons.Extrapolated);
    }

    // Levels give the same lift whether or not the pump turns, so without a gauge the head is in doubt while that is not known.
    private static Signal? AddHead(StationModelBuilder model, PumpModel pump)
    {
        if (pump.Heads.Across is not { } across || pump.Settings.IsHeadMeasured)
        {
            return pump.Heads.Across;
        }

        return model.Graph.Decide(across, pump.State.Running,
            (head, running) => head.UncertainIf(!running.IsUsable, running.Reason!, QualityReasons.Ambiguous));
    }
}
