using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Outbox;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Storage.Database;

/// <summary>Stands between the recorder and a disk that may be full, read-only or corrupt. A failure becomes an alarm, never an exception.</summary>
internal sealed partial class Store(
    DatabaseFile file, TotalsCopy copy, DataFolder folder, Backlog[] queues, MonitorFaults faults, TimeProvider time, ILogger logger) : IDisposable
{
    private bool isAttached;
    private bool hasWritten;
    private string? reported;

    /// <summary>What the earlier runs left. Null until the database has been read, or found not to exist.</summary>
    public SavedState? Saved { get; private set; }

    /// <summary>Whether the database is a new one since the last commit, and so lacks everything.</summary>
    public bool IsFresh { get; private set; }

    public static string DoneCounter(Backlog queue) => $"{queue.Table.Name}_done";

    /// <summary>Reads what the earlier runs left, unless that has been done and the database is still the same one.</summary>
    public bool TryLoad() => Try(() =>
    {
        // One that turns up late, as on a disk that is mounted after the start, is taken up and not overwritten.
        if (isAttached && file.Exists() == IsFresh)
        {
            file.Dispose();
            isAttached = false;
            ReportLoss(IsFresh ? null : $"The database in {folder.Path} was removed while in use. Its history and unsent messages are gone; totals go on.");
        }

        if (!isAttached)
        {
            Attach();
        }
    });

    public bool TryWrite(Action<Db> work)
    {
        if (!isAttached || !Try(() => work(file.OpenForWriting())))
        {
            return false;
        }

        if (reported is not null)
        {
            LogRecovered();
        }

        (reported, IsFresh, hasWritten) = (null, false, true);
        faults.Storage.Set("database", null);
        return true;
    }

    /// <param name="work">Gets null when the database cannot be read.</param>
    public void Read(Action<Db?> work)
    {
        if (!isAttached || !Try(() => work(file.OpenForReading()), isQuiet: reported is not null))
        {
            work(null);
        }
    }

    public void Dispose() => file.Dispose();

    private void Attach()
    {
        Db? db = file.OpenForReading();
        SavedState found = db is null ? SavedState.Empty : SavedState.Read(db);
        if (Saved is null || (ReferenceEquals(Saved, SavedState.Empty) && !hasWritten))
        {
            SavedState? later = copy.BringUpToDate(found);
            Saved = later ?? found;
            ReportLoss(later is null ? null
                : $"The database in {folder.Path} lacks its latest history and unsent messages: it was damaged, removed or replaced by an older one. "
                    + "Totals go on from their copy. Check the card.");
        }

        long[] lastIds = [.. queues.Select(queue => db is null ? 0 : queue.Table.LastId(db))];
        foreach (var (queue, lastId) in queues.Zip(lastIds))
        {
            queue.Attach(lastId, found.Counters.GetValueOrDefault(DoneCounter(queue)));
        }

        (isAttached, IsFresh) = (true, db is null);
    }

    private bool Try(Action work, bool isQuiet = false)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception failure) when (Db.IsFailure(failure))
        {
            // A connection remembers that its disk was read-only, so the next attempt gets a new one.
            file.Dispose();
            if (Db.IsCorruption(failure))
            {
                SetAside();
            }
            else if (!isQuiet)
            {
                Report(failure);
            }

            return false;
        }
    }

    private void SetAside()
    {
        try
        {
            string aside = file.SetAside(time.GetUtcNow());
            Saved ??= copy.BringUpToDate(SavedState.Empty);
            string totals = Saved is null ? " Totals start again from zero." : "";
            isAttached = false;
            ReportLoss(
                $"The database was corrupt, and is set aside as {aside}. Its history and unsent messages are not in the new one.{totals} Check the card.");
        }
        catch (Exception failure) when (Db.IsFailure(failure))
        {
            Report(new IOException($"the database is corrupt and cannot be set aside ({failure.Message})"));
        }
    }

    private void ReportLoss(string? message)
    {
        if (message is not null)
        {
            LogFailed(message);
            faults.DataLoss.Report("database", message);
        }
    }

    private void Report(Exception failure)
    {
        string cause = failure is Microsoft.Data.Sqlite.SqliteException sqlite
            ? sqlite.SqliteErrorCode switch
            {
                13 => "the disk is full",
                8 or 14 => "it is read-only, or this user may not write there",
                5 => "another program has locked the database",
                _ => "the disk is full or failing"
            }
            : failure.Message.TrimEnd('.');
        string message = $"Nothing can be stored in {folder.Path}: {cause}. Monitoring and publishing go on, but a restart would lose what is new.";
        faults.Storage.Set("database", message);
        if (reported is null)
        {
            LogFailed(reported = message);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Message}")]
    private partial void LogFailed(string message);

    [LoggerMessage(LogLevel.Information, "Storage works again.")]
    private partial void LogRecovered();
}
