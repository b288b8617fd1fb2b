namespace PumpMonitor.Engine.Frames;

/// <summary>One sensor's samples since the last frame, and the one reading that stands for them.</summary>
internal sealed class SampleWindow(int expectedSamples, bool isContact)
{
    // Three standard deviations of normal noise, in median absolute deviations.
    private const double OutlierDistance = 3 * 1.4826;

    private double[] numbers = new double[expectedSamples];
    private double[] scratch = new double[expectedSamples];
    private int usable;
    private int bad;
    private int uncertain;
    private Reading lastBad = Reading.Bad("no sample yet");
    private Reading lastUncertain;

    /// <summary>One for each sensor, with room for the samples of this time.</summary>
    public static SampleWindow[] For(Station station, TimeSpan interval) =>
        [.. station.Sensors.Select(sensor => new SampleWindow((int)(interval / station.Sampling.Period) + 2, sensor.Measurand == Measurand.Contact))];

    public void Add(Reading sample)
    {
        if (!sample.IsUsable)
        {
            (bad, lastBad) = (bad + 1, sample);
            return;
        }

        if (usable == numbers.Length)
        {
            Array.Resize(ref numbers, 2 * usable);
            scratch = new double[numbers.Length];
        }

        numbers[usable++] = sample.Value;
        if (sample.Status == Status.Uncertain)
        {
            (uncertain, lastUncertain) = (uncertain + 1, sample);
        }
    }

    /// <summary>The mean without outliers (a Hampel filter), with the quality of most samples. It empties the window.</summary>
    public Reading Take()
    {
        Span<double> samples = numbers.AsSpan(0, usable);
        Reading result = usable == 0 || bad > usable
            ? lastBad
            : ((Reading)(usable == 1 ? samples[0] : isContact ? Majority(samples) : MeanWithoutOutliers(samples)))
                .UncertainIf(2 * uncertain >= usable, lastUncertain.Reason!, lastUncertain.Reasons);
        usable = bad = uncertain = 0;
        return result;
    }

    private static double Majority(Span<double> states) => (2 * states.Count(1.0)).CompareTo(states.Length) switch
    {
        0 => states[^1],
        var sign => sign > 0 ? 1 : 0,
    };

    private static double Median(Span<double> values)
    {
        // Under Native AOT, a plain Sort() allocates.
        values.Sort(static (a, b) => a.CompareTo(b));
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    private double MeanWithoutOutliers(Span<double> samples)
    {
        double median = Median(samples);
        Span<double> distances = scratch.AsSpan(0, samples.Length);
        for (int i = 0; i < samples.Length; i++)
        {
            distances[i] = Math.Abs(samples[i] - median);
        }

        double limit = OutlierDistance * Median(distances), sum = 0;
        int kept = 0;
        foreach (double sample in samples)
        {
            (sum, kept) = Math.Abs(sample - median) <= limit ? (sum + (sample - median), kept + 1) : (sum, kept);
        }

        return median + (sum / kept);
    }
}
