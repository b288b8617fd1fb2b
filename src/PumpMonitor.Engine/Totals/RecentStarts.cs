using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>Counts a pump's starts within the last hour.</summary>
internal sealed class RecentStarts(Signal running, Signal count) : ITracker
{
    /// <summary>It counts no further.</summary>
    public const int Max = 1000;

    private readonly Queue<TimeSpan> starts = new(32);
    private bool wasStopped;

    public IEnumerable<Signal> Inputs => [running];

    public IEnumerable<Signal> Outputs => [count];

    public void Update(Reading[] signals, SampleClock clock)
    {
        Reading state = signals[running.Index];
        if (state.IsUsable && wasStopped && state.Value != 0)
        {
            starts.Enqueue(clock.Now);
        }

        while (starts.Count > Max || (starts.TryPeek(out TimeSpan oldest) && clock.Now - oldest >= TimeSpan.FromHours(1)))
        {
            starts.Dequeue();
        }

        wasStopped = state.IsUsable ? PumpMotion.IsStopped(state) : wasStopped;
        signals[count.Index] = starts.Count;
    }
}
