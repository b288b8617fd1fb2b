namespace PumpMonitor.Hydraulics;

/// <summary>
/// A shape-preserving cubic (PCHIP) through points: it never overshoots them, so its peaks lie on points.
/// Beyond the first and last point it continues straight, on the slope it has there.
/// </summary>
public sealed class Curve
{
    private readonly double[] xs;
    private readonly double[] ys;
    private readonly double[] slopes;
    private readonly (double Square, double Cube)[] cubics;
    private readonly double slopeAfterLast;

    /// <summary>A curve through at least two points, given in any order, no two at the same x.</summary>
    public Curve(IEnumerable<(double X, double Y)> points)
        : this(points, maxSlopeAfterLast: double.PositiveInfinity)
    {
    }

    private Curve(IEnumerable<(double X, double Y)> points, double maxSlopeAfterLast)
    {
        ArgumentNullException.ThrowIfNull(points);
        (double X, double Y)[] sorted = [.. points.OrderBy(point => point.X)];
        xs = [.. sorted.Select(point => Guard.Finite(point.X, nameof(points)))];
        ys = [.. sorted.Select(point => Guard.Finite(point.Y, nameof(points)))];
        if (xs.Length < 2 || xs.Distinct().Count() < xs.Length)
        {
            throw new ArgumentException("A curve needs at least two points, each at an x of its own.", nameof(points));
        }

        Points = sorted.AsReadOnly();
        slopes = [.. Enumerable.Range(0, xs.Length).Select(SlopeAtPoint)];
        cubics = [.. Enumerable.Range(0, xs.Length - 1).Select(CubicOver)];
        slopeAfterLast = Math.Min(slopes[^1], maxSlopeAfterLast);
    }

    /// <summary>The points, in order of x.</summary>
    public IReadOnlyList<(double X, double Y)> Points { get; }

    /// <summary>The x of the first point.</summary>
    public double FirstX => xs[0];

    /// <summary>The x of the last point.</summary>
    public double LastX => xs[^1];

    /// <summary>Whether <paramref name="x"/> lies within the points, give or take rounding.</summary>
    public bool Covers(double x) => Math.Abs(Guard.Finite(x) - Math.Clamp(x, FirstX, LastX)) <= 1e-9 * (LastX - FirstX);

    /// <summary>The curve's value, continuing on the end slope beyond the points.</summary>
    public double At(double x)
    {
        if (Guard.Finite(x) <= FirstX)
        {
            return ys[0] + (slopes[0] * (x - FirstX));
        }

        if (x >= LastX)
        {
            return ys[^1] + (slopeAfterLast * (x - LastX));
        }

        int i = IntervalOf(x);
        double along = x - xs[i], t = along / Width(i);
        return ys[i] + (along * (slopes[i] + (t * (cubics[i].Square + (t * cubics[i].Cube)))));
    }

    /// <summary>The curve's value, holding the end value beyond the points.</summary>
    public double HeldAt(double x) => At(Math.Clamp(Guard.Finite(x), FirstX, LastX));

    /// <summary>The same curve, but level after its last point if it would rise there.</summary>
    internal Curve NeverRisingAfterLast() => slopeAfterLast > 0 ? new Curve(Points, maxSlopeAfterLast: 0) : this;

    // Several times faster than Array.BinarySearch, whose comparer is not inlined.
    private int IntervalOf(double x)
    {
        int low = 0;
        for (int high = xs.Length - 1; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = xs[middle] <= x ? (middle, high) : (low, middle);
        }

        return low;
    }

    private (double Square, double Cube) CubicOver(int i) =>
        ((3 * Secant(i)) - (2 * slopes[i]) - slopes[i + 1], slopes[i] + slopes[i + 1] - (2 * Secant(i)));

    private double Width(int interval) => xs[interval + 1] - xs[interval];

    private double Secant(int interval) => (ys[interval + 1] - ys[interval]) / Width(interval);

    private double SlopeAtPoint(int i)
    {
        int last = xs.Length - 1;
        if (last == 1)
        {
            return Secant(0);
        }

        if (i == 0 || i == last)
        {
            return i == 0 ? EndSlope(0, 1) : EndSlope(last - 1, last - 2);
        }

        // Fritsch and Butland's weighted harmonic mean; level at a peak or a plateau.
        double before = Secant(i - 1), after = Secant(i);
        double weightBefore = (2 * Width(i)) + Width(i - 1), weightAfter = Width(i) + (2 * Width(i - 1));
        return before * after > 0 ? (weightBefore + weightAfter) / ((weightBefore / before) + (weightAfter / after)) : 0;
    }

    private double EndSlope(int outer, int inner)
    {
        double secant = Secant(outer);
        double slope = secant + (Width(outer) * (secant - Secant(inner)) / (Width(outer) + Width(inner)));
        return slope * secant <= 0 ? 0 : Math.Abs(slope) > 3 * Math.Abs(secant) ? 3 * secant : slope;
    }
}
