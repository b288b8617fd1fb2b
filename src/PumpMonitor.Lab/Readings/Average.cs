using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Readings;

/// <summary>What one channel read at one point.</summary>
/// <param name="Deviation">The standard deviation of its samples; zero for a single one.</param>
/// <param name="HalfWidth">Of the mean, at 95 %, from the scatter alone.</param>
public sealed record Average(double Mean, double Deviation = 0, int Samples = 1, double HalfWidth = 0)
{
    /// <summary>Of readings that are independent of each other, as typed ones are.</summary>
    public static Average OfRepeats(IReadOnlyList<double> values)
    {
        double mean = values[0] + values.Average(value => value - values[0]);
        if (values.Count == 1)
        {
            return new Average(mean);
        }

        double deviation = Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / (values.Count - 1));
        return new Average(mean, deviation, values.Count, StudentT.Factor(values.Count - 1) * deviation / Math.Sqrt(values.Count));
    }
}
