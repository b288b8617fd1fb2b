using PumpMonitor.Hydraulics;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>The flows at which a curve could give a value.</summary>
/// <param name="Flow">The highest flow at which the curve itself has the value, or else the one at which it comes nearest.</param>
/// <param name="Crossings">At how many flows the curve itself has it.</param>
/// <param name="Min">With <paramref name="Max"/>, the bounds of the flows within tolerance. Both are NaN when there is none.</param>
internal readonly record struct BandMatch(double Flow, int Crossings, double Min, double Max);

/// <summary>A pump's curve with its tolerance on either side, read backwards: from a head or a power to the flows that could give it.</summary>
internal sealed class CurveBand
{
    private const int Intervals = 96;

    private readonly double[] low = new double[Intervals + 1];
    private readonly double[] middle = new double[Intervals + 1];
    private readonly double[] high = new double[Intervals + 1];
    private readonly double flowStep;

    // Within each stretch none of the three lines turns, so it can be searched by halving.
    private readonly (int From, int To)[] stretches;

    /// <param name="resistance">What is measured is the curve less this × flow².</param>
    public CurveBand(Curve curve, double endFlow, double tolerance, double resistance)
    {
        flowStep = endFlow / Intervals;
        for (int i = 0; i <= Intervals; i++)
        {
            double flow = i * flowStep;
            double value = curve.At(flow);

            // Beyond its points a curve may level off, or bend twice as much.
            double halfWidth = (tolerance * Math.Abs(value)) + Math.Abs(value - curve.HeldAt(flow));
            middle[i] = value - (resistance * flow * flow);
            low[i] = middle[i] - halfWidth;
            high[i] = middle[i] + halfWidth;
        }

        int[] ends = [0, .. Enumerable.Range(1, Intervals - 1).Where(DoesAnyLineTurnAt), Intervals];
        stretches = [.. ends.Zip(ends.Skip(1))];
    }

    public double EndFlow => Intervals * flowStep;

    public BandMatch Match(double value) => Match(value, minValue: value, maxValue: value);

    /// <summary>For a value that is itself in doubt, and may lie anywhere from <paramref name="minValue"/> to <paramref name="maxValue"/>.</summary>
    public BandMatch Match(double value, double minValue, double maxValue)
    {
        // Positions are counted in steps of flow. The flows within tolerance end where an edge of the band leaves those values, or at an end of the band.
        double min = double.NaN;
        double max = double.NaN;
        void Include(double position)
        {
            min = double.MinNumber(min, position);
            max = double.MaxNumber(max, position);
        }

        Include(OverlapsAt(0, minValue, maxValue) ? 0 : double.NaN);
        Include(OverlapsAt(Intervals, minValue, maxValue) ? Intervals : double.NaN);
        double lastCrossing = double.NaN;
        int crossings = 0;
        int nearest = 0;
        foreach (var (from, to) in stretches)
        {
            Include(Crossing(low, from, to, maxValue));
            Include(Crossing(high, from, to, minValue));
            double crossing = Crossing(middle, from, to, value);
            if (!double.IsNaN(crossing))
            {
                lastCrossing = crossing;
                crossings++;
            }

            if (Math.Abs(middle[to] - value) < Math.Abs(middle[nearest] - value))
            {
                nearest = to;
            }
        }

        return new BandMatch(flowStep * (crossings > 0 ? lastCrossing : nearest), crossings, flowStep * min, flowStep * max);
    }

    /// <returns>The position at which the line has the value; NaN when it does not have it in this stretch.</returns>
    private static double Crossing(double[] line, int from, int to, double value)
    {
        bool startsAbove = line[from] > value;
        if (startsAbove == (line[to] > value))
        {
            return double.NaN;
        }

        while (to - from > 1)
        {
            int half = (from + to) / 2;
            if (startsAbove == (line[half] > value))
            {
                from = half;
            }
            else
            {
                to = half;
            }
        }

        return from + ((value - line[from]) / (line[to] - line[from]));
    }

    private bool OverlapsAt(int position, double minValue, double maxValue) => low[position] <= maxValue && minValue <= high[position];

    private bool DoesAnyLineTurnAt(int i) => Array.Exists([low, middle, high], line => (line[i] > line[i - 1]) != (line[i + 1] > line[i]));
}
