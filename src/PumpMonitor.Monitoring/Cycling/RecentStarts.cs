using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>Counts a pump's starts within the last hour.</summary>
internal sealed class RecentStarts(Signal running, Signal count) : ITracker, IRemembers
{
    /// <summary>It counts no further.</summary>
    public const int MaxCount = 1000;

    private static readonly TimeSpan Window = TimeSpan.FromHours(1);

    private readonly StartDetector detector = new();
    private Queue<TimeSpan> starts = new(32);

    public IEnumerable<Signal> Inputs => [running];

    public IEnumerable<Signal> Outputs => [count];

    public void Update(SignalValues signals, SampleClock clock)
    {
        if (detector.Update(signals[running], clock))
        {
            starts.Enqueue(clock.Now);
        }

        while (starts.Count > MaxCount || (starts.TryPeek(out TimeSpan oldest) && clock.Now - oldest >= Window))
        {
            starts.Dequeue();
        }

        signals[count] = starts.Count;
    }

    public void Save(SavedMemory memory) => memory.SetMoments("starts", starts);

    public void Restore(SavedMemory memory) => starts = new Queue<TimeSpan>(memory.GetMoments("starts").Concat(starts).Order());
}
