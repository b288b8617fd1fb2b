using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>One alarm's life after ISA-18.2. Its detector raises and clears it; people acknowledge and shelve it.</summary>
/// <param name="onChange">Is told of every new state, and of the event if there is one.</param>
internal sealed class Alarm(AlarmRule rule, AlarmDetector detector, Action<Alarm, AlarmChange?> onChange)
{
    private TimeSpan shelfEnds;

    public AlarmState State { get; private set; } = new(rule.Id, rule.Severity) { Definition = rule.Definition };

    public AlarmDetector Detector => detector;

    public void Update(SignalValues signals, SampleClock clock, DateTimeOffset time)
    {
        AlarmNews news = detector.Update(signals, clock);
        if (news != AlarmNews.None)
        {
            OnDetected(detector.Describe(State, signals) with { IsLatched = false }, news, clock.Now, time);
        }

        if (detector.IsBlind != State.IsBlind)
        {
            MoveTo(detector.DescribeBlindness(State), change: null, clock.Now, time);
        }

        if (State.IsShelved && clock.Now >= shelfEnds)
        {
            Unshelve(clock.Now, time);
        }
    }

    public void Restore(AlarmState saved, TimeSpan now)
    {
        detector.Restore(saved);
        shelfEnds = now + saved.ShelvedFor;
        State = saved with { Severity = rule.Severity, Definition = rule.Definition };
        onChange(this, null);
    }

    /// <param name="leaderId">Null when no other alarm explains this one.</param>
    /// <returns>Whether that is a change.</returns>
    public bool SetCause(string? leaderId)
    {
        if (leaderId == State.Cause)
        {
            return false;
        }

        State = State with { Cause = leaderId };
        return true;
    }

    /// <returns>Whether there was anything to acknowledge.</returns>
    public bool Acknowledge(TimeSpan now, DateTimeOffset time)
    {
        if (State.IsAcknowledged)
        {
            return false;
        }

        MoveTo(State with { IsAcknowledged = true, IsLatched = false }, AlarmChange.Acknowledged, now, time);
        return true;
    }

    public void Shelve(TimeSpan duration, TimeSpan now, DateTimeOffset time)
    {
        shelfEnds = now + duration;
        MoveTo(State with { ShelvedUntil = time + duration, IsAcknowledged = true, IsLatched = false }, AlarmChange.Shelved, now, time);
    }

    /// <summary>An alarm that returns from being shelved with its cause still there must be acknowledged again.</summary>
    /// <returns>Whether it was shelved.</returns>
    public bool Unshelve(TimeSpan now, DateTimeOffset time)
    {
        if (!State.IsShelved)
        {
            return false;
        }

        MoveTo(State with { ShelvedUntil = null, IsAcknowledged = !State.IsPresent }, AlarmChange.Unshelved, now, time);
        return true;
    }

    private void OnDetected(AlarmState found, AlarmNews news, TimeSpan now, DateTimeOffset time)
    {
        AlarmChange? change = EventFor(found.IsPresent, news);
        AlarmState next = change switch
        {
            AlarmChange.Raised => found with { IsAcknowledged = false },

            // A latched alarm keeps the message of its raise, since that is what the operator has yet to read.
            AlarmChange.Latched => State with { IsPresent = false, IsLatched = true },
            _ => found,
        };
        MoveTo(next, change, now, time);
    }

    /// <returns>Null when the state changes with no event.</returns>
    private AlarmChange? EventFor(bool isPresent, AlarmNews news)
    {
        if (State.IsShelved)
        {
            return null;
        }

        return (WasPresent: State.IsPresent, IsPresent: isPresent) switch
        {
            (WasPresent: false, IsPresent: true) => AlarmChange.Raised,
            (WasPresent: true, IsPresent: true) when news == AlarmNews.NewCause => AlarmChange.Raised,
            (WasPresent: true, IsPresent: false) when rule.Latches && !State.IsAcknowledged => AlarmChange.Latched,
            (WasPresent: true, IsPresent: false) => AlarmChange.Cleared,
            _ => null,
        };
    }

    private void MoveTo(AlarmState next, AlarmChange? change, TimeSpan now, DateTimeOffset time)
    {
        bool startsNewPeriod = next.IsActive != State.IsActive || State.Since == default;
        State = next with
        {
            Since = startsNewPeriod ? time : State.Since,
            ShelvedFor = next.IsShelved ? shelfEnds - now : TimeSpan.Zero,
        };
        onChange(this, change);
    }
}
