using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Instruments;

/// <summary>Keeps what a signal read a little while ago. A failing sensor often drifts just before it goes bad, so the very last reading would not do.</summary>
internal sealed class LastGoodValue(Signal signal, Signal kept, double min) : ITracker, IRemembers
{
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
        if (double.IsNaN(candidate) || candidateAge >= Age)
        {
            value = double.IsNaN(candidate) ? reading : candidate;
            candidate = reading;
            candidateAge = TimeSpan.Zero;
        }
    }
}
