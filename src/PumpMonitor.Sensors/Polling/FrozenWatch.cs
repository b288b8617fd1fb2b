namespace PumpMonitor.Sensors.Polling;

/// <summary>Finds a sensor whose raw value has not moved for its <c>frozen_after</c>.</summary>
internal sealed class FrozenWatch(TimeSpan after, TimeProvider time)
{
    // A slow sampling rate can meet the same value a few times by chance.
    private const int MinRepeats = 20;

    private readonly Reading frozen = Reading.Bad($"frozen: its signal has not changed in {after.TotalSeconds:0} s", QualityReasons.Frozen);
    private double last = double.NaN;
    private long changedAt;
    private long repeats;

    public Sample Evaluate(Sample sample)
    {
        // A saturated loop is still, and has its own reason.
        double value = double.IsNaN(sample.Raw) ? sample.Reading.Value : sample.Raw;
        if (value != last || sample.Reading.Status != Status.Good)
        {
            last = value;
            changedAt = time.GetTimestamp();
            repeats = 0;
        }

        return ++repeats > MinRepeats && time.GetElapsedTime(changedAt) >= after ? sample with { Reading = frozen } : sample;
    }
}
