using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Values;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Storage.Days;

/// <summary>A running station's days, as its recorder has them.</summary>
/// <param name="recorder">Null for a station that stores nothing, and so has no days.</param>
/// <param name="definitionOf">Finds a value by its key.</param>
/// <param name="wallClock">The clock that stamps the frames.</param>
public sealed class StationDays(Station station, Recorder? recorder, Func<string, ValueDefinition> definitionOf, Func<DateTimeOffset> wallClock) : IDays
{
    public DateOnly Today => LocalDay.At(wallClock(), station.DayZone).Date;

    public DayReport ReportOf(DateOnly day) =>
        Between(day, day).Days is [var report] ? report : new DayReport(new DayTally(LocalDay.Of(day, station.DayZone)), definitionOf, wallClock());

    public DayList Between(DateOnly first, DateOnly last)
    {
        var (parts, lacksStored) = recorder?.ReadDays(first, last) ?? ([], true);
        return new DayList(DayReport.AllOf(parts, definitionOf, wallClock()), lacksStored);
    }
}
