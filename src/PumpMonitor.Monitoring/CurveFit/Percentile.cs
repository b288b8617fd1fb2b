namespace PumpMonitor.Monitoring.CurveFit;

internal static class Percentile
{
    /// <summary>The least of the values that at least this part of them do not exceed. NaN when there are none.</summary>
    public static double Of(IEnumerable<double> values, double part)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : sorted[Math.Max(0, (int)Math.Ceiling(part * sorted.Length) - 1)];
    }

    public static double Median(IEnumerable<double> values) => Of(values, 0.5);
}
