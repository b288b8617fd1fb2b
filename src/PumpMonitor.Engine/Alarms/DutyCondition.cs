using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Pumps;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A pump works too far from the middle of its curve.</summary>
/// <param name="limits">Flows at the curve's speed.</param>
/// <param name="best">NaN when the curve does not tell it.</param>
internal sealed class DutyCondition(string pump, PumpFlow flow, Signal speed, (double Min, double Max) limits, double best, string adviceAbove)
    : IAlarmCondition
{
    private const double Deadband = 0.05;

    /// <summary>The one that was passed, as a part of the best flow.</summary>
    public static ValueDefinition Limit { get; } = Keys.BepFlow with { Key = "bep_flow_limit_pct" };

    // It harms slowly, and a pump may pass through for a few minutes.
    public static AlarmKind OffBep { get; } = new("off_bep", Severity.Warning, PartKind.Pump, (section, _) => ReadOffBep(section))
    {
        OnDelay = TimeSpan.FromMinutes(5),
        Headline = "runs far from its best efficiency",
    };

    public static AlarmKind RunOut { get; } = new("run_out", Severity.Warning, PartKind.Pump, (section, _) => ReadRunOut(section))
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = "runs out at the end of its curve",
    };

    public IEnumerable<Signal> Inputs => [flow.Working, flow.Firm, flow.Min, flow.Max, speed];

    public bool AppliesOnlyWhileRunning => true;

    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        double n = signals[speed.Index].Value;
        Verdict low = Threshold.Below(signals[flow.Max.Index].Value / n, limits.Min, Deadband * Math.Abs(limits.Min));
        Verdict high = Threshold.Below(-signals[flow.Min.Index].Value / n, -limits.Max, Deadband * limits.Max);
        return n < CurveEstimate.MinSpeed ? Verdict.Gone : low < high ? low : high;
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double now = signals[flow.Working.Index].Value, n = signals[speed.Index].Value;
        bool isHigh = signals[flow.Min.Index].Value / n > limits.Max;
        double limit = isHigh || limits.Min < 0 ? limits.Max : limits.Min;
        string delivers = FlowWords.Delivers(pump, flow, signals);
        string message = !active ? $"{delivers}."
            : $"{delivers}, {(isHigh ? "above" : "under")} the {FlowWords.Of(n * limit)} that suit its curve at this speed. " + (isHigh ? adviceAbove
                : "That wastes energy and wears its seals and bearings. Look for a throttled valve or a blockage, or run fewer pumps.");
        return (message,
            [FlowWords.Value(flow, signals), .. double.IsNaN(best) ? [] : ((ValueDefinition, double)[])[(Keys.BepFlow, now / n / best), (Limit, limit / best)]]);
    }

    private static ConditionMaker ReadOffBep(Section? section)
    {
        double min = section?.Optional("below")?.Amount("0 %", "95 %") ?? PumpChartData.MinPreferred;
        double max = section?.Optional("above")?.Amount("105 %", "1000 %") ?? PumpChartData.MaxPreferred;

        // A peak at the curve's end may not be the real one.
        return (model, name) => model.Station.PumpNamed(name).Curve?.BestEfficiencyFlow is { IsExtrapolated: false, Value: var best }
            ? Make(model, name, (min * best, max * best), "That loads the motor and needs more NPSH. Throttle the discharge, or look for a burst pipe.")
            : null;
    }

    private static ConditionMaker ReadRunOut(Section? section)
    {
        double? stated = section?.Optional("above")?.Amount("0 m3/s", "1000 m3/s");
        return (model, name) => model.Station.PumpNamed(name).Curve is { } curve
            ? Make(
                model,
                name,
                (double.MinValue,
                    stated ?? (curve.BestEfficiencyFlow is { Value: var best } ? Math.Clamp(curve.Head.LastX, 1.3 * best, 1.5 * best) : curve.Head.LastX)),
                "It may overload its motor and cavitate. Look for a burst or empty main or an open bypass, and throttle the discharge.")
            : null;
    }

    private static DutyCondition? Make(StationModel model, string name, (double, double) limits, string adviceAbove) =>
        model.Flows.GetValueOrDefault(name) is { } flow && model.Motions[name].Speed is { } speed
            ? new DutyCondition(name, flow, speed, limits, model.Station.PumpNamed(name).Curve!.BestEfficiencyFlow?.Value ?? double.NaN, adviceAbove)
            : null;
}
