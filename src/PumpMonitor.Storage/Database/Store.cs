using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Storage.Days;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Outbox;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Storage.Database;

/// <summary>Stands between the recorder and a disk that may be full, read-only or corrupt. A failure becomes an alarm, never an exception.</summary>
internal sealed partial class Store(
    DatabaseFile file, TotalsCopy copy, DataFolder folder, MessageQueue[] queues, MonitorFaults faults, TimeProvider time, ILogger logger) : IDisposable
{
    private bool isAttached;
    private bool hasWritten;
    private bool hasLoggedFailure;

    /// <summary>What the earlier runs left. Null until the database has been read, or found not to exist.</summary>
    public SavedState? Saved { get; private set; }

    /// <summary>Whether the database is a new one since the last commit, and so lacks everything.</summary>
    public bool IsFresh { get; private set; }

    /// <summary>The days of a database that was set aside, until the new one has had its first commit.</summary>
    public IReadOnlyList<DayRow> SalvagedDays { get; private set; } = [];

    /// <summary>Reads what the earlier runs left, unless that has been done and the database is still the same one.</summary>
    public bool TryLoad() => Try(() =>
    {
        // The file has gone, or has turned up late, as on a disk that is mounted after the start. A late one is taken up and not overwritten.
        if (isAttached && file.Exists() == IsFresh)
        {
            file.Dispose();
            isAttached = false;
            if (!IsFresh)
            {
                ReportLoss(
                    "database_removed",
                    $"The database in {folder.Path} was removed while in use. Its history and unsent messages are gone; totals go on.");
            }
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

        if (hasLoggedFailure)
        {
            LogRecovered();
        }

        hasLoggedFailure = false;
        IsFresh = false;
        SalvagedDays = [];
        hasWritten = true;
        faults.Storage.Set("database", null);
        return true;
    }

    /// <param name="work">Gets null when the database cannot be read.</param>
    public void Read(Action<Db?> work)
    {
        if (!isAttached || !Try(() => work(file.OpenForReading()), isQuiet: hasLoggedFailure))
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
            if (later is not null)
            {
                ReportLoss(
                    "database_behind",
                    $"The database in {folder.Path} lacks its latest history and unsent messages: it was damaged, removed or replaced by an older one. "
                    + "Totals go on from their copy. Check the card.");
            }
        }

        // Everything is read first, so that a failure leaves no queue attached.
        long[] lastIds = [.. queues.Select(queue => db is null ? 0 : queue.Table.LastId(db))];
        foreach (var (queue, lastId) in queues.Zip(lastIds))
        {
            queue.Attach(lastId, found.Counters);
        }

        isAttached = true;
        IsFresh = db is null;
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
                ReportFailure(failure);
            }

            return false;
        }
    }

    private void SetAside()
    {
        try
        {
            List<DayRow> days = DayTable.Salvage(folder.Database);
            string aside = file.SetAside(time.GetUtcNow());
            SalvagedDays = [.. SalvagedDays, .. days];
            Saved ??= copy.BringUpToDate(SavedState.Empty);
            string totals = Saved is null ? " Totals start again from zero." : "";
            isAttached = false;
            ReportLoss(
                "database_corrupt",
                $"The database was corrupt, and is set aside as {aside}. Its history and unsent messages are not in the new one.{totals} Check the card.");
        }
        catch (Exception failure) when (Db.IsFailure(failure))
        {
            ReportFailure(new IOException($"the database is corrupt and cannot be set aside ({failure.Message})"));
        }
    }

    private void ReportLoss(string cause, string message)
    {
        LogFailed(message);
        faults.DataLoss.Report(cause, message);
    }

    private void ReportFailure(Exception failure)
    {
        string cause = failure switch
        {
            SqliteException { SqliteErrorCode: SqliteErrors.Full } => "the disk is full",
            SqliteException { SqliteErrorCode: SqliteErrors.ReadOnly or SqliteErrors.CannotOpen } => "it is read-only, or this user may not write there",
            SqliteException { SqliteErrorCode: SqliteErrors.Busy } => "another program has locked the database",
            SqliteException => "the disk is full or failing",
            _ => failure.Message.TrimEnd('.'),
        };
        string message = $"Nothing can be stored in {folder.Path}: {cause}. Monitoring and publishing go on, but a restart would lose what is new.";
        faults.Storage.Set("database", message);
        if (!hasLoggedFailure)
        {
            hasLoggedFailure = true;
            LogFailed(message);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Message}")]
    private partial void LogFailed(string message);

    [LoggerMessage(LogLevel.Information, "Storage works again.")]
    private partial void LogRecovered();
}
