using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Storage.Outbox;

/// <summary>Counts what is lost, over all runs, and announces it.</summary>
internal sealed partial class Losses(Backlog frames, Backlog events, MonitorFaults faults, ILogger logger)
{
    private const string Frames = "frames_lost", Events = "events_lost", History = "history_trimmed";

    private readonly Dictionary<string, long> counts = new() { [Frames] = 0, [Events] = 0, [History] = 0 };
    private bool hasNews;
    private TimeSpan? lossAnnouncedAt;
    private TimeSpan? trimAnnouncedAt;

    public IReadOnlyDictionary<string, long> Counts => counts;

    public void AddEarlier(IReadOnlyDictionary<string, long> saved)
    {
        foreach (string name in (string[])[Frames, Events, History])
        {
            counts[name] += saved.GetValueOrDefault(name);
        }
    }

    /// <summary>A full outbox loses something at every commit, so a loss is announced at once and then every ten minutes.</summary>
    /// <param name="trimmed">History that the cap deleted before its time. The broker has had it.</param>
    public void Update(long trimmed, TimeSpan now)
    {
        var (lostFrames, lostEvents) = (frames.TakeLost(), events.TakeLost());
        (counts[Frames], counts[Events], counts[History]) = (counts[Frames] + lostFrames, counts[Events] + lostEvents, counts[History] + trimmed);
        hasNews |= lostFrames + lostEvents > 0;
        if (hasNews && !(now - lossAnnouncedAt < TimeSpan.FromMinutes(10)))
        {
            (hasNews, lossAnnouncedAt) = (false, now);
            faults.DataLoss.Report(
                "outbox",
                $"Messages were lost before the broker took them (in all, frames: {counts[Frames]}, alarm events: {counts[Events]}). "
                + "Mend the link or the broker's limits, or raise 'storage.max_size'.");
        }

        if (trimmed > 0 && !(now - trimAnnouncedAt < TimeSpan.FromDays(1)))
        {
            trimAnnouncedAt = now;
            LogTrimmed(counts[History]);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Storage is at its 'max_size', so the oldest history goes early: {Count} frames, summaries and events so far.")]
    private partial void LogTrimmed(long count);
}
