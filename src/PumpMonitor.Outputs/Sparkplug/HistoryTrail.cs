using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.History;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>
/// Follows the stored frames, or events, a few batches at a time, and finds those that did not go out live. The disk is read on another
/// thread, so that a slow card cannot delay live data.
/// </summary>
internal sealed partial class HistoryTrail(HistoryKind kind, ILiveStation station, DataFolder folder, LiveNews news, AsyncAutoResetEvent wakeUp, ILogger logger)
{
    private const int BatchesAtOnce = 4;

    private readonly List<long> unconfirmed = [];
    private readonly Queue<(StoredMessage Message, byte[] Json)> page = [];
    private Task<(StoredMessage After, List<(StoredMessage Message, byte[] Json)> Lines)>? reading;
    private bool mayHaveMore = true;
    private bool hasWarned;

    // Later messages of this run may yet go out live.
    private long settledUpTo;

    public HistoryKind Kind => kind;

    public Bookmark Bookmark { get; private set; } = new(StoredMessage.None, []);

    public bool AwaitsConfirmation => unconfirmed.Count > 0;

    /// <param name="saved">Null the first time. What was stored before then is not owed to any host.</param>
    public void Open(Bookmark? saved) => Bookmark = saved ?? Bookmark with
    {
        DoneUpTo = Read(history => history.After(kind, history.LastId(kind) - 1, batches: 1)) is [.., var last] ? StoredMessage.Of(last) : StoredMessage.None,
    };

    /// <summary>Whatever is not confirmed by a birth counts as missed.</summary>
    public void OnBirth(long lastSeq)
    {
        unconfirmed.Clear();
        (settledUpTo, mayHaveMore) = (lastSeq, true);
    }

    public void OnSentLive(long seq) => unconfirmed.Add(seq);

    /// <summary>The broker has read all that was sent live.</summary>
    public void OnConfirmed()
    {
        unconfirmed.ForEach(seq => (Bookmark, settledUpTo) = (Bookmark.WithLive(news.Run!, seq), seq));
        unconfirmed.Clear();
    }

    public void Rewind(Bookmark earlier)
    {
        page.Clear();
        (Bookmark, reading) = (earlier, null);
    }

    public void LookAgain() => mayHaveMore = true;

    /// <summary>The next messages that the host lacks, if any are at hand. They come again until <see cref="Pass"/> is called.</summary>
    public byte[][] Missed(int max)
    {
        TakeWhatWasRead();
        while (page.TryPeek(out var next) && Bookmark.WentLive(next.Message))
        {
            Pass(1);
        }

        if (page.Count == 0 && mayHaveMore && reading is null)
        {
            StoredMessage after = Bookmark.DoneUpTo;
            mayHaveMore = false;
            wakeUp.SetAfter(reading = Task.Run(() => ReadPage(after)));
        }

        return [.. page.TakeWhile(line => IsSettled(line.Message) && !Bookmark.WentLive(line.Message)).Take(max).Select(line => line.Json)];
    }

    public void Pass(int count)
    {
        for (int i = 0; i < count; i++)
        {
            StoredMessage message = page.Dequeue().Message;
            Bookmark = Bookmark.Past(message, message.Run == news.Run);
        }
    }

    private bool IsSettled(StoredMessage message) => message.Run != news.Run || message.Seq <= settledUpTo;

    private void TakeWhatWasRead()
    {
        if (reading is not { IsCompleted: true })
        {
            return;
        }

        var (after, lines) = reading.GetAwaiter().GetResult();
        (reading, Bookmark) = (null, Bookmark with { DoneUpTo = after });
        lines.ForEach(page.Enqueue);
        mayHaveMore |= lines.Count > 0;
        if (lines is [var (first, _), ..] && first.Id - after.Id - 1 is > 0 and var lost)
        {
            station.Faults.DataLoss.Report(
                "sparkplug",
                $"Up to {lost} {kind.ToString().ToLowerInvariant()} were deleted before Sparkplug could send them. "
                + "Raise 'storage.keep_frames' or 'storage.max_size'.");
        }
    }

    private (StoredMessage, List<(StoredMessage, byte[])>) ReadPage(StoredMessage after)
    {
        List<(long Id, byte[] Json)>? lines = Read(history =>
        {
            // A database that replaced a corrupt one counts from 1 again, so the bookmark holds only while its own message is there, or has expired.
            List<(long Id, byte[] Json)> found = history.After(kind, after.Id - 1, BatchesAtOnce);
            bool holds = found is [var first, ..] && (first.Id > after.Id || StoredMessage.Of(first) == after);
            after = holds ? after : StoredMessage.None;
            return holds ? found : history.After(kind, 0, BatchesAtOnce);
        });
        return (after, [.. (lines ?? []).Where(line => line.Id > after.Id).Select(line => (StoredMessage.Of(line), line.Json))]);
    }

    private List<(long Id, byte[] Json)>? Read(Func<HistoryReader, List<(long Id, byte[] Json)>> read)
    {
        try
        {
            using HistoryReader history = new(folder, station.Station.Id);
            List<(long Id, byte[] Json)> lines = read(history);
            hasWarned = false;
            return lines;
        }
        catch (InputException)
        {
            // Nothing has been stored yet.
            return null;
        }
        catch (IOException failure)
        {
            if (!hasWarned)
            {
                LogUnreadable(failure.Message.TrimEnd('.'));
            }

            hasWarned = true;
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Sparkplug's history waits: {Cause}. Live data goes on.")]
    private partial void LogUnreadable(string cause);
}
