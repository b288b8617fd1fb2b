using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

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

    private const QualityReasons OfInstrument = QualityReasons.SensorFault | QualityReasons.MeterFault;

    private static readonly Headline CannotBeJudged = new("cannot be judged", "cannot be judged");
    private static readonly Headline NotForSure = new("cannot be judged for sure", "cannot be judged for sure");
    private static readonly Headline StillLearning = Headline.Is("still being learned");

    public static PumpHealth NotSampled { get; } = new(HealthState.Unknown, CannotBeJudged, "The monitor has stopped sampling.");

    /// <summary>The id of the active alarm that the headline and the detail come from.</summary>
    public string? AlarmId { get; private init; }

    /// <summary>The part of its curve's head that a pump may lack before that is worth a remark.</summary>
    public static double HeadAllowance(StationPump pump) => Math.Max(MinHeadAllowance, pump.CurveTolerance);

    /// <summary>The first check that has something to say decides.</summary>
    public static PumpHealth Of(PumpChartData pump, Frame frame, IEnumerable<AlarmState> alarms)
    {
        AlarmState[] worstFirst = [.. alarms.OrderByDescending(alarm => alarm.Severity)];
        AlarmState[] own = Array.FindAll(worstFirst, alarm => alarm.Part == pump.Pump);
        Reading running = frame[pump.Pump, RunningValues.Running]!.Value;
        return CheckActiveAlarms(own)
            ?? CheckRunningIsKnown(running)
            ?? CheckShelvedAlarms(own)
            ?? CheckComingAlarms(pump)
            ?? CheckStopped(running)
            ?? CheckIsWatched(pump)
            ?? CheckValuesAreKnown(pump, frame)
            ?? CheckBlindAlarms(own)
            ?? CheckEnoughIsLearned(pump, frame)
            ?? CheckMarginIsSure(pump.Pump, frame)
            ?? CheckSurroundings(pump, worstFirst)
            ?? CheckPriming(pump.Settings, frame)
            ?? CheckHead(pump.Settings, frame)
            ?? CheckFlow(pump, frame)
            ?? new PumpHealth(HealthState.Healthy, Headline.Is("healthy"), DescribeLimits(pump, frame));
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

    private static PumpHealth? CheckIsWatched(PumpChartData pump)
    {
        Headline headline = Headline.Is(pump.Coverage.Readiness == Readiness.Never ? "not watched" : "not watched for cavitation");
        return pump.WhyUnwatched is { } why ? new(HealthState.Unknown, headline, why) : null;
    }

    // An estimate has gaps in sound running, as after each start, and the pump is then judged by its load, its gauges or its well.
    private static PumpHealth? CheckValuesAreKnown(PumpChartData pump, Frame frame)
    {
        Reading? estimate = frame[pump.Pump, EstimateValues.EstimatedFlow];
        bool isInGap = estimate is { Status: Status.Bad };
        bool isByDrawdown = frame[pump.Pump, EstimateValues.FlowFromDrawdown] is not null;
        ValueDefinition flow = estimate is null ? MeasuredValues.Flow : EstimateValues.EstimatedFlow;
        foreach (ValueDefinition value in new[] { NpshValues.Margin, flow, DutyValues.Head, UsualValues.Load })
        {
            bool mayBeMissing = value == UsualValues.Load || (isInGap && (value != NpshValues.Margin || isByDrawdown));
            if (frame[pump.Pump, value] is { Status: Status.Bad } bad && (bad.Has(OfInstrument) || !mayBeMissing))
            {
                return new(HealthState.Unknown, CannotBeJudged, $"Its {value.Label} is not known ({bad.Reason}). Check the pump yourself.");
            }
        }

        return null;
    }

    private static PumpHealth? CheckBlindAlarms(AlarmState[] alarms) =>
        Array.Find(alarms, alarm => alarm is { IsBlind: true, Severity: Severity.Critical }) is { } blind
            ? new(HealthState.Unknown, CannotBeJudged, $"A failed sensor keeps {blind.Id} from being judged. Check the pump yourself.")
            : null;

    private static PumpHealth? CheckEnoughIsLearned(PumpChartData pump, Frame frame)
    {
        Reading? usualLoad = frame[pump.Pump, UsualValues.Power] ?? frame[pump.Pump, UsualValues.Current];
        bool hasUsualRuns = frame[pump.Pump, CyclingValues.UsualRunTime] is { IsUsable: true };

        // A drive's usual load goes by its duty, so it has none until it has started up.
        bool isLearned = usualLoad is { IsUsable: true } || (hasUsualRuns && (usualLoad is null || IsStarting(pump.Settings, frame)));
        return pump.Coverage.Readiness == Readiness.FirstRun || isLearned
            ? null
            : new(HealthState.Unknown, StillLearning, "Until what is usual is known, no alarm would tell that it runs dry or delivers nothing.");
    }

    private static bool IsStarting(StationPump pump, Frame frame) =>
        frame[pump.Name, CyclingValues.RunTime]?.Value <= (MonitorPlan.StartUp + pump.PrimingTime).TotalSeconds;

    // A high level or a low pressure may be this pump's doing.
    private static PumpHealth? CheckSurroundings(PumpChartData pump, AlarmState[] worstFirst)
    {
        if (Array.Find(worstFirst, alarm => alarm.IsActive && pump.Station.IsServedBy(alarm.Part, pump.Settings)) is not { } alarm)
        {
            return null;
        }

        string where = $"with an alarm at {pump.Station.TitleOf(alarm.Part)}";
        return new PumpHealth(HealthState.Attention, new($"runs {where}", $"run {where}"), alarm.Message) { AlarmId = alarm.Cause ?? alarm.Id };
    }

    private static PumpHealth? CheckPriming(StationPump pump, Frame frame) => pump.PrimingTime > TimeSpan.Zero && IsStarting(pump, frame)
        ? new(HealthState.Healthy, Headline.Is("starting"), $"It may take {DisplayUnits.Duration(pump.PrimingTime.TotalSeconds)} to prime.")
        : null;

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
        if (!pump.IsHeadMeasured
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
        // A pump that holds a pressure must give whatever is drawn, and idles before it sleeps.
        if (pump.Station.SetOf(pump.Settings)?.Holds is not null)
        {
            return null;
        }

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

    /// <summary>What "healthy" does not cover.</summary>
    private static string DescribeLimits(PumpChartData pump, Frame frame)
    {
        List<string> sentences = [];
        if (pump.Coverage.NotWatched.Count > 0)
        {
            sentences.Add($"It is not watched for {Words.List(pump.Coverage.NotWatched)}.");
        }

        if (frame[pump.Pump, NpshValues.Margin] is { Status: Status.Bad })
        {
            sentences.Add("Cavitation cannot be judged until its flow is known.");
        }

        // The load is left out while it starts, since a drive has no usual one then.
        ValueDefinition[] learned = IsStarting(pump.Settings, frame) ? [CyclingValues.UsualRunTime] : [UsualValues.Load, WellValues.UsualFlow];
        if (learned.Any(value => frame[pump.Pump, value]?.Has(QualityReasons.Learning) == true)
            || frame[pump.Pump, BaselineValues.HeadDeficit]?.Has(QualityReasons.NoBaseline) == true)
        {
            sentences.Add("What is usual for it is still being learned.");
        }

        return string.Join(' ', sentences);
    }
}
