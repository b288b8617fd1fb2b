using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Instruments;

/// <summary>
/// Keeps what a signal read when it last held still. The very last reading would not do: a failing sensor often drifts or jumps
/// just before it goes bad, and a drive's last speed is that of its run-down.
/// </summary>
internal sealed class LastGoodValue(Signal signal, Signal kept, double usual, double min) : ITracker, IRemembers
{
    // A signal holds still if it moves by less than this part of its size each second. The slowest ramp of a drive is faster.
    private const double MaxRate = 0.003;

    private static readonly TimeSpan Age = TimeSpan.FromSeconds(10);

    private double candidate = double.NaN;
    private double value = double.NaN;
    private TimeSpan candidateAge;

    public IEnumerable<Signal> Inputs => [signal];

    public IEnumerable<Signal> Outputs => [kept];

    public void Update(SignalValues signals, SampleClock clock)
    {
        double reading = signals[signal].Value;
        if (reading >= min)
        {
            Follow(reading, clock.SinceLast);
        }
        else if (reading < min)
        {
            candidate = double.NaN;
        }

        if (!double.IsNaN(value))
        {
            signals[kept] = value;
        }
    }

    public void Save(SavedMemory memory) => memory.SetNumber("value", value);

    public void Restore(SavedMemory memory) => value = memory.GetNumber("value") ?? value;

    private void Follow(double reading, TimeSpan interval)
    {
        candidateAge += interval;
        if (!double.IsNaN(candidate) && candidateAge < Age)
        {
            return;
        }

        double size = Math.Max(Math.Abs(usual), Math.Abs(reading));
        if (Math.Abs(reading - candidate) <= MaxRate * size * candidateAge.TotalSeconds)
        {
            value = candidate;
        }

        candidate = reading;
        candidateAge = TimeSpan.Zero;
    }
}
