using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Storage.Outbox;

/// <summary>Counts what each cursor has lost and what the size cap took early, over all runs, and announces it.</summary>
internal sealed partial class LossCounter(OutboxCursor[] cursors, MonitorFault dataLoss, ILogger logger)
{
    private const string HistoryCounter = "history_trimmed";

    // A full outbox loses something at every commit, so each cause is announced at once and then only this often.
    private static readonly TimeSpan AnnounceLossEvery = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan AnnounceTrimEvery = TimeSpan.FromDays(1);

    private readonly Dictionary<string, long> counts =
        cursors.Select(cursor => cursor.Id.LostCounter).Append(HistoryCounter).ToDictionary(name => name, _ => 0L);

    private readonly HashSet<Cause> unannounced = [];
    private readonly Dictionary<Cause, TimeSpan> announcedAt = [];
    private TimeSpan? trimAnnouncedAt;

    /// <summary>By the names of their counters in the database.</summary>
    public IReadOnlyDictionary<string, long> Counts => counts;

    public void AddEarlier(IReadOnlyDictionary<string, long> saved)
    {
        foreach (string name in counts.Keys.ToArray())
        {
            counts[name] += saved.GetValueOrDefault(name);
        }
    }

    /// <param name="trimmed">History that the cap deleted before its time. Every cursor has had it.</param>
    public void Update(long trimmed, TimeSpan now)
    {
        Array.ForEach(cursors, Count);
        foreach (Cause cause in unannounced.ToArray())
        {
            if (!announcedAt.TryGetValue(cause, out TimeSpan last) || now - last >= AnnounceLossEvery)
            {
                unannounced.Remove(cause);
                announcedAt[cause] = now;
                dataLoss.Report(cause.Id, Describe(cause));
            }
        }

        counts[HistoryCounter] += trimmed;
        if (trimmed > 0 && (trimAnnouncedAt is null || now - trimAnnouncedAt >= AnnounceTrimEvery))
        {
            trimAnnouncedAt = now;
            LogTrimmed(counts[HistoryCounter]);
        }
    }

    private void Count(OutboxCursor cursor)
    {
        (long dropped, long refused) = cursor.TakeLosses();
        counts[cursor.Id.LostCounter] += dropped + refused;
        if (dropped > 0)
        {
            unannounced.Add(new Cause(cursor.Id.Name, WasRefused: false));
        }

        if (refused > 0)
        {
            unannounced.Add(new Cause(cursor.Id.Name, WasRefused: true));
        }
    }

    private string Describe(Cause cause)
    {
        CursorId frames = new(cause.Reader, MessageKind.Frames);
        CursorId events = new(cause.Reader, MessageKind.Events);
        string receiver = frames.IsMqtt ? "the broker" : $"'{cause.Reader}'";
        string inAll = $"in all, frames: {counts.GetValueOrDefault(frames.LostCounter)}, alarm events: {counts.GetValueOrDefault(events.LostCounter)}";
        return cause.WasRefused
            ? $"Messages were lost because {receiver} cannot take them ({inAll}). Check its limits."
            : $"Messages were lost before {receiver} took them ({inAll}). Fix the link, or raise 'storage.max_size'.";
    }

    [LoggerMessage(LogLevel.Warning, "Storage is at its 'max_size', so the oldest history goes early: {Count} frames, summaries and events so far.")]
    private partial void LogTrimmed(long count);

    private sealed record Cause(string Reader, bool WasRefused)
    {
        public string Id => WasRefused ? $"outbox_refused:{Reader}" : $"outbox_dropped:{Reader}";
    }
}
