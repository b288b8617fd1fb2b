using PumpMonitor.Engine.Days;
using PumpMonitor.Logs;
using PumpMonitor.Logs.Output;
using PumpMonitor.Monitoring;
using PumpMonitor.Reports.Replay;
using PumpMonitor.Terminal;

namespace PumpMonitor.Replay;

/// <summary><c>pumpmonitor replay --format days</c>.</summary>
internal sealed class ReplayDays
{
    private readonly Station station;
    private DayCounter? counter;

    public ReplayDays(Station station, LogReader log)
    {
        this.station = station;
        if (!log.HasTimes)
        {
            throw new UsageException("--format days needs a log with a column of dates and times, and this one has none.");
        }
    }

    public void Add(ReplayedRow row)
    {
        counter ??= new DayCounter(station, row.Engine);
        counter.AddSample(row.AlarmEvents);
        counter.AddFrame(row.Frame);
    }

    public void Write(Streams streams)
    {
        // Every day of a log is in the past, so its last one is finished and partly watched.
        IEnumerable<DayTally> parts = counter?.Segments.Select(segment => segment.Tally) ?? [];
        DaysCsv.Write(DayReport.AllOf(parts, ValueCatalog.Named, now: DateTimeOffset.MaxValue), streams.Output);
        if (station.TimeZone is null)
        {
            streams.Error.WriteLine("These days begin at midnight UTC. For local days, write a 'time_zone' under 'station' in the station file.");
        }
    }
}
