using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Analysis;

/// <summary>A result in SI units, and the 95 % half-width that each independent cause gives it.</summary>
/// <param name="Value">NaN when only a bound is known.</param>
public sealed record Estimate(double Value, IReadOnlyList<(string Cause, double HalfWidth)> Budget)
{
    public const string Scatter = "scatter";

    public double HalfWidth => Spread.RootSumSquare(Budget.Select(part => part.HalfWidth));

    /// <summary>For an interval that is not the same on both sides.</summary>
    public (double Low, double High)? Bounds { get; init; }

    public double Low => Bounds?.Low ?? Value - HalfWidth;

    public double High => Bounds?.High ?? Value + HalfWidth;

    /// <summary>Follows every cause of error through a calculation on these points.</summary>
    /// <param name="disagreement">The half-width that the points' scatter about each other gives. It counts if it exceeds that of their own scatter.</param>
    internal static Estimate Of(IReadOnlyList<ReducedPoint> points, Func<Row[], double> calculate, double disagreement = 0)
    {
        Row[] rows = [.. points.Select(point => point.Values)];
        double value = calculate(rows);
        double Effect(Row[] nudged)
        {
            double effect = Math.Abs(calculate(nudged) - value) / Reduction.Nudge;
            return double.IsFinite(effect) ? effect : 0;
        }

        double ownScatter =
            Spread.RootSumSquare(points.SelectMany((point, i) => point.Jitters.Select(jitter => Effect([.. rows[..i], jitter, .. rows[(i + 1)..]]))));
        IEnumerable<(string, double)> causes = points[0].Shifts
            .Select((shift, index) => (shift.Cause, Effect: Effect([.. points.Select(point => point.Shifts[index].Values)])))
            .GroupBy(shift => shift.Cause, (cause, shapes) => (cause, shapes.Max(shape => shape.Effect)));
        return new Estimate(value, [(Scatter, Math.Max(ownScatter, disagreement)), .. causes]);
    }

    internal Estimate With(string cause, double halfWidth) => this with { Budget = [.. Budget, (cause, Math.Abs(halfWidth))] };

    /// <summary>Widens it by the whole of a distance that is known, and no matter of chance, so that it holds around the other value too.</summary>
    internal Estimate Reaching(string cause, double distance) => With(cause, Math.Sqrt(Math.Pow(HalfWidth + Math.Abs(distance), 2) - (HalfWidth * HalfWidth)));
}
