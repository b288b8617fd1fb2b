using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Analysis;

/// <summary>A polynomial through points, each weighted by its error bar, from which results are read with their uncertainty.</summary>
internal sealed class Fit
{
    private readonly Func<Row, double> x;
    private readonly Func<Row, double> y;
    private readonly int degree;
    private readonly double plainScatter;

    /// <param name="degree">0 for a weighted mean.</param>
    public Fit(IReadOnlyList<ReducedPoint> points, Func<Row, double> x, Func<Row, double> y, int degree)
    {
        Points = points;
        this.x = x;
        this.y = y;
        this.degree = degree;
        Xs = [.. points.Select(point => x(point.Values))];
        Ys = [.. points.Select(point => y(point.Values))];

        // The scatter about the curve sets a least error bar, so that a point whose repeats agree by luck cannot rule the fit.
        Polynomial plain = new(Xs, Ys, null, degree);
        double min = Math.Max(2 * Spread.RobustDeviation(Xs.Zip(Ys, (at, value) => value - plain.At(at))), (1e-9 * Ys.Max(Math.Abs)) + 1e-30);
        Weights = [.. points.Select(point => 1 / (Math.Pow(point.HalfWidth(row => y(row) - plain.At(x(row))), 2) + (min * min)))];
        Curve = new Polynomial(Xs, Ys, Weights, degree);
        plainScatter = StudentT.Factor(plain.Freedom) * plain.Deviation;
    }

    public IReadOnlyList<ReducedPoint> Points { get; }

    public double[] Xs { get; }

    public double[] Ys { get; }

    public double[] Weights { get; }

    public Polynomial Curve { get; }

    /// <summary>The weighted mean of y.</summary>
    public Estimate Mean => At(Curve.Centre);

    public Estimate At(double at) => Estimate.Of(Points, rows => Through(rows).At(at), Factor * Math.Sqrt(Curve.VarianceAt(at)));

    /// <summary>The 95 % half-width of one point's y, from how they all scatter. A small error bar does not prove a small scatter.</summary>
    public double ScatterOf(int point) => Math.Max(plainScatter, Factor / Math.Sqrt(Weights[point]));

    /// <summary>How far one point may lie from the true curve, at 95 %, by its error bars in x and y and by the scatter.</summary>
    public double HalfWidthOf(int point) => Estimate.Of([Points[point]], rows => y(rows[0]) - Curve.At(x(rows[0])), ScatterOf(point)).HalfWidth;

    /// <summary>How far a point lies above the curve of all the others, if chance does not explain that.</summary>
    /// <returns>Null too when they are too few to tell.</returns>
    public double? DepartureOf(int point, double chance)
    {
        int[] others = [.. Enumerable.Range(0, Xs.Length).Where(i => i != point)];
        if (others.Length < 5)
        {
            return null;
        }

        Polynomial curve = new(
            [.. others.Select(i => Xs[i])], [.. others.Select(i => Ys[i])], [.. others.Select(i => Weights[i])], Math.Min(degree, others.Length - 3));
        double distance = Ys[point] - curve.At(Xs[point]);
        return Math.Abs(distance) > StudentT.Factor(curve.Freedom, chance) * curve.Deviation * Math.Sqrt((1 / Weights[point]) + curve.VarianceAt(Xs[point]))
            ? distance
            : null;
    }

    /// <summary>Anything that can be read from the curve, such as its slope or its peak.</summary>
    public Estimate Of(Func<Polynomial, double> read)
    {
        double value = read(Curve);
        double disagreement = Spread.RootSumSquare(Weights.Select((weight, i) =>
            (read(new Polynomial(Xs, [.. Ys[..i], Ys[i] + (Reduction.Nudge * Factor / Math.Sqrt(weight)), .. Ys[(i + 1)..]], Weights, degree)) - value)
            / Reduction.Nudge));
        return Estimate.Of(Points, rows => read(Through(rows)), disagreement);
    }

    /// <summary>The curve between its first and last points, with its 95 % band.</summary>
    /// <param name="toPlot">Turns the fit's x into the plot's.</param>
    public Trace Band(string label, Func<double, double>? toPlot = null)
    {
        const int Steps = 24;
        IEnumerable<double> places = Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(Xs.Min(), Xs.Max(), (double)step / Steps));
        (double X, Estimate Y)[] along = [.. places.Select(at => (toPlot?.Invoke(at) ?? at, At(at)))];
        return new Trace(label, TraceKind.Fit, [.. along.Select(at => (at.X, at.Y.Value))]) { HalfWidths = [.. along.Select(at => at.Y.HalfWidth)] };
    }

    private double Factor => StudentT.Factor(Curve.Freedom) * Curve.Deviation;

    private Polynomial Through(Row[] rows) => new([.. rows.Select(x)], [.. rows.Select(y)], Weights, degree);
}
