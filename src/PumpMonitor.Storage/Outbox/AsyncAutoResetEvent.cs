using System.Threading.Channels;

namespace PumpMonitor.Storage.Outbox;

/// <summary>Wakes a loop from any thread. A ring while it is awake ends its next sleep.</summary>
public sealed class AsyncAutoResetEvent(TimeProvider time)
{
    private readonly Channel<bool> rings = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Set() => rings.Writer.TryWrite(true);

    public void SetAfter(Task task) => _ = task.ContinueWith(_ => Set(), TaskScheduler.Default);

    /// <summary>Returns, and does not throw, when told to finish.</summary>
    public async Task WaitAsync(TimeSpan atMost, CancellationToken finish)
    {
        using ITimer timer = time.CreateTimer(_ => Set(), null, atMost, Timeout.InfiniteTimeSpan);
        await ((Task)rings.Reader.ReadAsync(finish).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
