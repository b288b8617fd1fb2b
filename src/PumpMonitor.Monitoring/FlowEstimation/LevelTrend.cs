namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>The slope of a level against time, by least squares in which old samples fade.</summary>
/// <param name="memory">The time in which a sample's weight falls to 1/e.</param>
internal sealed class LevelTrend(TimeSpan memory)
{
    private const int MinSamples = 8;

    private double weight;
    private double lastTime;
    private double meanTime;
    private double meanLevel;

    // Weighted sums of the squares and the products of the deviations from those means.
    private double timeSquares;
    private double levelSquares;
    private double products;

    /// <summary>In m/s; NaN until there are enough samples.</summary>
    public double Slope => weight >= MinSamples && timeSquares > 0 ? products / timeSquares : double.NaN;

    /// <summary>The slope's 95 % half-width: from the scatter, and from the sensor's error as if it all built up over this stretch.</summary>
    public double HalfWidth(double accuracy)
    {
        double residualSquares = Math.Max(0, levelSquares - (Slope * products));
        double fromScatter = 2 * Math.Sqrt(residualSquares / (weight - 2) / timeSquares);

        // Evenly spaced times have a variance of a twelfth of their span squared.
        double span = Math.Sqrt(12 * timeSquares / weight);
        return double.Hypot(fromScatter, accuracy / span);
    }

    public void Clear()
    {
        weight = 0;
        timeSquares = 0;
        levelSquares = 0;
        products = 0;
    }

    public void Add(TimeSpan now, double level)
    {
        double time = now.TotalSeconds;
        double kept = weight == 0 ? 0 : Math.Exp((lastTime - time) / memory.TotalSeconds);
        double timeDeviation = time - meanTime;
        double levelDeviation = level - meanLevel;
        weight = (kept * weight) + 1;
        lastTime = time;
        meanTime += timeDeviation / weight;
        meanLevel += levelDeviation / weight;
        timeSquares = (kept * timeSquares) + (timeDeviation * (time - meanTime));
        levelSquares = (kept * levelSquares) + (levelDeviation * (level - meanLevel));
        products = (kept * products) + (timeDeviation * (level - meanLevel));
    }
}
