using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>Counts the changes from stopped to running. A pump found running at the first sample was not seen to start.</summary>
public sealed class StartCounter(Signal running) : Total(running)
{
    private bool wasStopped;

    internal override void Add(Reading sample, SampleClock clock)
    {
        if (wasStopped && sample.IsOn)
        {
            Sum++;
        }

        if (sample.IsUsable)
        {
            wasStopped = sample.IsOff;
        }
    }
}
