namespace PumpMonitor.Lab.Readings;

public enum PointUse
{
    /// <summary>It counts unless it is suspect.</summary>
    Unmarked,

    /// <summary>It counts even if it is suspect.</summary>
    Kept,

    Dropped,
}

/// <summary>The readings at one setting of the bench, by channel, with their zeros taken off.</summary>
public sealed record Point(int Number, IReadOnlyDictionary<string, Average> Readings)
{
    public const int Max = 200;

    /// <summary>Null for a point from a table.</summary>
    public DateTimeOffset? Time { get; init; }

    public PointUse Use { get; init; }

    /// <summary>What was doubtful when it was taken.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];
}

/// <summary>What some channels read at rest.</summary>
public sealed record Zero(IReadOnlyDictionary<string, double> Offsets, DateTimeOffset? Time = null)
{
    /// <summary>Of its table; null in a session.</summary>
    public long? Line { get; init; }
}

/// <summary>Everything that was read in one experiment.</summary>
/// <param name="Source">The file that holds it.</param>
public sealed record BenchRecord(string Source, IReadOnlyList<Point> Points, IReadOnlyList<Zero> Zeros)
{
    /// <summary>Null unless it was a rehearsal.</summary>
    public int? SimulationSeed { get; init; }

    /// <summary>What its file holds that the results do not use, in whole sentences.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];
}
