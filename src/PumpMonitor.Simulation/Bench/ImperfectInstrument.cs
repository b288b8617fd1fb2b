using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>An instrument that is as wrong as its accuracy allows, in its zero and in its span, and that averaging cannot improve.</summary>
public sealed class ImperfectInstrument
{
    // A bench's flow is rougher than a steady plant's.
    private const double Noise = 2;
    private const double LagSeconds = 0.8;
    private const double PartByEye = 0.4;
    private const double BeyondRange = 0.02;

    private readonly SeededRandom random;
    private readonly Accuracy accuracy;
    private readonly Instrument? sensor;
    private readonly double offset;
    private readonly double gain;
    private double? lagging;

    /// <param name="fullScale">The greatest value that it will meet.</param>
    /// <param name="wired">Null when a person reads it.</param>
    public ImperfectInstrument(Accuracy? accuracy, double fullScale, Sensor? wired, SeededRandom random)
    {
        this.random = new SeededRandom(random.NextSeed());
        this.accuracy = accuracy ?? default;
        sensor = wired is null ? null : new Instrument(wired, random.NextSeed());
        offset = random.Within(this.accuracy.Fixed / Math.Sqrt(2));
        gain = random.Within(this.accuracy.OfReading + (fullScale > 0 ? this.accuracy.Fixed / Math.Sqrt(2) / fullScale : 0));
    }

    /// <summary>What a person reads, who never gets quite the same twice. Only an empty bucket is read exactly.</summary>
    public double ByEye(double truth) => truth == 0 ? 0 : Wrong(truth) + random.Within(PartByEye * accuracy.At(truth));

    /// <summary>A wired sensor's next sample. It takes a moment to follow a change.</summary>
    public Reading Sample(double truth, TimeSpan step)
    {
        lagging = double.Lerp(truth, lagging ?? truth, Math.Exp(-step.TotalSeconds / LagSeconds));
        sensor!.Sense(Wrong(lagging.Value), Noise);
        return sensor.Sensor.Range is { } range && Math.Abs(sensor.Value - range.At(0.5)) > ((0.5 + BeyondRange) * range.Span) + accuracy.Fixed
            ? Reading.Bad("beyond its range")
            : sensor.Value;
    }

    private double Wrong(double truth) => (truth * (1 + gain)) + offset;
}
