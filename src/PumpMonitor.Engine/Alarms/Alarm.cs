using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>One alarm's life after ISA-18.2: raised and cleared by its detector; acknowledged, latched and shelved by people.</summary>
/// <param name="announce">Told of every new state.</param>
internal sealed class Alarm(AlarmRule rule, AlarmDetector detector, Action<Alarm, AlarmChange?> announce)
{
    private TimeSpan shelfEnds;

    public AlarmState State { get; private set; } = new(rule.Id, rule.Severity);

    public IEnumerable<Signal> Inputs => detector.Inputs;

    public void Update(Reading[] signals, SampleClock clock, DateTimeOffset time)
    {
        if (detector.Update(signals, clock))
        {
            OnDetected(signals, clock.Now, time);
        }

        if (State.ShelvedUntil is not null && clock.Now >= shelfEnds)
        {
            Unshelve(clock.Now, time);
        }
    }

    public void Restore(AlarmState saved, TimeSpan now)
    {
        detector.Restore(saved);
        shelfEnds = now + saved.ShelvedFor;
        State = saved with { Severity = rule.Severity };
        announce(this, null);
    }

    /// <returns>Whether that is news.</returns>
    public bool Follow(string? leader)
    {
        bool isNews = leader != State.Cause;
        State = isNews ? State with { Cause = leader } : State;
        return isNews;
    }

    /// <returns>Whether there was anything to do; so also below.</returns>
    public bool Acknowledge(TimeSpan now, DateTimeOffset time) =>
        !State.IsAcknowledged && Move(AlarmChange.Acknowledged, State with { IsAcknowledged = true, IsLatched = false }, now, time);

    public bool Shelve(TimeSpan duration, TimeSpan now, DateTimeOffset time)
    {
        shelfEnds = now + duration;
        return Move(AlarmChange.Shelved, State with { ShelvedUntil = time + duration, IsAcknowledged = true, IsLatched = false }, now, time);
    }

    // What comes back from the shelf must be seen anew.
    public bool Unshelve(TimeSpan now, DateTimeOffset time) =>
        State.ShelvedUntil is not null && Move(AlarmChange.Unshelved, State with { ShelvedUntil = null, IsAcknowledged = !State.IsPresent }, now, time);

    private void OnDetected(Reading[] signals, TimeSpan now, DateTimeOffset time)
    {
        var (message, isUncertain, values) = detector.Describe(signals);
        AlarmState found = State with
        {
            IsPresent = detector.IsPresent,
            IsLatched = false,
            Message = message,
            IsUncertain = isUncertain,
            Values = [.. values.Select(value => KeyValuePair.Create(value.Key.Key, value.Si * value.Key.PerSi))],
        };

        // A latched alarm keeps the message of its raise, since that is what the operator has yet to read.
        var (change, next) = found.IsPresent == State.IsPresent || State.ShelvedUntil is not null ? (null, found)
            : found.IsPresent ? (AlarmChange.Raised, found with { IsAcknowledged = false })
            : rule.Latches && !State.IsAcknowledged ? (AlarmChange.Latched, State with { IsPresent = false, IsLatched = true })
            : ((AlarmChange?)AlarmChange.Cleared, found);
        Move(change, next, now, time);
    }

    private bool Move(AlarmChange? change, AlarmState next, TimeSpan now, DateTimeOffset time)
    {
        State = next with
        {
            Since = next.IsActive != State.IsActive || State.Since == default ? time : State.Since,
            ShelvedFor = next.ShelvedUntil is null ? TimeSpan.Zero : shelfEnds - now,
        };
        announce(this, change);
        return true;
    }
}
