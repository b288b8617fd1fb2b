using System.IO.Compression;

namespace PumpMonitor.Storage.Database;

/// <summary>One JSON message and the time that it is about.</summary>
internal readonly record struct Line(byte[] Json, DateTimeOffset Time);

/// <summary>
/// Numbered messages, stored as rows of gzipped JSON Lines. They are kept as they were published, so history outlives any change of
/// the station file, and one commit writes few pages.
/// </summary>
internal sealed record BatchTable(string Name)
{
    private const int MaxLinesInRow = 100;

    public static BatchTable Frames { get; } = new("frames");

    public static BatchTable Events { get; } = new("events");

    public static BatchTable Minutes { get; } = new("minutes");

    public static BatchTable Hours { get; } = new("hours");

    /// <summary>Zero when the table is empty.</summary>
    public long LastId(Db db) => db.Number($"SELECT max(last_id) FROM {Name}");

    public void Append(Db db, long afterId, IEnumerable<Line> lines, TimeSpan age)
    {
        long lastId = afterId;
        foreach (Line[] row in lines.Chunk(MaxLinesInRow))
        {
            lastId += row.Length;
            db.Run(
                $"INSERT INTO {Name} VALUES ($1, $2, $3, $4, $5, $6)",
                lastId,
                row.Length,
                row.Min(line => line.Time).ToUnixTimeMilliseconds(),
                row.Max(line => line.Time).ToUnixTimeMilliseconds(),
                (long)age.TotalMilliseconds,
                Pack(row));
        }
    }

    /// <summary>The messages after an id, from at most so many rows.</summary>
    public List<(long Id, byte[] Json)> After(Db db, long id, int rows)
    {
        List<(long FirstId, byte[] Packed)> batches = db.Rows(
            $"SELECT last_id - count + 1, lines FROM {Name} WHERE last_id > $1 ORDER BY last_id LIMIT $2",
            row => (row.GetInt64(0), (byte[])row[1]),
            id,
            rows);
        return
        [
            .. batches
                .SelectMany(batch => Unpack(batch.Packed).Select((json, index) => (Id: batch.FirstId + index, Json: json)))
                .Where(line => line.Id > id),
        ];
    }

    /// <summary>The rows that may hold a time in the range, in the order stored. Each query is short, so that the service can go on checkpointing.</summary>
    public IEnumerable<byte[]> PackedRowsIn(Db db, DateTimeOffset from, DateTimeOffset to)
    {
        object[] range = [from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds()];
        var (first, last) = db.Rows(
            $"SELECT coalesce(min(last_id), 1), coalesce(max(last_id), 0) FROM {Name} INDEXED BY {Name}_by_time WHERE latest >= $1 AND earliest <= $2",
            row => (row.GetInt64(0), row.GetInt64(1)),
            range)[0];
        string page =
            $"SELECT last_id, lines FROM {Name} NOT INDEXED WHERE latest >= $1 AND earliest <= $2 AND last_id BETWEEN $3 AND $4 ORDER BY last_id LIMIT 100";
        while (db.Rows(page, row => (Id: row.GetInt64(0), Packed: (byte[])row[1]), [.. range, first, last]) is [.., var end] rows)
        {
            first = end.Id + 1;
            foreach (var (_, packed) in rows)
            {
                yield return packed;
            }
        }
    }

    /// <summary>Deletes the oldest rows, among those up to an id and an age.</summary>
    /// <returns>The last id deleted, and the number of messages; zeros for none.</returns>
    public (long LastId, long Count) DeleteOldest(Db db, int rows, long upToId = long.MaxValue, long upToAge = long.MaxValue)
    {
        var (lastId, count) = db.Rows(
            "SELECT coalesce(max(last_id), 0), coalesce(sum(count), 0) "
            + $"FROM (SELECT last_id, count, age FROM {Name} ORDER BY last_id LIMIT $1) "
            + "WHERE last_id <= $2 AND age <= $3",
            row => (row.GetInt64(0), row.GetInt64(1)),
            rows,
            upToId,
            upToAge)[0];
        if (count > 0)
        {
            db.Run($"DELETE FROM {Name} WHERE last_id <= $1", lastId);
        }

        return (lastId, count);
    }

    /// <exception cref="InvalidDataException">The checksum is wrong.</exception>
    public static List<byte[]> Unpack(byte[] packed)
    {
        using MemoryStream text = new();
        using (GZipStream unzip = new(new MemoryStream(packed), CompressionMode.Decompress))
        {
            unzip.CopyTo(text);
        }

        ReadOnlySpan<byte> all = text.GetBuffer().AsSpan(0, (int)text.Length);
        if (all is not [.., (byte)'\n'])
        {
            throw new InvalidDataException("A stored batch is cut short.");
        }

        List<byte[]> lines = [];
        foreach (Range line in all[..^1].Split((byte)'\n'))
        {
            lines.Add(all[line].ToArray());
        }

        return lines;
    }

    private static byte[] Pack(Line[] lines)
    {
        using MemoryStream packed = new();
        using (GZipStream zip = new(packed, CompressionLevel.Optimal))
        {
            foreach (Line line in lines)
            {
                zip.Write(line.Json);
                zip.Write("\n"u8);
            }
        }

        return packed.ToArray();
    }
}
