namespace PumpMonitor.Engine.Days;

/// <param name="Days">Oldest first.</param>
/// <param name="LacksStored">Whether the stored days cannot be read, so that these hold only what this run has counted.</param>
public sealed record DayList(IReadOnlyList<DayReport> Days, bool LacksStored);

/// <summary>A running station's days. Any thread may ask, but the answer may wait for the disk.</summary>
public interface IDays
{
    /// <summary>The station's local date, by the clock that stamps its frames.</summary>
    DateOnly Today { get; }

    /// <summary>
    /// One day, such as yesterday, or today so far. A day that was not watched has no figures. While the disk cannot be read, it holds
    /// only what this run has counted. <see cref="DayReport.Remark"/> tells a reader of either.
    /// </summary>
    DayReport ReportOf(DateOnly day);

    /// <summary>The days that were watched, from the first date to the last.</summary>
    DayList Between(DateOnly first, DateOnly last);
}
