using System.Text.Json;
using PumpMonitor.Engine.Days;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Database;
using PumpMonitor.Storage.Days;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Storage.History;

public enum HistoryKind
{
    Frames,
    Minutes,
    Hours,
    Events,
}

/// <summary>Reads a station's stored messages, also while its service runs. It changes nothing.</summary>
public sealed class HistoryReader : IDisposable
{
    private readonly string path;
    private readonly Db db;

    public HistoryReader(DataFolder folder, string station)
    {
        path = folder.Database;
        if (!File.Exists(path))
        {
            throw NoDatabase();
        }

        db = Guarded(() => Db.ForReading(path));
        try
        {
            if (Guarded(() => Schema.Check(db, path, station, isSimulated: null)) == 0)
            {
                throw NoDatabase();
            }
        }
        catch
        {
            db.Dispose();
            throw;
        }
    }

    /// <summary>The JSON of each message from one time up to, but not at, another, in the order in which they were made.</summary>
    public IEnumerable<byte[]> Read(HistoryKind kind, DateTimeOffset from, DateTimeOffset to) => Rows(kind, from, to).SelectMany(row => row);

    /// <summary>One message of each stored batch. A batch is from one run, so together they have every key.</summary>
    public IEnumerable<byte[]> Samples(HistoryKind kind, DateTimeOffset from, DateTimeOffset to) => Rows(kind, from, to).SelectMany(row => row.Take(1));

    /// <summary>The number of the newest message; zero for none. Numbers count up in the order stored, whatever the clock does.</summary>
    public long LastId(HistoryKind kind) => Guarded(() => TableOf(kind).LastId(db));

    /// <summary>The messages after a number, from at most so many stored batches.</summary>
    public List<(long Id, byte[] Json)> After(HistoryKind kind, long id, int batches) => Guarded(() => TableOf(kind).After(db, id, batches));

    /// <summary>All the stored days, each in one part or several.</summary>
    public IEnumerable<DayTally> ReadDays() => ReadDays(DateOnly.MinValue, DateOnly.MaxValue).Select(row => row.Tally);

    public void Dispose() => db.Dispose();

    internal List<DayRow> ReadDays(DateOnly first, DateOnly last) => Guarded(() => DayTable.Read(db, first, last));

    private static BatchTable TableOf(HistoryKind kind) => new(kind.ToString().ToLowerInvariant());

    private static DateTimeOffset TimeOf(byte[] message)
    {
        Utf8JsonReader json = new(message);
        while (json.Read() && !(json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals("time"u8)))
        {
            // The time is among the first keys.
        }

        json.Read();
        return json.GetDateTimeOffset();
    }

    private InputException NoDatabase() =>
        new(new SourceLocation(path), "There is no database here. Has the station run? Add --simulate for a simulation's data, or give --data-dir.");

    private IEnumerable<IEnumerable<byte[]>> Rows(HistoryKind kind, DateTimeOffset from, DateTimeOffset to)
    {
        using IEnumerator<byte[]> rows = TableOf(kind).PackedRowsIn(db, from, to).GetEnumerator();
        while (Guarded(rows.MoveNext))
        {
            yield return Guarded(() => BatchTable.Unpack(rows.Current)).Where(message => TimeOf(message) is var time && time >= from && time < to);
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (Db.IsFailure(failure) && failure is not NewerDatabaseException)
        {
            throw new IOException($"{path} cannot be read: {failure.Message}", failure);
        }
    }
}
