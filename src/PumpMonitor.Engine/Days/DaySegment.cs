namespace PumpMonitor.Engine.Days;

/// <summary>A part of one day that one run has counted.</summary>
public sealed class DaySegment
{
    internal DaySegment(long number, DayTally tally, Tally[] columns, TimeSpan openedAt)
    {
        Number = number;
        Tally = tally;
        Columns = columns;
        OpenedAt = openedAt;
    }

    /// <summary>Counts a run's segments from 1.</summary>
    public long Number { get; }

    public DayTally Tally { get; }

    /// <summary>It grows with every change.</summary>
    public long Revision { get; internal set; }

    /// <summary>The tallies in the order of the counter's columns.</summary>
    internal Tally[] Columns { get; }

    /// <summary>The monotonic time of its first sample.</summary>
    internal TimeSpan OpenedAt { get; }

    /// <summary>The monotonic time of its latest sample.</summary>
    internal TimeSpan SampledAt { get; set; }

    /// <summary>Whether its date is from a clock that was not synchronised, and will be put right once the clock is.</summary>
    internal bool IsProvisional { get; set; }
}
