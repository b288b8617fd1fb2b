namespace PumpMonitor.Lab.Report;

/// <summary>A plot's scale: a range that holds some values, with round ticks.</summary>
internal sealed class Axis
{
    private const double Margin = 0.05;

    private readonly bool isLog;
    private readonly double low, high, start, end;

    /// <param name="start">Where on the picture its low end is.</param>
    public Axis(IEnumerable<double> values, bool isLog, double start, double end)
    {
        (this.isLog, this.start, this.end) = (isLog, start, end);
        double[] all = [.. values.Select(Stretch).Where(double.IsFinite).DefaultIfEmpty(0)];
        double min = all.Min(), max = all.Max();
        double width = Math.Max(max - min, isLog ? 0.05 : min == 0 && max == 0 ? 1 : 0.01 * Math.Max(Math.Abs(min), Math.Abs(max)));
        double middle = (min + max) / 2;
        (low, high) = (!isLog && min == 0 && max > 0 ? 0 : middle - ((0.5 + Margin) * width), middle + ((0.5 + Margin) * width));
    }

    public IEnumerable<(double At, string Label)> Ticks
    {
        get
        {
            double[] ticks = isLog && high - low > 0.7 ? Decades() : Even(isLog ? Math.Pow(10, low) : low, isLog ? Math.Pow(10, high) : high);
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

    private double[] Decades()
    {
        double[] factors = high - low > 4 ? [1] : high - low > 2.5 ? [1, 3] : high - low > 1.3 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 6, 8];
        return [.. Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            .SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power)))
            .Where(tick => Stretch(tick) >= low && Stretch(tick) <= high)];
    }
}
