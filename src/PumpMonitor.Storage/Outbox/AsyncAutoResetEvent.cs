using System.Threading.Channels;

namespace PumpMonitor.Storage.Outbox;

/// <summary>Wakes one loop from any thread. If it is set while the loop is not waiting, the next wait ends at once.</summary>
public sealed class AsyncAutoResetEvent(TimeProvider time)
{
    private readonly Channel<bool> signal = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>Returns at once. The loop never runs on the caller's thread.</summary>
    public void Set() => signal.Writer.TryWrite(true);

    public void SetAfter(Task task) => _ = task.ContinueWith(_ => Set(), TaskScheduler.Default);

    /// <summary>Ends when the event is set, the time is up or the token is cancelled. It never throws.</summary>
    public async Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        using ITimer timer = time.CreateTimer(_ => Set(), null, timeout, Timeout.InfiniteTimeSpan);
        Task signalled = signal.Reader.ReadAsync(cancellation).AsTask();
        await signalled.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
