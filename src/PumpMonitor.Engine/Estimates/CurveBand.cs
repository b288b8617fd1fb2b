using PumpMonitor.Hydraulics;

namespace PumpMonitor.Engine.Estimates;

/// <summary>A pump's curve with its tolerance on either side, read backwards: from a head or a power to the flows that could give it.</summary>
internal sealed class CurveBand
{
    private const int Intervals = 96;

    private readonly double[] low = new double[Intervals + 1], middle = new double[Intervals + 1], high = new double[Intervals + 1];
    private readonly double step;

    // Within each, none of the three lines turns, so it can be searched by halving.
    private readonly (int From, int To)[] stretches;

    /// <param name="resistance">What is measured is the curve less this × flow².</param>
    public CurveBand(Curve curve, double end, double tolerance, double resistance = 0)
    {
        step = end / Intervals;
        for (int i = 0; i <= Intervals; i++)
        {
            // Beyond its points a curve may level off, or bend twice as much.
            double flow = i * step, value = curve.At(flow), doubt = (tolerance * Math.Abs(value)) + Math.Abs(value - curve.HeldAt(flow));
            middle[i] = value - (resistance * flow * flow);
            (low[i], high[i]) = (middle[i] - doubt, middle[i] + doubt);
        }

        int[] ends = [0, .. Enumerable.Range(1, Intervals - 1).Where(Turns), Intervals];
        stretches = [.. ends.Zip(ends.Skip(1))];
    }

    public double End => Intervals * step;

    /// <returns>
    /// The highest flow at which the curve itself has this value, or else comes nearest, and at how many flows it has it.
    /// Least and most bound the flows within tolerance, and are NaN when there is none.
    /// </returns>
    public (double Flow, int Roots, double Min, double Max) FlowsAt(double value)
    {
        double root = double.NaN, min = double.NaN, max = double.NaN;
        int roots = 0, nearest = 0;
        void Include(double at) => (min, max) = (double.MinNumber(min, at), double.MaxNumber(max, at));

        // The flows within tolerance end where an edge of the band has the value, or at an end of the band.
        Include(low[0] <= value && value <= high[0] ? 0 : double.NaN);
        Include(low[^1] <= value && value <= high[^1] ? Intervals : double.NaN);
        foreach (var (from, to) in stretches)
        {
            (root, roots) = Crossing(middle, from, to, value) is >= 0 and var at ? (at, roots + 1) : (root, roots);
            Include(Crossing(low, from, to, value));
            Include(Crossing(high, from, to, value));
            nearest = Math.Abs(middle[to] - value) < Math.Abs(middle[nearest] - value) ? to : nearest;
        }

        return (step * (roots > 0 ? root : nearest), roots, step * min, step * max);
    }

    private static double Crossing(double[] line, int from, int to, double value)
    {
        bool startsAbove = line[from] > value;
        if (startsAbove == line[to] > value)
        {
            return double.NaN;
        }

        while (to - from > 1)
        {
            int half = (from + to) / 2;
            (from, to) = startsAbove == line[half] > value ? (half, to) : (from, half);
        }

        return from + ((value - line[from]) / (line[to] - line[from]));
    }

    private bool Turns(int i) => Array.Exists([low, middle, high], line => line[i] > line[i - 1] != line[i + 1] > line[i]);
}
