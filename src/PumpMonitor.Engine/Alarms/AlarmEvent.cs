using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Alarms;

public enum AlarmChange
{
    Raised,
    Cleared,

    /// <summary>Its cause has gone, and it waits to be acknowledged.</summary>
    Latched,
    Acknowledged,
    Shelved,
    Unshelved,
}

/// <summary>An alarm's new state. Only one with a <paramref name="Change"/> goes into the history.</summary>
/// <param name="Change">Null when there is no event: the state was first found, was restored, moved while shelved, or has another leading alarm.</param>
/// <param name="Seq">Counts a run's events from 1.</param>
public sealed record AlarmEvent(string Station, Run? Run, long Seq, WallTime Time, AlarmChange? Change, AlarmState State)
{
    /// <summary>The station no longer has this alarm, so it is an event for the history and no state to show.</summary>
    public bool IsOfRemovedAlarm { get; init; }
}
