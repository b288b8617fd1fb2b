using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Health;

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
/// <param name="Detail">Whole sentences: why, and what to do.</param>
public sealed record PumpHealth(HealthState State, Headline Headline, string Detail = "")
{
    // A pump may always be this far under its curve, even when the station file states a tighter tolerance.
    private const double MinHeadAllowance = 0.1;

    private static readonly Headline CannotBeJudged = new("cannot be judged", "cannot be judged");
    private static readonly Headline NotForSure = new("cannot be judged for sure", "cannot be judged for sure");

    public static PumpHealth NotSampled { get; } = new(HealthState.Unknown, CannotBeJudged, "The monitor has stopped sampling.");

    /// <summary>The id of the active alarm that the headline and the detail come from.</summary>
    public string? AlarmId { get; private init; }

    /// <summary>The part of its curve's head that a pump may lack before that is worth a remark.</summary>
    public static double HeadAllowance(StationPump pump) => Math.Max(MinHeadAllowance, pump.CurveTolerance);

    /// <summary>The first check that has something to say decides.</summary>
    public static PumpHealth Of(PumpChartData pump, Frame frame, IEnumerable<AlarmState> alarms)
    {
        AlarmState[] own = [.. alarms.Where(alarm => alarm.Part == pump.Pump).OrderByDescending(alarm => alarm.Severity)];
        Reading running = frame[pump.Pump, RunningValues.Running]!.Value;
        return CheckActiveAlarms(own)
            ?? CheckRunningIsKnown(running)
            ?? CheckShelvedAlarms(own)
            ?? CheckComingAlarms(pump)
            ?? CheckStopped(running)
            ?? CheckValuesAreKnown(pump, frame)
            ?? CheckMarginIsSure(pump.Pump, frame)
            ?? CheckHead(pump.Settings, frame)
            ?? CheckFlow(pump, frame)
            ?? new PumpHealth(HealthState.Healthy, Headline.Is("healthy"));
    }

    // It is as bad as its worst alarm, and is named for what leads that one.
    private static PumpHealth? CheckActiveAlarms(AlarmState[] worstFirst)
    {
        if (Array.Find(worstFirst, alarm => alarm.IsActive) is not { } worst)
        {
            return null;
        }

        AlarmState leader = Array.Find(worstFirst, alarm => alarm.Id == worst.Cause) ?? worst;
        HealthState state = worst.Severity == Severity.Critical ? HealthState.Critical : HealthState.Warning;
        return new PumpHealth(state, HeadlineOf(leader), leader.Message) { AlarmId = leader.Id };
    }

    private static Headline HeadlineOf(AlarmState alarm)
    {
        if (!alarm.IsPresent)
        {
            string had = $"had an alarm: {alarm.KindWords}";
            return new Headline(had, had);
        }

        return alarm.Definition?.Headline ?? Headline.Has($"an alarm: {alarm.KindWords}");
    }

    private static PumpHealth? CheckRunningIsKnown(Reading running) =>
        running.IsUsable ? null : new(HealthState.Unknown, CannotBeJudged, $"It is not known whether it runs ({running.Reason}).");

    private static PumpHealth? CheckShelvedAlarms(AlarmState[] alarms) => Array.Find(alarms, alarm => alarm.IsPresent) is { } shelved
        ? new(HealthState.Attention, Headline.Has("a shelved alarm"), $"The cause of {shelved.Id} is still there.")
        : null;

    private static PumpHealth? CheckComingAlarms(PumpChartData pump) => pump.Causes is [.., var alarmId]
        ? new(HealthState.Attention, Headline.Is("beyond a limit"), $"The latest values meet the condition of {alarmId}, which raises if it lasts.")
        : null;

    private static PumpHealth? CheckStopped(Reading running) => running.IsOff ? new(HealthState.Stopped, Headline.Is("stopped")) : null;

    private static PumpHealth? CheckValuesAreKnown(PumpChartData pump, Frame frame)
    {
        if (pump.WhyUnwatched is { } why)
        {
            return new(HealthState.Unknown, Headline.Is("not watched for cavitation"), why);
        }

        ValueDefinition flow = frame[pump.Pump, EstimateValues.EstimatedFlow] is null ? MeasuredValues.Flow : EstimateValues.EstimatedFlow;
        foreach (ValueDefinition value in new[] { NpshValues.Margin, flow, DutyValues.Head })
        {
            if (frame[pump.Pump, value] is { Status: Status.Bad } bad)
            {
                return new(HealthState.Unknown, CannotBeJudged, $"Its {value.Label} is not known ({bad.Reason}). Check the pump yourself.");
            }
        }

        return null;
    }

    // An estimated flow alone is no reason for doubt, since the margin's error allows for it. Any other reason is.
    private static PumpHealth? CheckMarginIsSure(string pump, Frame frame)
    {
        if (frame.Layout.Find(pump, NpshValues.Margin) is not { } field)
        {
            return null;
        }

        Reading margin = frame[field];
        if (margin.Status == Status.Uncertain && !margin.IsOnlyEstimated)
        {
            return new(HealthState.Unknown, NotForSure, $"Its NPSH margin is uncertain ({margin.Reason}).");
        }

        return margin.Value < frame.UncertaintyOf(field) ? new(HealthState.Unknown, NotForSure, "Its NPSH margin is less than its error.") : null;
    }

    // A head from levels leaves out throttling and unknown friction. And once a baseline can judge the pump, the catalogue is beside the point.
    private static PumpHealth? CheckHead(StationPump pump, Frame frame)
    {
        if (pump.Discharge is null
            || frame[pump.Name, BaselineValues.HeadDeficit] is { IsUsable: true }
            || frame.Layout.Find(pump.Name, DutyValues.Head) is not { } head
            || frame.Layout.Find(pump.Name, DutyValues.CurveHead) is not { } curveHead
            || frame[curveHead].Status != Status.Good)
        {
            return null;
        }

        double highestPossible = frame[head].Value + (frame.UncertaintyOf(head) ?? 0) + (frame.UncertaintyOf(curveHead) ?? 0);
        const string Action = "Look for air in the pump, a worn impeller or wrong rotation, and check its gauges.";
        return highestPossible < (1 - HeadAllowance(pump)) * frame[curveHead].Value
            ? new(HealthState.Attention, new("has less head than its curve", "have less head than their curves", "Less head than its curve"), Action)
            : null;
    }

    private static PumpHealth? CheckFlow(PumpChartData pump, Frame frame)
    {
        if (frame[pump.Pump, MeasuredValues.Flow]?.Value <= 0)
        {
            return new(HealthState.Attention, DeadHeadAlarm.Definition.Headline!, "Look for a closed valve, a blockage or a lost prime.");
        }

        if (pump.FlowOutsideLimits is not { } outside)
        {
            return null;
        }

        string side = outside.IsHigh ? "above" : "below";
        return new(HealthState.Attention, new($"runs {side} its preferred flow", $"run {side} their preferred flow"), outside.Action);
    }
}
