using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Pumps;

/// <summary>From the calmest to the worst.</summary>
public enum HealthState
{
    Stopped,
    Healthy,

    /// <summary>No alarm is active, but something is amiss.</summary>
    Attention,

    /// <summary>The monitor cannot vouch for the pump.</summary>
    Unknown,
    Warning,
    Critical,
}

/// <summary>One pump in a few words. "No alarm" is not enough for healthy: the monitor must be able to see it, and see nothing wrong.</summary>
/// <param name="Headline">Follows the pump's name.</param>
/// <param name="Detail">Whole sentences: why, and what to do.</param>
public sealed record PumpHealth(HealthState State, string Headline, string Detail = "")
{
    /// <summary>More than a maker's tolerance on the curve would explain.</summary>
    public const double MaxHeadLost = 0.1;

    public static PumpHealth Of(PumpChartData picture, Frame frame, IEnumerable<AlarmState> alarms)
    {
        AlarmState[] own = [.. alarms.Where(alarm => alarm.Part == picture.Pump).OrderByDescending(alarm => alarm.Severity)];
        Reading running = frame[picture.Pump, Keys.Running]!.Value;
        if (Array.Find(own, alarm => alarm.IsActive) is { } active)
        {
            // It is as bad as its worst alarm, and is named for what leads that.
            AlarmState leader = Array.Find(own, alarm => alarm.Id == active.Cause) ?? active;
            return new(active.Severity == Severity.Critical ? HealthState.Critical : HealthState.Warning, HeadlineOf(leader), leader.Message);
        }

        return running is { IsUsable: true, Value: 0 } && !Array.Exists(own, alarm => alarm.IsPresent) && picture.Causes.Count == 0
                ? new(HealthState.Stopped, "is stopped")
            : !running.IsUsable ? new(HealthState.Unknown, "cannot be judged", $"It is not known whether it runs ({running.Reason}).")
            : Array.Find(own, alarm => alarm.IsPresent) is { } shelved
                ? new(HealthState.Attention, "has a shelved alarm", $"The cause of {shelved.Id} is still there.")
            : picture.Causes is [.., var cause]
                ? new(HealthState.Attention, "is beyond a limit", $"The latest values meet the condition of {cause}, which raises if it lasts.")
            : Doubt(picture, frame) ?? (picture.HasDischargeGauge ? LostHead(picture.Pump, frame) : null) ?? Advice(picture.Pump, frame)
                ?? new(HealthState.Healthy, "is healthy");
    }

    private static string HeadlineOf(AlarmState alarm) => !alarm.IsPresent ? $"had an alarm: {alarm.Kind.Replace('_', ' ')}"
        : AlarmKind.All.FirstOrDefault(kind => kind.Watches == PartKind.Pump && kind.Name == alarm.Kind)?.Headline
            ?? $"has an alarm: {alarm.Kind.Replace('_', ' ')}";

    private static PumpHealth? Doubt(PumpChartData picture, Frame frame)
    {
        Field? margin = frame.Layout.Find(picture.Pump, Keys.NpshMargin);
        PumpHealth? IfBad(ValueDefinition key, string what) => frame[picture.Pump, key] is { Status: Status.Bad } bad
            ? new(HealthState.Unknown, "cannot be judged", $"Its {what} is not known ({bad.Reason}). Check the pump yourself.")
            : null;

        return picture.WhyUnwatched is { } why ? new(HealthState.Unknown, "is not watched for cavitation", why)
            : IfBad(Keys.NpshMargin, "NPSH margin") ?? IfBad(frame[picture.Pump, Keys.EstimatedFlow] is null ? Keys.Flow : Keys.EstimatedFlow, "flow")
            ?? IfBad(Keys.Head, "head") ?? (
                margin is null ? null
                : frame[margin].Status == Status.Uncertain && frame[margin].Reason != PumpFlows.RestsOnEstimate(picture.Pump)
                    ? new(HealthState.Unknown, "cannot be judged for sure", $"Its NPSH margin is uncertain ({frame[margin].Reason}).")
                : frame[margin].Value < frame.UncertaintyOf(margin)
                    ? new(HealthState.Unknown, "cannot be judged for sure", "Its NPSH margin is less than its error.")
                : null);
    }

    // Once a baseline can judge it, the catalogue is beside the point.
    private static PumpHealth? LostHead(string pump, Frame frame) =>
        frame[pump, Keys.HeadDeficit]?.IsUsable != true && frame.Layout.Find(pump, Keys.Head) is { } head
        && frame.Layout.Find(pump, Keys.CurveHead) is { } curve
        && frame[curve].Status == Status.Good
        && frame[head].Value + (frame.UncertaintyOf(head) ?? 0) + (frame.UncertaintyOf(curve) ?? 0) < (1 - MaxHeadLost) * frame[curve].Value
            ? new(HealthState.Attention, "has less head than its curve", "Look for air in the pump, a worn impeller or wrong rotation, and check its gauges.")
            : null;

    private static PumpHealth? Advice(string pump, Frame frame) =>
        (frame[pump, Keys.Flow]?.Value, frame[pump, Keys.BepFlow]?.Value / Keys.BepFlow.PerSi) switch
        {
            ( <= 0, _) => new(HealthState.Attention, "runs with no flow", "Look for a closed valve, a blockage or a lost prime."),
            (_, < PumpChartData.MinPreferred) => new(
                HealthState.Attention, "runs below its preferred flow", "That wastes energy and wears the pump. Look for a throttled valve or a blockage."),
            (_, > PumpChartData.MaxPreferred) => new(
                HealthState.Attention, "runs above its preferred flow",
                "That loads the motor and needs more NPSH. Look for a burst pipe, or throttle the discharge."),
            _ => null,
        };
}
