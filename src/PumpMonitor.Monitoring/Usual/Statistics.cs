namespace PumpMonitor.Monitoring.Usual;

/// <summary>Figures of a few numbers, with no allocation.</summary>
internal static class Statistics
{
    /// <summary>NaN when there are none. It sorts the values.</summary>
    public static double Median(Span<double> values)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        // Under Native AOT, a plain Sort() allocates.
        values.Sort(static (a, b) => a.CompareTo(b));
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    /// <summary>NaN when any of them is.</summary>
    public static double Median(double a, double b, double c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    /// <summary>Zero for fewer than two values.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> values)
    {
        double sum = 0;
        double squares = 0;
        foreach (double value in values)
        {
            sum += value - values[0];
            squares += (value - values[0]) * (value - values[0]);
        }

        return values.Length < 2 ? 0 : Math.Sqrt(Math.Max(0, squares - (sum * sum / values.Length)) / (values.Length - 1));
    }
}
