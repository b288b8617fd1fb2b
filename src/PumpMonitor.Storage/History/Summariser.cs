using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage.Database;

namespace PumpMonitor.Storage.History;

/// <summary>Sums frames up by the minute in memory, and stored minutes by the hour, so that a power cut costs the history one minute at most.</summary>
internal sealed class Summariser
{
    public const string MinutesInHours = "minutes_in_hours";

    // A day's worth, while the disk fails.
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

            (current ??= new Summary(minute)).Add(frame);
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

    /// <summary>Stores minutes, and the hours that they end.</summary>
    public static void Store(Db db, Summary[] minutes, TimeSpan age)
    {
        long summed = db.Number("SELECT value FROM counters WHERE name = $1", MinutesInHours), last = Math.Max(summed, BatchTable.Minutes.LastId(db));
        foreach (Summary minute in minutes)
        {
            DateTimeOffset hour = Summary.StartOf(
                DateTimeOffset.FromUnixTimeMilliseconds(db.Number("SELECT latest FROM minutes WHERE last_id = $1", last)), TimeSpan.FromHours(1));
            if (last > summed && hour != Summary.StartOf(minute.Start, TimeSpan.FromHours(1)))
            {
                Summary whole = new(hour);
                BatchTable.Minutes.After(db, summed, int.MaxValue).ForEach(line => whole.Add(Summary.Read(line.Json)));
                BatchTable.Hours.Append(db, BatchTable.Hours.LastId(db), [whole.ToLine()], age);
                db.Run("INSERT OR REPLACE INTO counters VALUES ($1, $2)", MinutesInHours, summed = last);
            }

            BatchTable.Minutes.Append(db, last++, [minute.ToLine()], age);
        }
    }

    private void FinishMinute()
    {
        finished.AddRange(current is null ? [] : [current]);
        finished.RemoveRange(0, Math.Max(0, finished.Count - MaxWaiting));
        current = null;
    }
}
