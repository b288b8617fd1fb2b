using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage.Database;

namespace PumpMonitor.Storage.History;

/// <summary>Sums frames up by the minute in memory, and stored minutes by the hour, so that a power cut costs the history one minute at most.</summary>
internal sealed class Summariser
{
    private const string MinutesInHoursCounter = "minutes_in_hours";

    // While the disk fails, the minutes of one day wait in memory.
    private const int MaxWaiting = 1440;

    private readonly Lock gate = new();
    private readonly List<Summary> finished = [];
    private Summary? current;

    public void Add(Frame frame)
    {
        DateTimeOffset minute = Summary.StartOf(frame.Time.Utc, TimeSpan.FromMinutes(1));
        lock (gate)
        {
            if (current?.Start != minute)
            {
                FinishMinute();
            }

            current ??= new Summary(minute);
            current.Add(frame);
        }
    }

    public Summary[] ToStore(bool isLast)
    {
        lock (gate)
        {
            if (isLast)
            {
                FinishMinute();
            }

            return [.. finished];
        }
    }

    public void OnStored(Summary[] minutes)
    {
        lock (gate)
        {
            finished.RemoveAll(minutes.Contains);
        }
    }

    /// <summary>The id of the last stored minute that is part of a stored hour.</summary>
    public static long LastMinuteInHours(Db db) => db.Number("SELECT value FROM counters WHERE name = $1", MinutesInHoursCounter);

    /// <summary>Stores minutes, and the hours that they end.</summary>
    public static void Store(Db db, Summary[] minutes, TimeSpan age)
    {
        long lastInHours = LastMinuteInHours(db);
        long lastId = Math.Max(lastInHours, BatchTable.Minutes.LastId(db));
        foreach (Summary minute in minutes)
        {
            DateTimeOffset lastMinute = DateTimeOffset.FromUnixTimeMilliseconds(db.Number("SELECT latest FROM minutes WHERE last_id = $1", lastId));
            if (lastId > lastInHours && HourOf(lastMinute) != HourOf(minute.Start))
            {
                StoreHour(db, HourOf(lastMinute), lastInHours, age);
                lastInHours = lastId;
                db.Run("INSERT OR REPLACE INTO counters VALUES ($1, $2)", MinutesInHoursCounter, lastInHours);
            }

            BatchTable.Minutes.Append(db, lastId, [minute.ToLine()], age);
            lastId++;
        }
    }

    private static DateTimeOffset HourOf(DateTimeOffset time) => Summary.StartOf(time, TimeSpan.FromHours(1));

    private static void StoreHour(Db db, DateTimeOffset start, long afterMinuteId, TimeSpan age)
    {
        Summary hour = new(start);
        foreach ((_, byte[] json) in BatchTable.Minutes.After(db, afterMinuteId, int.MaxValue))
        {
            hour.Add(Summary.Read(json));
        }

        BatchTable.Hours.Append(db, BatchTable.Hours.LastId(db), [hour.ToLine()], age);
    }

    private void FinishMinute()
    {
        if (current is null)
        {
            return;
        }

        finished.Add(current);
        current = null;
        if (finished.Count > MaxWaiting)
        {
            finished.RemoveAt(0);
        }
    }
}
