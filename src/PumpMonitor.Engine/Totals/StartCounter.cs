using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>Counts the changes from stopped to running. A pump found running at the first sample was not seen to start.</summary>
public sealed class StartCounter(Signal running) : Total(running)
{
    private readonly StartDetector detector = new();

    internal override void Add(Reading sample, SampleClock clock)
    {
        if (detector.Update(sample, clock))
        {
            Sum++;
        }
    }
}
