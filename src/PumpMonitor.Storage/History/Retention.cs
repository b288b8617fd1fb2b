using PumpMonitor.Storage.Database;
using PumpMonitor.Storage.Days;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Storage.History;

/// <summary>Deletes what has had its time, and keeps the database under its size cap. Days are never deleted, and come on top of the cap.</summary>
internal sealed class Retention(StorageSettings settings, MessageQueue frames, MessageQueue events)
{
    private const int RowsAtOnce = 8;

    /// <summary>The write-ahead log's share of the cap.</summary>
    public long LogBytes { get; } = LogBytesOf(settings);

    // The log can run a commit past its size, and the database grows by a commit before it is trimmed.
    private long DatabaseBytes => settings.MaxBytes - (3 * LogBytes);

    /// <inheritdoc cref="LogBytes"/>
    public static long LogBytesOf(StorageSettings settings) => Math.Min(4_000_000, settings.MaxBytes / 10);

    /// <summary>Deletes what is older than its time to keep. A frame that a cursor still waits for stays until the cap takes it.</summary>
    public void Expire(Db db, TimeSpan age)
    {
        BatchTable.Frames.DeleteOldest(db, RowsAtOnce, frames.DoneUpTo, (long)(age - settings.KeepFrames).TotalMilliseconds);
        BatchTable.Minutes.DeleteOldest(db, RowsAtOnce, Summariser.LastMinuteInHours(db), (long)(age - settings.KeepMinutes).TotalMilliseconds);
    }

    /// <returns>How many messages and summaries went before their time, beside the unsent ones that the cursors count.</returns>
    public long EnforceCap(Db db)
    {
        // Within each kind the oldest goes first.
        Func<(long LastId, long Count)>[] history =
        [
            () => BatchTable.Frames.DeleteOldest(db, RowsAtOnce, frames.DoneUpTo),
            () => BatchTable.Minutes.DeleteOldest(db, RowsAtOnce, Summariser.LastMinuteInHours(db)),
            () => BatchTable.Hours.DeleteOldest(db, RowsAtOnce),
            () => BatchTable.Events.DeleteOldest(db, RowsAtOnce, events.DoneUpTo),
        ];
        long deleted = 0;
        long allowed = DatabaseBytes + (FileBytes(db) > DatabaseBytes ? DayTable.Bytes(db) : 0);
        while (UsedBytes(db) > allowed)
        {
            long count = history.Select(delete => delete().Count).FirstOrDefault(count => count > 0);
            deleted += count;
            if (count == 0 && !DeleteUnsent(db, frames) && !DeleteUnsent(db, events))
            {
                break;
            }
        }

        if (FileBytes(db) > allowed + LogBytes)
        {
            db.Rows($"PRAGMA incremental_vacuum({LogBytes / db.PageBytes})", _ => 0);
        }

        return deleted;
    }

    private static bool DeleteUnsent(Db db, MessageQueue queue)
    {
        var (lastId, count) = queue.Table.DeleteOldest(db, RowsAtOnce);
        queue.OnDeleted(lastId);
        return count > 0;
    }

    private static long FileBytes(Db db) => db.Number("PRAGMA page_count") * db.PageBytes;

    private static long UsedBytes(Db db) => (db.Number("PRAGMA page_count") - db.Number("PRAGMA freelist_count")) * db.PageBytes;
}
