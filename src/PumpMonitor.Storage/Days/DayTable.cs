using Microsoft.Data.Sqlite;
using PumpMonitor.Engine.Days;
using PumpMonitor.Storage.Database;

namespace PumpMonitor.Storage.Days;

/// <summary>A part of a day, as a row of the database.</summary>
/// <param name="Id">Names the run and its segment, so that writing the row again replaces it, and nothing is counted twice.</param>
internal sealed record DayRow(string Id, DayTally Tally);

/// <summary>The stored days. A row that is damaged is left alone and left out, so its day shows as partly watched.</summary>
internal static class DayTable
{
    public static List<DayRow> Read(Db db, DateOnly first, DateOnly last)
    {
        // A database is read before it is migrated, and the first two versions have no such table.
        if (!Schema.HasTable(db, "days"))
        {
            return [];
        }

        List<DayRow?> rows = db.Rows("SELECT id, saved FROM days WHERE day BETWEEN $1 AND $2 ORDER BY day, id", ReadRow, first.DayNumber, last.DayNumber);
        return [.. rows.OfType<DayRow>()];
    }

    /// <summary>What can still be read of a corrupt database's days. The table is read from each end, up to the damage.</summary>
    public static List<DayRow> Salvage(string path)
    {
        Dictionary<string, DayRow> found = [];
        string[] queries = ["SELECT id, saved FROM days ORDER BY rowid", "SELECT id, saved FROM days ORDER BY rowid DESC"];
        foreach (string query in queries)
        {
            try
            {
                using Db db = Db.ForReading(path);
                db.Rows(query, reader => ReadRow(reader) is { } row && found.TryAdd(row.Id, row));
            }
            catch (Exception failure) when (Db.IsFailure(failure))
            {
                // The rows before the damage have been kept.
            }
        }

        return [.. found.Values];
    }

    // An update that leaves the date alone rewrites no page of the indexes.
    public static void Write(Db db, DayRow row)
    {
        object[] values = [row.Id, row.Tally.Day.Date.DayNumber, DayTallyFormat.Write(row.Tally)];
        if (db.Run("UPDATE days SET saved = $3 WHERE id = $1 AND day = $2", values) == 0)
        {
            db.Run("INSERT OR REPLACE INTO days VALUES ($1, $2, $3)", values);
        }
    }

    /// <summary>Merges each date's rows into one, so that many restarts or an unsynchronised clock take no more room.</summary>
    /// <param name="inUse">The ids of the rows that may be written again. They are left as they are.</param>
    public static void Compact(Db db, IReadOnlySet<string> inUse)
    {
        List<DayRow?> shared = db.Rows("SELECT id, saved FROM days WHERE day IN (SELECT day FROM days GROUP BY day HAVING count(*) > 1)", ReadRow);
        var byDate = shared.OfType<DayRow>().Where(row => !inUse.Contains(row.Id)).GroupBy(row => row.Tally.Day.Date);
        foreach (IGrouping<DateOnly, DayRow> rows in byDate.Where(rows => rows.Count() > 1))
        {
            foreach (DayRow row in rows.Skip(1))
            {
                db.Run("DELETE FROM days WHERE id = $1", row.Id);
            }

            Write(db, rows.First() with { Tally = DayTally.MergeByDate(rows.Select(row => row.Tally)).Single() });
        }
    }

    public static void Rename(Db db, string oldPart, string newPart)
    {
        foreach (DayRow row in Read(db, DateOnly.MinValue, DateOnly.MaxValue))
        {
            if (row.Tally.Rename(oldPart, newPart))
            {
                Write(db, row);
            }
        }
    }

    /// <summary>The room that the days take, with half a page for each row's index entries and slack.</summary>
    public static long Bytes(Db db) => db.Number("SELECT sum(length(saved) + $1) FROM days", db.PageBytes / 2);

    private static DayRow? ReadRow(SqliteDataReader row) =>
        row[0] is string id && row[1] is byte[] saved && DayTallyFormat.Read(saved) is { } tally ? new DayRow(id, tally) : null;
}
