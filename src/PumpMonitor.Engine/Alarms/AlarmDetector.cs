using PumpMonitor.Engine.Memory;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Decides whether an alarm's cause is present, after its delays.</summary>
internal sealed class AlarmDetector : IRemembers
{
    // A pump's values mean little until it has been running for this long.
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(10);

    private readonly AlarmRule rule;
    private readonly AlarmCondition condition;
    private readonly Signal? running;
    private readonly Signal[] sensorsWithFallback;
    private readonly GraphStep[] stepsOfMessage;
    private readonly DisplayUnits usUnits;
    private bool hasVerdict;
    private bool isStopped;
    private TimeSpan? startedAt;
    private int fallbacksAtRaise;

    // How long the evidence for raising, or for clearing, has lasted. Samples with a bad input neither add to it nor end it.
    private TimeSpan? pending;

    public AlarmDetector(AlarmWatch watch, Station station, Graph graph)
    {
        rule = watch.Rule;
        condition = watch.Condition;
        running = condition.OnlyWhileRunning;
        Inputs = running is null ? [.. condition.Inputs] : [.. condition.Inputs, running.Value];
        stepsOfMessage = [.. graph.StepsFor(condition.MessageInputs).Except(graph.StepsFor(Inputs))];
        usUnits = DisplayUnits.Us(station.Fluid.IsGas);

        // A condition that reads a sensor directly never sees its fallback, so only sensors behind a formula count.
        HashSet<Signal> sources = graph.SourcesOf(Inputs);
        sensorsWithFallback = [.. station.Sensors.Where(sensor => sensor.Fallback is not null).Select(Signal.Of).Where(sources.Contains)];
    }

    public bool IsPresent { get; private set; }

    public IReadOnlyList<Signal> Inputs { get; }

    /// <summary>The first sure knowledge that the cause is absent counts as a change too.</summary>
    public AlarmNews Update(SignalValues signals, SampleClock clock)
    {
        ConditionState state = condition.Evaluate(signals, clock.Step);

        // A constant that has taken a sensor's place is no evidence that what the sensor saw has gone.
        bool restsOnNewFallback = IsPresent && CountFallbacksInUse(signals) > fallbacksAtRaise;
        if (running is { } signal && !HasStartedUp(signals[signal], clock.Now))
        {
            bool stopIsAGuess = restsOnNewFallback && signals[signal].Status == Status.Uncertain;
            return isStopped && !stopIsAGuess ? Become(present: false) : AlarmNews.None;
        }

        if (state == ConditionState.Unknown || restsOnNewFallback)
        {
            return AlarmNews.None;
        }

        bool speaksForChange = state == (IsPresent ? ConditionState.Absent : ConditionState.Present);
        if (!speaksForChange)
        {
            AlarmNews news = Become(IsPresent);
            return news == AlarmNews.None && IsPresent ? condition.News : news;
        }

        // A gap counts as time: a cause that is there on both sides of it must not go unannounced.
        pending = pending is null ? TimeSpan.Zero : pending + clock.SinceLast;
        if (!IsPresent)
        {
            fallbacksAtRaise = CountFallbacksInUse(signals);
        }

        return pending >= (IsPresent ? rule.OffDelay : rule.OnDelay) ? Become(!IsPresent) : AlarmNews.None;
    }

    /// <summary>The alarm's state with what the condition says now.</summary>
    public AlarmState Describe(AlarmState state, SignalValues signals)
    {
        GraphStep.RunAll(stepsOfMessage, signals);
        Reading doubt = Reading.Worst([.. condition.Inputs.Select(input => signals[input]).Where(input => input.IsUsable)]);
        bool isUncertain = IsPresent && !isStopped && doubt.Status == Status.Uncertain;
        AlarmMessage MessageIn(DisplayUnits units)
        {
            AlarmMessage message = Message(signals, units);
            return isUncertain ? message.Append($"This rests on an uncertain value ({doubt.Reason}).") : message;
        }

        IEnumerable<AlarmValue> values = isStopped ? [] : condition.Values(signals, IsPresent);
        return state with
        {
            IsPresent = IsPresent,
            IsUncertain = isUncertain,
            Reasons = IsPresent ? doubt.Reasons | condition.Reasons(signals) : QualityReasons.None,
            MetricMessage = MessageIn(DisplayUnits.Metric),
            UsMessage = MessageIn(usUnits),
            Values = [.. values.Select(value => KeyValuePair.Create(value.Definition.Key, value.Si * value.Definition.PerSi))],
        };
    }

    /// <summary>An alarm that a fallback may have raised can also be cleared by one.</summary>
    public void Restore(AlarmState saved)
    {
        Become(saved.IsPresent);
        fallbacksAtRaise = saved.IsUncertain ? sensorsWithFallback.Length : 0;
    }

    public void Save(SavedMemory memory)
    {
        memory.SetDuration(PendingName, pending ?? TimeSpan.Zero);
        condition.Save(memory);
    }

    public void Restore(SavedMemory memory)
    {
        if (memory.IsRecent)
        {
            pending ??= memory.GetDuration(PendingName);
        }

        condition.Restore(memory);
    }

    // The alarm's state is stored at other moments than its memory. Time towards raising must never count towards clearing.
    private string PendingName => IsPresent ? "absent_for_s" : "present_for_s";

    private AlarmMessage Message(SignalValues signals, DisplayUnits units)
    {
        if (isStopped)
        {
            return new AlarmMessage($"{condition.RunningPump ?? rule.Part} is stopped.");
        }

        return IsPresent ? condition.DescribePresent(signals, units) : new AlarmMessage(condition.DescribeAbsent(signals, units));
    }

    private AlarmNews Become(bool present)
    {
        bool isNews = present != IsPresent || !hasVerdict;
        IsPresent = present;
        hasVerdict = true;
        pending = null;
        return isNews ? AlarmNews.Changed : AlarmNews.None;
    }

    private int CountFallbacksInUse(SignalValues signals)
    {
        int count = 0;
        foreach (Signal sensor in sensorsWithFallback)
        {
            if (!signals[sensor].IsUsable)
            {
                count++;
            }
        }

        return count;
    }

    private bool HasStartedUp(Reading runningState, TimeSpan now)
    {
        isStopped = runningState.IsOff;
        if (isStopped)
        {
            startedAt = null;
        }
        else if (runningState.IsUsable)
        {
            startedAt ??= now;
        }

        return runningState.IsOn && now - startedAt >= StartUp;
    }
}
