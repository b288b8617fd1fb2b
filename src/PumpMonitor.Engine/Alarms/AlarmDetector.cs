using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Whether an alarm's cause is present, after its delays.</summary>
/// <param name="running">For a pump's alarm, which applies only while the pump has been running for a while.</param>
/// <param name="sensorsWithFallback">Those that the condition depends on.</param>
internal sealed class AlarmDetector(AlarmRule rule, IAlarmCondition condition, Signal? running, Signal[] sensorsWithFallback, Step[] stepsOfEvidence)
{
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(10);

    private bool isSettled;
    private bool isStopped;
    private TimeSpan? startedAt;
    private int fallbacksAtRaise;

    // How long the case for a change has stood. Samples with a bad input neither add to it nor end it.
    private TimeSpan? pending;

    public bool IsPresent { get; private set; }

    public IEnumerable<Signal> Inputs => running is null ? condition.Inputs : condition.Inputs.Append(running.Value);

    /// <returns>Whether there is news: a change, or the first sure knowledge that the cause is absent.</returns>
    public bool Update(Reading[] signals, SampleClock clock)
    {
        Verdict verdict = condition.Judge(signals, clock.Step);

        // A constant that has taken a sensor's place is no evidence that what the sensor saw has gone.
        bool isGuessing = IsPresent && FallbacksInUse(signals) > fallbacksAtRaise;
        if (running is { } signal && !Applies(signals[signal.Index], clock.Now))
        {
            return isStopped && !(isGuessing && signals[signal.Index].Status == Status.Uncertain) && Become(present: false);
        }

        if (verdict == Verdict.Unknown || isGuessing)
        {
            return false;
        }

        if (verdict != (IsPresent ? Verdict.Gone : Verdict.Present))
        {
            return Become(IsPresent);
        }

        // A gap counts: a cause that is there on both sides of it must not go unannounced.
        pending = pending + clock.SinceLast ?? TimeSpan.Zero;
        fallbacksAtRaise = IsPresent ? fallbacksAtRaise : FallbacksInUse(signals);
        return pending >= (IsPresent ? rule.OffDelay : rule.OnDelay) && Become(!IsPresent);
    }

    /// <summary>What a fallback may have raised, a fallback may clear.</summary>
    public void Restore(AlarmState saved)
    {
        Become(saved.IsPresent);
        fallbacksAtRaise = saved.IsUncertain ? sensorsWithFallback.Length : 0;
    }

    public (string Message, bool IsUncertain, (ValueDefinition Key, double Si)[] Values) Describe(Reading[] signals)
    {
        Step.RunAll(stepsOfEvidence, signals);
        var (message, values) = condition.Describe(signals, IsPresent);
        string? doubt = condition.Inputs.Select(input => signals[input.Index]).FirstOrDefault(input => input.Status == Status.Uncertain).Reason;
        return isStopped ? ($"{rule.Part} is stopped.", false, [])
            : IsPresent && doubt is not null ? ($"{message} This rests on an uncertain value ({doubt}).", true, values)
            : (message, false, values);
    }

    private bool Become(bool present)
    {
        bool isNews = present != IsPresent || !isSettled;
        (IsPresent, isSettled, pending) = (present, true, null);
        return isNews;
    }

    private int FallbacksInUse(Reading[] signals)
    {
        int count = 0;
        foreach (Signal sensor in sensorsWithFallback)
        {
            count += signals[sensor.Index].IsUsable ? 0 : 1;
        }

        return count;
    }

    private bool Applies(Reading state, TimeSpan now)
    {
        isStopped = PumpMotion.IsStopped(state);
        startedAt = isStopped ? null : state.IsUsable ? startedAt ?? now : startedAt;
        return state.IsUsable && now - startedAt >= StartUp;
    }
}
