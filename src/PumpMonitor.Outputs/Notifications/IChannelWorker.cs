namespace PumpMonitor.Outputs.Notifications;

/// <summary>Serves one channel of a running station.</summary>
internal interface IChannelWorker
{
    /// <summary>Does what is due now, with at most one attempt to send.</summary>
    /// <param name="elapsed">The monotonic time since the worker was made.</param>
    Task StepAsync(TimeSpan elapsed, CancellationToken cancellation);
}
