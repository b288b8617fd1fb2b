using PumpMonitor.Lab.Readings;

namespace PumpMonitor.Lab.Analysis;

public enum PointStatus
{
    Used,

    /// <summary>It is implausible or disagrees with the others, and is left out until someone keeps it.</summary>
    Suspect,

    /// <summary>Suspect, but someone has said that it counts.</summary>
    Kept,

    Dropped,

    /// <summary>Nothing can be worked out from its readings.</summary>
    Unusable,
}

/// <summary>A point with what follows from it, and how each cause of error would move that.</summary>
public sealed class ReducedPoint(Point point, Row values)
{
    public Point Point => point;

    public Row Values => values;

    public string? Failure { get; init; }

    public string? Suspicion { get; internal set; }

    public IReadOnlyList<string> Remarks { get; init; } = [];

    public PointStatus Status => (point.Use, Failure, Suspicion) switch
    {
        (PointUse.Dropped, _, _) => PointStatus.Dropped,
        (_, not null, _) => PointStatus.Unusable,
        (_, _, null) => PointStatus.Used,
        (PointUse.Kept, _, _) => PointStatus.Kept,
        _ => PointStatus.Suspect,
    };

    public string StatusText => Status switch
    {
        PointStatus.Used => "used",
        PointStatus.Suspect => "suspect",
        PointStatus.Kept => "kept",
        PointStatus.Dropped => "dropped",
        _ => "unusable",
    };

    /// <summary>Its number, with its status unless that is the usual one.</summary>
    public string Name => Status == PointStatus.Used ? $"{point.Number}" : $"{point.Number} {StatusText}";

    /// <summary>All that a reader should know of it.</summary>
    public IReadOnlyList<string> Notes => [.. new[] { Failure, Suspicion }.OfType<string>(), .. Remarks];

    internal Readout? Readout { get; init; }

    /// <summary>Its values with one instrument or size wrong. Every usable point has the same causes in the same order.</summary>
    internal IReadOnlyList<(string Cause, Row Values)> Shifts { get; init; } = [];

    /// <summary>Its values with one reading moved by its own scatter.</summary>
    internal IReadOnlyList<Row> Jitters { get; init; } = [];

    public double this[Column column] => values[column];

    /// <summary>Its 95 % error bar, of scatter and accuracy together; zero when neither is known.</summary>
    public double HalfWidth(Column column) => HalfWidth(row => row[column]);

    /// <summary>Whether a value lies beyond these bounds by more than its error bar, which may excuse a factor of two at most.</summary>
    internal bool IsOutside(Column column, double min, double max)
    {
        double value = this[column];
        bool isBeyond = value < min || value > max;
        return isBeyond && (value + Math.Min(HalfWidth(column), value) < min || value - Math.Min(HalfWidth(column), value / 2) > max);
    }

    internal double HalfWidth(Func<Row, double> quantity) => Estimate.Of([this], rows => quantity(rows[0])).HalfWidth;
}
