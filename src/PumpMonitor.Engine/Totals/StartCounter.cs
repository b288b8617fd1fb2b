using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>Counts the changes from stopped to running. A pump found running at the first sample was not seen to start.</summary>
internal sealed class StartCounter(Signal running) : Total(running)
{
    private bool wasStopped;

    public override void Add(Reading sample, SampleClock clock)
    {
        if (sample.IsUsable)
        {
            Sum += wasStopped && sample.Value != 0 ? 1 : 0;
            wasStopped = sample.Value == 0;
        }
    }
}
