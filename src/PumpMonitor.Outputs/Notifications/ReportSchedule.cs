using PumpMonitor.Engine;
using PumpMonitor.Engine.Days;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>
/// Says which days a channel has yet to report. It remembers the dates that it has reported, and not only the last, so that a clock
/// which is set back or ahead neither repeats a report nor holds the later ones up.
/// </summary>
/// <param name="at">The local time at which the day before is reported.</param>
internal sealed class ReportSchedule(TimeOnly at, ILiveStation live, ChannelMemory memory)
{
    // After an outage, older days than these are left to the page.
    private const int DaysToCatchUp = 7;
    private const int DatesKept = 4 * DaysToCatchUp;

    private DateOnly? lastDue;

    /// <summary>The watched days that wait, the oldest first.</summary>
    public IReadOnlyList<DayReport> Waiting { get; private set; } = [];

    /// <returns>Whether the memory has changed.</returns>
    public bool Update(DateTimeOffset now)
    {
        DateTime local = TimeZoneInfo.ConvertTime(now, live.Station.DayZone).DateTime;
        DateOnly due = DateOnly.FromDateTime(local - at.ToTimeSpan()).AddDays(-1);
        if (due == lastDue)
        {
            return false;
        }

        lastDue = due;
        Waiting = [.. live.Days.Between(due.AddDays(1 - DaysToCatchUp), due).Days.Where(day => memory.ReportedDays?.Contains(day.Date) != true)];

        // A channel that is new to reports is owed none whose time has passed.
        bool isNew = memory.ReportedDays is null;
        if (isNew)
        {
            OnReported();
        }

        return isNew;
    }

    public void OnReported()
    {
        memory.ReportedDays = [.. (memory.ReportedDays ?? []).Concat(Waiting.Select(day => day.Date)).TakeLast(DatesKept)];
        Waiting = [];
    }
}
