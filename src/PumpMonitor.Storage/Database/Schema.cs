using PumpMonitor.Stations.Text;

namespace PumpMonitor.Storage.Database;

/// <summary>The database is from a later release. It is left untouched.</summary>
internal sealed class NewerDatabaseException(string path) : IOException($"{path} is from a newer PumpMonitor, and is left untouched");

/// <summary>The database's tables. Its version is SQLite's user_version: the number of migrations that it has had.</summary>
internal static class Schema
{
    private const int LogFrameHeaderBytes = 24;

    // A released migration never changes. Add a new one.
    private static readonly string[] Migrations =
    [
        $"""
        CREATE TABLE owner (station TEXT NOT NULL, simulated INTEGER NOT NULL);
        CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE totals (name TEXT PRIMARY KEY, sum REAL NOT NULL, half_width REAL, ceiling REAL NOT NULL) WITHOUT ROWID;
        CREATE TABLE alarms (id TEXT PRIMARY KEY, state BLOB NOT NULL, shelf_ends INTEGER NOT NULL) WITHOUT ROWID;
        {Batches("frames")} {Batches("events")} {Batches("minutes")} {Batches("hours")}
        """,
        "CREATE TABLE memory (id INTEGER PRIMARY KEY CHECK (id = 1), saved BLOB NOT NULL);",
        "CREATE TABLE days (id TEXT NOT NULL UNIQUE, day INTEGER NOT NULL, saved BLOB NOT NULL); CREATE INDEX days_by_day ON days (day);",
    ];

    public static bool HasTable(Db db, string name) => db.Number("SELECT count(*) FROM sqlite_schema WHERE type = 'table' AND name = $1", name) > 0;

    /// <param name="isSimulated">Null to accept both real and simulated data.</param>
    /// <returns>The database's version; zero while it has no tables.</returns>
    /// <exception cref="InputException">It holds another station's data, or simulated data for a real run, or the reverse.</exception>
    public static int Check(Db db, string path, string station, bool? isSimulated)
    {
        long version = db.Number("PRAGMA user_version");
        if (version > Migrations.Length)
        {
            throw new NewerDatabaseException(path);
        }

        if (version == 0)
        {
            return 0;
        }

        foreach (var (owner, holdsSimulated) in db.Rows("SELECT station, simulated FROM owner", row => (row.GetString(0), row.GetBoolean(1))))
        {
            if (owner != station)
            {
                throw OtherData(path, $"the data of the station {Words.Quote(owner)}");
            }

            if (isSimulated is not null && holdsSimulated != isSimulated)
            {
                throw OtherData(path, holdsSimulated ? "simulated data" : "real data");
            }
        }

        return (int)version;
    }

    /// <summary>Sets a connection up for writing, and applies the migrations that the database lacks.</summary>
    public static void Prepare(Db db, string path, string station, bool isSimulated, long logBytes)
    {
        int version = Check(db, path, station, isSimulated);

        // A commit changes a few bytes in each of many pages and writes them whole, so the smallest pages spare the card most.
        if (version == 0)
        {
            db.Run("PRAGMA page_size = 512; PRAGMA auto_vacuum = INCREMENTAL;");
        }

        // FULL makes a commit survive a power cut, and not only a crash.
        db.Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -512;");
        db.Run($"PRAGMA wal_autocheckpoint = {logBytes / (db.PageBytes + LogFrameHeaderBytes)}; PRAGMA journal_size_limit = {logBytes};");
        for (; version < Migrations.Length; version++)
        {
            db.InTransaction(() =>
            {
                db.Run($"{Migrations[version]} PRAGMA user_version = {version + 1};");
                db.Run("INSERT INTO owner SELECT $1, $2 WHERE NOT EXISTS (SELECT * FROM owner)", station, isSimulated);
            });
        }
    }

    private static InputException OtherData(string path, string holds) =>
        new(new SourceLocation(path), $"This database holds {holds}, which must not be mixed with this run's. Give another folder with --data-dir.");

    // Times are the wall clock's, in milliseconds since 1970. Age is the station's running time, in milliseconds, when the row was stored.
    private static string Batches(string table) => $"""
        CREATE TABLE {table} (last_id INTEGER PRIMARY KEY, count INTEGER NOT NULL, earliest INTEGER NOT NULL, latest INTEGER NOT NULL, age INTEGER NOT NULL, lines BLOB NOT NULL);
        CREATE INDEX {table}_by_time ON {table} (latest, earliest);
        """;
}
