using Microsoft.Data.Sqlite;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Storage.Database;

/// <summary>The station's database file: opened for writing where the disk allows, for reading where it does not, and set aside when corrupt.</summary>
internal sealed class DatabaseFile(DataFolder folder, string station, bool isSimulated, long logBytes) : IDisposable
{
    private Db? connection;
    private bool isWritable;

    /// <summary>Throws when the disk will not say, since a database that is out of reach is not a missing one.</summary>
    public bool Exists()
    {
        try
        {
            return new FileInfo(folder.Database).Length > 0;
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    /// <summary>Looks before anything is written, so that a newer database stays untouched.</summary>
    /// <returns>Null while it has no tables.</returns>
    public Db? OpenForReading()
    {
        if (connection is null && Exists())
        {
            Db db = Db.ForReading(folder.Database);
            try
            {
                connection = Schema.Check(db, folder.Database, station, isSimulated) > 0 ? db : null;
            }
            finally
            {
                if (connection is null)
                {
                    db.Dispose();
                }
            }
        }

        return connection;
    }

    public Db OpenForWriting()
    {
        if (!isWritable)
        {
            Dispose();
            Directory.CreateDirectory(folder.Path);
            Db db = new(folder.Database, SqliteOpenMode.ReadWriteCreate);
            try
            {
                Schema.Prepare(db, folder.Database, station, isSimulated, logBytes);
            }
            catch
            {
                db.Dispose();
                throw;
            }

            connection = db;
            isWritable = true;
        }

        return connection!;
    }

    /// <returns>Its new name.</returns>
    public string SetAside(DateTimeOffset now)
    {
        Dispose();
        string aside = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => $"{folder.Database}.corrupt-{now:yyyyMMdd-HHmmss}-{number}")
            .First(name => !File.Exists(name));

        // The log goes first, or a crash between the two would leave it to be applied to a new database.
        string[] suffixes = ["-wal", "-shm", ""];
        foreach (string suffix in suffixes.Where(suffix => File.Exists(folder.Database + suffix)))
        {
            File.Move(folder.Database + suffix, aside + suffix);
        }

        return aside;
    }

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
        isWritable = false;
    }
}
