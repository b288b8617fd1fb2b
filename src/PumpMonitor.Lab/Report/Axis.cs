namespace PumpMonitor.Lab.Report;

/// <summary>A plot's scale: a range that holds some values, with round ticks.</summary>
internal sealed class Axis
{
    private const double Margin = 0.05;

    private readonly bool isLog;
    private readonly double low;
    private readonly double high;
    private readonly double start;
    private readonly double end;

    /// <param name="start">Where on the picture its low end is.</param>
    public Axis(IEnumerable<double> values, bool isLog, double start, double end)
    {
        this.isLog = isLog;
        this.start = start;
        this.end = end;
        double[] all = [.. values.Select(Stretch).Where(double.IsFinite).DefaultIfEmpty(0)];
        double min = all.Min();
        double max = all.Max();
        double width = Math.Max(max - min, MinWidth(min, max));
        double middle = (min + max) / 2;
        bool startsAtZero = !isLog && min == 0 && max > 0;
        low = startsAtZero ? 0 : middle - ((0.5 + Margin) * width);
        high = middle + ((0.5 + Margin) * width);
    }

    public IEnumerable<(double At, string Label)> Ticks
    {
        get
        {
            double[] ticks = isLog && high - low > 0.7 ? Decades() : Even(Unstretch(low), Unstretch(high));
            return ticks.Select(tick => (Place(tick), Label(tick)));
        }
    }

    /// <summary>Where on the picture a value lies. What is far outside is brought near, to be clipped.</summary>
    public double Place(double value) => double.Lerp(start, end, isLog && value <= 0 ? -1 : Math.Clamp((Stretch(value) - low) / (high - low), -10, 10));

    private static double[] Even(double min, double max)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 7)));
        double step = decade * ((double[])[1, 2, 5, 10]).First(factor => factor * decade >= (max - min) / 7.001);
        double first = Math.Ceiling((min / step) - 1e-9);
        return [.. Enumerable.Range(0, 9).Select(i => (first + i) * step).Where(tick => tick <= max)];
    }

    private static string Label(double tick) => Math.Abs(tick) >= 1e4 && Math.Abs(tick) < 1e9 && Math.Abs(tick - Math.Round(tick)) < 1e-6
        ? tick.ToString("N0").Replace(',', '\u202f')
        : Digits.Plain(tick).Replace('-', '−');

    private double Stretch(double value) => isLog ? Math.Log10(value) : value;

    private double Unstretch(double value) => isLog ? Math.Pow(10, value) : value;

    // Values that are all alike still need an axis of some length.
    private double MinWidth(double min, double max)
    {
        if (isLog)
        {
            return 0.05;
        }

        return min == 0 && max == 0 ? 1 : 0.01 * Math.Max(Math.Abs(min), Math.Abs(max));
    }

    private double[] Decades()
    {
        double[] factors = (high - low) switch
        {
            > 4 => [1],
            > 2.5 => [1, 3],
            > 1.3 => [1, 2, 5],
            _ => [1, 1.5, 2, 3, 4, 6, 8],
        };
        return
        [
            .. Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
                .SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power)))
                .Where(tick => Stretch(tick) >= low && Stretch(tick) <= high),
        ];
    }
}
