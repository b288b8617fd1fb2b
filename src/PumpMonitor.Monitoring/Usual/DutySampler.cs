namespace PumpMonitor.Monitoring.Usual;

/// <summary>How a pump runs at one moment, taken to full speed by the affinity laws. What its station cannot tell is NaN.</summary>
/// <param name="Speed">Relative; 1 for a pump with no drive.</param>
/// <param name="Load">Its power or its current.</param>
/// <param name="Suction">The head at its suction gauge, less the source's level if that is measured. It is not scaled.</param>
internal readonly record struct DutySample(double Speed, double Load, double Head, double Flow, double Suction)
{
    public static DutySample Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    public DutySample Plus(DutySample other) =>
        new(Speed + other.Speed, Load + other.Load, Head + other.Head, Flow + other.Flow, Suction + other.Suction);

    public DutySample Over(double count) => new(Speed / count, Load / count, Head / count, Flow / count, Suction / count);
}

/// <summary>Turns a run's samples into duties that are fit to be learned: the median of three short means, at a steady speed. No glitch gets through.</summary>
internal sealed class DutySampler
{
    private const double MaxSpeedChange = 0.03;
    private static readonly TimeSpan BlockLength = TimeSpan.FromSeconds(5);

    private DutySample sum;
    private int count;
    private TimeSpan blockTime;
    private DutySample previous = DutySample.Unknown;
    private DutySample beforePrevious = DutySample.Unknown;

    public void Reset()
    {
        StartBlock();
        previous = DutySample.Unknown;
        beforePrevious = DutySample.Unknown;
    }

    /// <returns>Null unless this sample completes a duty.</returns>
    public DutySample? Add(DutySample sample, TimeSpan interval)
    {
        sum = sum.Plus(sample);
        count++;
        blockTime += interval;
        if (blockTime < BlockLength)
        {
            return null;
        }

        DutySample a = beforePrevious;
        DutySample b = previous;
        DutySample c = sum.Over(count);
        beforePrevious = b;
        previous = c;
        StartBlock();

        bool isSteady = Math.Abs(a.Speed - b.Speed) + Math.Abs(b.Speed - c.Speed) <= MaxSpeedChange;
        if (!isSteady)
        {
            return null;
        }

        return new DutySample(
            b.Speed,
            Statistics.Median(a.Load, b.Load, c.Load),
            Statistics.Median(a.Head, b.Head, c.Head),
            Statistics.Median(a.Flow, b.Flow, c.Flow),
            Statistics.Median(a.Suction, b.Suction, c.Suction));
    }

    private void StartBlock()
    {
        sum = default;
        count = 0;
        blockTime = TimeSpan.Zero;
    }
}
