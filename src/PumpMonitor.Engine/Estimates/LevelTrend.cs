namespace PumpMonitor.Engine.Estimates;

/// <summary>The slope of a level against time, by least squares in which old samples fade.</summary>
internal sealed class LevelTrend(TimeSpan memory)
{
    private const int MinSamples = 8;

    private double weight, meanTime, meanLevel, timeSpread, coSpread, levelSpread, lastTime;

    /// <summary>In m/s; NaN until there are enough samples.</summary>
    public double Slope => weight >= MinSamples && timeSpread > 0 ? coSpread / timeSpread : double.NaN;

    /// <summary>The slope's 95 % half-width: from the scatter, and from the sensor's error as if it all built up over this stretch.</summary>
    public double HalfWidth(double accuracy) => double.Hypot(
        2 * Math.Sqrt(Math.Max(0, levelSpread - (Slope * coSpread)) / (weight - 2) / timeSpread), accuracy / Math.Sqrt(12 * timeSpread / weight));

    public void Clear() => weight = timeSpread = coSpread = levelSpread = 0;

    public void Add(TimeSpan now, double level)
    {
        double time = now.TotalSeconds, kept = weight == 0 ? 0 : Math.Exp((lastTime - time) / memory.TotalSeconds);
        double later = time - meanTime, higher = level - meanLevel;
        (weight, lastTime) = ((kept * weight) + 1, time);
        (meanTime, meanLevel) = (meanTime + (later / weight), meanLevel + (higher / weight));
        timeSpread = (kept * timeSpread) + (later * (time - meanTime));
        coSpread = (kept * coSpread) + (later * (level - meanLevel));
        levelSpread = (kept * levelSpread) + (higher * (level - meanLevel));
    }
}
