using System.Text.Json;
using Microsoft.Data.Sqlite;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Storage.Database;

/// <param name="ShelfEnds">The station's running time at which the alarm's shelf ends.</param>
internal sealed record SavedAlarm(AlarmState State, TimeSpan ShelfEnds);

/// <summary>What one run leaves for the next.</summary>
/// <param name="Counters">Whole numbers by name: the running time, each cursor's position, and what was lost.</param>
/// <param name="Memory">What the engine's alarms and trackers remember, in the engine's own format; null for nothing.</param>
internal sealed record SavedState(
    IReadOnlyDictionary<string, long> Counters, IReadOnlyDictionary<string, SavedTotal> Totals, IReadOnlyList<SavedAlarm> Alarms, byte[]? Memory)
{
    public const string AgeCounter = "running_ms";

    public static SavedState Empty { get; } = new(new Dictionary<string, long>(), new Dictionary<string, SavedTotal>(), [], Memory: null);

    /// <exception cref="InvalidDataException">A row is not what was written.</exception>
    public static SavedState Read(Db db)
    {
        try
        {
            return new SavedState(ReadCounters(db), ReadTotals(db), db.Rows("SELECT id, state, shelf_ends FROM alarms", ReadAlarm), ReadMemory(db));
        }
        catch (Exception failure) when (IsMalformed(failure))
        {
            throw new InvalidDataException("A stored state is damaged.", failure);
        }
    }

    /// <summary>What reading a row or a JSON value of the wrong shape throws.</summary>
    public static bool IsMalformed(Exception failure) =>
        failure is KeyNotFoundException or InvalidOperationException or FormatException or InvalidCastException or ArgumentException or OverflowException;

    /// <summary>Rows that this state does not name stay as they are.</summary>
    public void Write(Db db)
    {
        foreach (var (name, value) in Counters)
        {
            db.Run("INSERT OR REPLACE INTO counters VALUES ($1, $2)", name, value);
        }

        foreach (var (name, total) in Totals)
        {
            object halfWidth = double.IsNaN(total.HalfWidth) ? DBNull.Value : total.HalfWidth;
            db.Run("INSERT OR REPLACE INTO totals VALUES ($1, $2, $3, $4)", name, total.Sum, halfWidth, total.Ceiling);
        }

        foreach (var (state, shelfEnds) in Alarms)
        {
            byte[] stateJson = FrameJson.Bytes(json => AlarmJson.WriteState(json, state, run: null));
            db.Run("INSERT OR REPLACE INTO alarms VALUES ($1, $2, $3)", state.Id, stateJson, (long)shelfEnds.TotalMilliseconds);
        }

        if (Memory is not null)
        {
            db.Run("INSERT OR REPLACE INTO memory VALUES (1, $1)", Memory);
        }
    }

    private static Dictionary<string, long> ReadCounters(Db db) =>
        db.Rows("SELECT name, value FROM counters", row => (row.GetString(0), row.GetInt64(1))).ToDictionary();

    private static Dictionary<string, SavedTotal> ReadTotals(Db db) =>
        db.Rows("SELECT name, sum, half_width, ceiling FROM totals", row => (row.GetString(0), ReadTotal(row))).ToDictionary();

    private static SavedTotal ReadTotal(SqliteDataReader row) =>
        new(Sum: row.GetDouble(1), HalfWidth: row.IsDBNull(2) ? double.NaN : row.GetDouble(2), Ceiling: row.GetDouble(3));

    private static SavedAlarm ReadAlarm(SqliteDataReader row)
    {
        using JsonDocument json = JsonDocument.Parse((byte[])row[1]);
        return new SavedAlarm(AlarmJson.ReadState(row.GetString(0), json.RootElement), TimeSpan.FromMilliseconds(row.GetInt64(2)));
    }

    // A database is read before it is migrated, and version 1 has no such table. The engine can do without its memory, so a wrong row is no error.
    private static byte[]? ReadMemory(Db db) =>
        Schema.HasTable(db, "memory") ? db.Rows("SELECT saved FROM memory", row => row[0] as byte[]).FirstOrDefault() : null;
}
