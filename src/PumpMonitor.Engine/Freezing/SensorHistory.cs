using System.Numerics;

namespace PumpMonitor.Engine.Freezing;

/// <summary>How one sensor's reading has behaved: how long it has held its value, and whether it was noisy before.</summary>
internal sealed class SensorHistory(Sensor sensor)
{
    // A change is noise when it turns back by more than this many of the sensor's smallest steps. A coarse register that flickers does not.
    private const double StepsOfNoise = 2.5;

    // Of the last 32 changes. Random noise turns back in two of three, and a ramp or a slow swing hardly ever.
    private const int NoisyChangesToBeLively = 8;

    // Within this part of its largest reading, a value may be the sensor's offset at zero.
    private const double PartThatIsZero = 0.1;
    private const double AccuraciesThatAreZero = 2;

    // As a part of the span. A transmitter that is driven past an end holds still there.
    private const double EndOfRange = 0.02;

    // A move must be far beyond both the sensor's error and its wander.
    private const double AccuraciesOfAMove = 5;
    private const double PartThatIsAMove = 0.05;

    private double lastChange;
    private double smallestChange = double.PositiveInfinity;
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;
    private TimeSpan? shortestHold;

    // One bit for each of the last changes since it was at rest.
    private uint noisyChanges;

    /// <summary>A value that has held for this long is at rest. The signals that changed with it have had time to settle too.</summary>
    public static Stretch Rest { get; } = new(TimeSpan.FromSeconds(20), Samples: 5);

    public Sensor Sensor => sensor;

    /// <summary>Its last usable value; NaN before the first.</summary>
    public double Value { get; private set; } = double.NaN;

    /// <summary>Whether this sample's reading is usable.</summary>
    public bool IsUsable { get; private set; }

    /// <summary>How long it has held exactly this value.</summary>
    public Stretch Held { get; private set; }

    public bool IsAtRest => Held.Reaches(Rest);

    /// <summary>It ends as soon as the value changes.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>Whether it was noisy right up to the value that it holds.</summary>
    public bool WasLively => BitOperations.PopCount(noisyChanges) >= NoisyChangesToBeLively;

    /// <summary>The shortest time in which it has been seen to change twice. A source that is read seldom cannot follow sooner.</summary>
    public TimeSpan UpdatePeriod => shortestHold ?? TimeSpan.Zero;

    public bool IsZero => Math.Abs(Value) <= Math.Max(PartThatIsZero * Largest, AccuraciesThatAreZero * Accuracy);

    public bool IsAtEndOfRange => sensor.Range is { } range && range.FractionAt(Value) is <= EndOfRange or >= 1 - EndOfRange;

    /// <summary>Whether it has never read beyond this value. It may then be clipped there, by a range that the station file does not give.</summary>
    public bool IsAtExtreme => Value <= lowest || Value >= highest;

    private double Largest => Math.Max(Math.Abs(lowest), Math.Abs(highest));

    private double Accuracy => sensor.Accuracy?.At(Value) ?? 0;

    public void Add(Reading reading, TimeSpan step)
    {
        IsUsable = reading.IsUsable;
        if (!IsUsable)
        {
            return;
        }

        if (reading.Value == Value)
        {
            Held = Held.Plus(step);
            return;
        }

        if (!double.IsNaN(Value))
        {
            AddChange(reading.Value - Value, step);
        }

        Value = reading.Value;
        lowest = Math.Min(lowest, Value);
        highest = Math.Max(highest, Value);
        Held = default;
        IsFrozen = false;
    }

    public bool HasMovedFrom(double earlier) =>
        IsUsable && Math.Abs(Value - earlier) > Math.Max(AccuraciesOfAMove * Accuracy, PartThatIsAMove * Largest);

    public void ForgetNoise() => noisyChanges = 0;

    private void AddChange(double change, TimeSpan step)
    {
        // Nobody saw when the first value began, and a gap has no length.
        TimeSpan hold = Held.Time + step;
        if (lastChange != 0 && step > TimeSpan.Zero && hold < (shortestHold ?? TimeSpan.MaxValue))
        {
            shortestHold = hold;
        }

        if (IsAtRest)
        {
            ForgetNoise();
        }

        smallestChange = Math.Min(smallestChange, Math.Abs(change));
        bool isNoise = change * lastChange < 0 && Math.Abs(change) > StepsOfNoise * smallestChange;
        noisyChanges = (noisyChanges << 1) | (isNoise ? 1u : 0u);
        lastChange = change;
    }
}
