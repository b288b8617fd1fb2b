using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Analysis;

/// <summary>
/// Finds points that the others contradict. The worst is set aside again and again before any is judged (Rosner's procedure),
/// since several bad points would otherwise hide each other in the scatter that they cause.
/// </summary>
internal static class Outliers
{
    private const double ChanceOfFalseAlarm = 0.01;
    private const double MinPart = 0.01;
    private const double MinPartAtEnd = 0.1;
    private const double ErrorBars = 1.5;
    private const int MinFreedom = 3;
    private const int MaxRemoved = 20;

    /// <param name="what">The name of y, which is positive.</param>
    /// <param name="degree">Of the curve that good points follow. A bent one says little of its end points, which then are not judged.</param>
    public static void Flag(IReadOnlyList<ReducedPoint> points, string what, Func<Row, double> x, Func<Row, double> y, int degree)
    {
        int max = Math.Min(MaxRemoved, Math.Min((points.Count - 1) / 2, points.Count - degree - 1 - MinFreedom));
        if (max < 1)
        {
            return;
        }

        Fit all = new(points, x, y, degree);
        Polynomial Through(IReadOnlyList<int> some) =>
            new([.. some.Select(i => all.Xs[i])], [.. some.Select(i => all.Ys[i])], [.. some.Select(i => all.Weights[i])], degree);

        // How far a point lies from the others' curve, if that is more than chance, its own scatter and the instruments explain.
        double? Excess(int point, List<int> others)
        {
            Polynomial curve = Through(others);
            double at = all.Xs[point];
            double distance = all.Ys[point] - curve.At(at);
            double chance = StudentT.Factor(curve.Freedom, ChanceOfFalseAlarm / points.Count) * curve.Deviation
                * Math.Sqrt((1 / all.Weights[point]) + curve.VarianceAt(at));
            bool isFar = Math.Abs(distance) > Math.Max(chance, MinPart * Math.Abs(curve.At(at)));
            if (!isFar)
            {
                return null;
            }

            // The first row is the point itself, and the rest are the others.
            double[] weights = [.. others.Select(i => all.Weights[i])];
            double Distance(Row[] rows) => y(rows[0]) - new Polynomial([.. rows[1..].Select(x)], [.. rows[1..].Select(y)], weights, degree).At(x(rows[0]));
            double errorBar = Estimate.Of([points[point], .. others.Select(i => points[i])], Distance).HalfWidth;
            return Math.Abs(distance) > ErrorBars * errorBar ? distance / Math.Abs(curve.At(at)) : null;
        }

        List<int> left = [.. Enumerable.Range(0, points.Count)];
        List<int> removed = [];
        int confirmed = 0;
        while (removed.Count < max && left.Where(i => degree < 2 || (all.Xs[i] > all.Xs.Min() && all.Xs[i] < all.Xs.Max())).ToArray() is [_, ..] candidates)
        {
            Polynomial curve = Through(left);
            int worst = candidates.MaxBy(i =>
                Math.Pow(all.Ys[i] - curve.At(all.Xs[i]), 2) / Math.Max(1e-9 / all.Weights[i], (1 / all.Weights[i]) - curve.VarianceAt(all.Xs[i])));
            left.Remove(worst);
            removed.Add(worst);
            confirmed = Excess(worst, left) is null ? confirmed : removed.Count;
        }

        left.AddRange(removed[confirmed..]);
        foreach (int point in removed[..confirmed])
        {
            if (Excess(point, left) is { } part)
            {
                points[point].Suspicion ??= Describe(what, part);
            }
        }
    }

    /// <summary>The same for a bent curve whose ends are results. It may truly leave a polynomial there, but not by a tenth of its height.</summary>
    public static void FlagWithEnds(IReadOnlyList<ReducedPoint> points, string what, Func<Row, double> x, Func<Row, double> y, int degree)
    {
        if (points.Count == 0)
        {
            return;
        }

        Fit all = new(points, x, y, degree);
        foreach (int end in (int[])[Array.IndexOf(all.Xs, all.Xs.Min()), Array.IndexOf(all.Xs, all.Xs.Max())])
        {
            if (all.DepartureOf(end, ChanceOfFalseAlarm) is { } distance && all.Ys[end] > distance
                && Math.Abs(distance) > MinPartAtEnd * all.Ys.Where((_, i) => i != end).Max())
            {
                all.Points[end].Suspicion ??= Describe(what, distance / (all.Ys[end] - distance));
            }
        }

        Flag([.. points.Where(point => point.Suspicion is null)], what, x, y, degree);
    }

    private static string Describe(string what, double part) =>
        $"its {what} is {Digits.Of(100 * Math.Abs(part), 2)} % {(part > 0 ? "above" : "below")} what the other points give";
}
