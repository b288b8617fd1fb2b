namespace PumpMonitor.Lab.Statistics;

/// <summary>Measures of the middle and the scatter of some values.</summary>
public static class Spread
{
    private const double DeviationsPerMedian = 1.4826;

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>The standard deviation of values that scatter about zero.</summary>
    public static double RobustDeviation(IEnumerable<double> residuals) => DeviationsPerMedian * Median(residuals.Select(Math.Abs));

    /// <summary>The 95 % half-width of one value, from how those of each group differ; null when no group has two.</summary>
    /// <param name="fitted">How many other things have been fitted to them.</param>
    public static double? WithinGroups(IReadOnlyList<double[]> groups, int fitted = 0)
    {
        int freedom = groups.Sum(group => group.Length - 1) - fitted;
        IEnumerable<double> residuals = groups.SelectMany(group => group.Select(value => value - group.Average()));
        return freedom > 0 ? StudentT.Factor(freedom) * RootSumSquare(residuals) / Math.Sqrt(freedom) : null;
    }

    /// <summary>The root of the sum of squares, by which independent errors add.</summary>
    public static double RootSumSquare(IEnumerable<double> parts) => Math.Sqrt(parts.Sum(part => part * part));
}
