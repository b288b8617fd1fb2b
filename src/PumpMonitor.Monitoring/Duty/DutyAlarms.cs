using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>The alarms on a pump that works too far from the middle of its curve.</summary>
public static class DutyAlarms
{
    // A curve's last point counts as its end only between these parts of the best flow. Some makers stop early, and some draw on to no head.
    private const double MinRunOut = 1.3;
    private const double MaxRunOut = 1.5;

    // With no best flow to go by, the last point is still one that the maker allows, so the flow must be clearly past it.
    private const double PastLastPoint = 1.05;

    private static readonly SettingDefinition<double> OffBepBelow = Define
        .Amount("below", "0 %", "95 %", "The lowest flow that is allowed, as a part of the best flow.")
        .WithDefault($"{PreferredRange.Min * 100:F0} %");

    private static readonly SettingDefinition<double> OffBepAbove = Define
        .Amount("above", "105 %", "1000 %", "The highest flow that is allowed, as a part of the best flow.")
        .WithDefault($"{PreferredRange.Max * 100:F0} %");

    private static readonly SettingDefinition<double?> RunOutAbove = Define
        .Amount("above", "0 m3/s", "1000 m3/s", "The highest flow that is allowed, at the curve's speed.")
        .DescribeDefault("the end of the curve");

    public static BuiltInAlarm RunOut { get; } = new("run_out")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = new("runs out at the end of its curve", "run out at the end of their curves"),
        When = "The flow is beyond the curve's last point, taken as 130 to 150 % of the best flow, at today's speed",
        Settings = [RunOutAbove],
        Highlights = [MeasuredValues.Flow, EstimateValues.EstimatedFlow],
        Precedence = 90,
        Explains = () => [new(OffBep!), CavitationCauses.ExplainsIfMostly(MarginLossValues.ToFlow)],
        CreateCondition = CreateRunOut,
    };

    public static BuiltInAlarm OffBep { get; } = new("off_bep")
    {
        // It harms slowly, and a pump may pass through for a few minutes.
        OnDelay = TimeSpan.FromMinutes(5),
        Headline = new("runs far from its best efficiency", "run far from their best efficiency"),
        When = "The flow is outside the range from `below` to `above`, around the best flow at today's speed",
        Settings = [OffBepBelow, OffBepAbove],
        Highlights = [DutyValues.BepFlow],
        CreateCondition = CreateOffBep,
    };

    /// <summary>For a fault that takes flow: it explains these alarms, unless their flow is too high.</summary>
    internal static Explanation ExplainsIfLow(params IReadOnlyList<AlarmDefinition> followers) =>
        new(followers) { IfFollower = alarm => !IsOfHighFlow(alarm), When = "if the flow is low" };

    /// <summary>For a fault that takes flow.</summary>
    internal static Explanation ExplainsLowFlow() => ExplainsIfLow(LowFlowAlarm.Definition, OffBep);

    /// <summary>For a fault that adds flow.</summary>
    internal static Explanation ExplainsHighFlow() => new(OffBep) { IfFollower = IsOfHighFlow, When = "if the flow is high" };

    private static bool IsOfHighFlow(AlarmState alarm) => alarm.ValueOf(DutyValues.BepFlow) > alarm.ValueOf(DutyCondition.BepFlowLimit);

    // A peak at the curve's end may not be the real one.
    private static DutyCondition? CreateOffBep(AlarmContext context)
    {
        if (context.Pump.Settings.Curve?.BestEfficiencyFlow is not { IsExtrapolated: false, Value: var best })
        {
            return null;
        }

        // A pump that holds a pressure must give whatever is drawn. Its time off the best flow shows in its energy figures.
        if (context.Station.SetOf(context.Pump.Settings)?.Holds is not null)
        {
            return null;
        }

        return DutyCondition.Create(
            context.Pump,
            minFlow: context.Options.Get(OffBepBelow) * best,
            maxFlow: context.Options.Get(OffBepAbove) * best,
            "That loads the motor and needs more NPSH. Throttle the discharge, or look for a burst pipe.");
    }

    private static DutyCondition? CreateRunOut(AlarmContext context)
    {
        // A nameplate does not say where the curve ends.
        if (context.Pump.Settings.Curve is not { } curve || (context.Pump.Settings.IsCurveFromNameplate && context.Options.Get(RunOutAbove) is null))
        {
            return null;
        }

        double end = curve.BestEfficiencyFlow is { Value: var best }
            ? Math.Clamp(curve.Head.LastX, MinRunOut * best, MaxRunOut * best)
            : PastLastPoint * curve.Head.LastX;
        return DutyCondition.Create(
            context.Pump,
            minFlow: null,
            maxFlow: context.Options.Get(RunOutAbove) ?? end,
            "It may overload its motor and cavitate. Look for a burst or empty main or an open bypass, and throttle the discharge.");
    }
}
