namespace PumpMonitor.Engine.Freezing;

/// <summary>How long something has lasted. Both measures count, so that neither a fast rate nor a few slow rows are enough alone.</summary>
internal readonly record struct Stretch(TimeSpan Time, long Samples)
{
    public Stretch Plus(TimeSpan step) => new(Time + step, Samples + 1);

    public bool Reaches(Stretch other) => Time >= other.Time && Samples >= other.Samples;
}
