using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Readings;

/// <summary>
/// One channel's latest samples, and whether they are steady. They are judged and averaged as ten consecutive blocks,
/// since neighbouring samples of a surging flow are alike and would promise a better mean than they give.
/// </summary>
public sealed class SteadyWindow(Channel channel, int length)
{
    public const int Blocks = 10;

    // A change this small does no harm, however plainly it shows.
    private const double HarmlessPartOfReading = 0.002;
    private const double HarmlessPartOfAccuracy = 0.1;
    private const double MaxBadPart = 0.1;

    private readonly Queue<Reading> samples = [];

    public Channel Channel => channel;

    public bool IsFull => samples.Count >= length;

    /// <summary>Why it has no value; null while at least nine samples in ten have one.</summary>
    public string? Fault
    {
        get
        {
            if (samples.Count == 0)
            {
                return "no reading yet";
            }

            int bad = samples.Count(sample => !sample.IsUsable);
            return bad > MaxBadPart * samples.Count ? samples.Last(sample => !sample.IsUsable).Reason : null;
        }
    }

    public string? UncertainReason => samples.LastOrDefault(sample => sample.Status == Status.Uncertain).Reason;

    /// <summary>It neither drifts nor jumps by more than its own noise explains.</summary>
    public bool IsSteady
    {
        get
        {
            if (!IsFull || Fault is not null)
            {
                return false;
            }

            double[] numbers = Numbers(samples);
            double[] means = BlockMeans(numbers);
            double middle = Spread.Median(means);
            double harmless = Math.Max(HarmlessPartOfReading * Math.Abs(middle), HarmlessPartOfAccuracy * (channel.Accuracy?.At(middle) ?? 0));
            Polynomial line = new([.. means.Select((_, block) => (double)block)], means, null, 1);
            double drift = Math.Abs(line.At(means.Length) - line.At(0));
            double chanceDrift = 3 * line.Deviation * means.Length * Math.Sqrt(12 / (Math.Pow(means.Length, 3) - means.Length));

            // Ten blocks may agree by luck, but are never quieter than their samples allow.
            double noise = Math.Max(NoiseOf(means), NoiseOf(numbers) * Math.Sqrt((double)means.Length / numbers.Length));
            return drift <= Math.Max(harmless, chanceDrift) && means.Max(mean => Math.Abs(mean - middle)) <= Math.Max(harmless, 5 * noise);
        }
    }

    public void Add(Reading sample)
    {
        samples.Enqueue(sample);
        if (samples.Count > length)
        {
            samples.Dequeue();
        }
    }

    public void Clear() => samples.Clear();

    /// <summary>The mean of the last fifth of the window, for a live view; null when that has no value.</summary>
    public double? Latest() => Numbers(samples.TakeLast(Math.Max(1, length / 5))) is [_, ..] numbers ? numbers.Average() : null;

    /// <summary>Null when it has a <see cref="Fault"/>.</summary>
    public Average? Take() => Fault is null && Numbers(samples) is var numbers
        ? Average.OfRepeats(numbers) with { HalfWidth = Average.OfRepeats(BlockMeans(numbers)).HalfWidth }
        : null;

    private static double[] Numbers(IEnumerable<Reading> readings) => [.. readings.Where(sample => sample.IsUsable).Select(sample => sample.Value)];

    // Differences of neighbours measure it even across a jump.
    private static double NoiseOf(double[] values) => Spread.RobustDeviation(values.Zip(values[1..], (a, b) => b - a)) / Math.Sqrt(2);

    private static double[] BlockMeans(double[] numbers)
    {
        int blocks = Math.Min(Blocks, numbers.Length);
        return [.. Enumerable.Range(0, blocks).Select(block => numbers[(block * numbers.Length / blocks)..((block + 1) * numbers.Length / blocks)].Average())];
    }
}
