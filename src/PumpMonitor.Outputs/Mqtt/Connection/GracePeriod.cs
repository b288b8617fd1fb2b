namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>A token that is cancelled some time after the order to stop, so that a connection can send its last messages first.</summary>
internal sealed class GracePeriod : IDisposable
{
    /// <summary>The time that every output has to finish.</summary>
    public static readonly TimeSpan Full = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source;
    private readonly CancellationTokenRegistration registration;

    public GracePeriod(TimeSpan length, TimeProvider time, CancellationToken stopping)
    {
        source = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        registration = stopping.Register(() => source.CancelAfter(length));
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        registration.Dispose();
        source.Dispose();
    }
}
