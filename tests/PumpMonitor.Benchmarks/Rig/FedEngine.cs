using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring;

namespace PumpMonitor.Benchmarks.Rig;

/// <summary>An engine with nothing round it, on readings with a little noise, so that no result could be kept from the sample before.</summary>
internal sealed class FedEngine
{
    private readonly StationMonitor engine;
    private readonly TimeSpan period;
    private readonly Reading[][] readings;
    private long count;

    /// <param name="duty">In the sensors' own units and order.</param>
    public FedEngine(Station station, double[] duty)
    {
        Random noise = new(1);
        (engine, period) = (new StationMonitor(station, station.Sampling.Period), station.Sampling.Period);
        SamplesPerFrame = (int)Math.Round(station.Sampling.PublishEvery / period);
        Reading[] Noisy() => [.. station.Sensors.Zip(duty, (sensor, value) => (Reading)sensor.Unit.ToSi(value * (0.999 + (0.002 * noise.NextDouble()))))];
        readings = [.. Enumerable.Range(0, 997).Select(_ => Noisy())];
    }

    public int SamplesPerFrame { get; }

    public Reading[] LastReadings => readings[count % readings.Length];

    public void Sample(int times)
    {
        for (int i = 0; i < times; i++)
        {
            TimeSpan now = ++count * period;
            engine.Sample(now, DateTimeOffset.UnixEpoch + now, LastReadings);
        }
    }

    public Frame FrameAfter(int samples)
    {
        Sample(samples);
        return engine.TakeFrame();
    }
}
