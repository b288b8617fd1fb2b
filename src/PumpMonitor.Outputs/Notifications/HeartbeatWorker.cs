using PumpMonitor.Engine;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>Sends a heartbeat right after a sample, whenever one is due. A late heartbeat would lie, so one that fails is not kept.</summary>
internal sealed class HeartbeatWorker(TimeSpan every, IChannel channel, ChannelHealth health, ILiveStation live) : IChannelWorker
{
    // One lost call must not make the watcher raise its alarm. Healthchecks takes five calls a minute.
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(15);

    private static readonly Notification Beat = new(NotificationKind.Test, Urgency.Information, title: "", text: "");

    private long samplesSeen;
    private TimeSpan dueAt;

    public async Task StepAsync(TimeSpan elapsed, CancellationToken cancellation)
    {
        if (live.SampleCount != samplesSeen && elapsed >= dueAt)
        {
            Delivery delivery = await channel.SendAsync(Beat, cancellation);
            health.Record(delivery, elapsed);
            TimeSpan retry = delivery.RetryAfter > RetryEvery ? delivery.RetryAfter : RetryEvery;
            dueAt = elapsed + (delivery.Status == DeliveryStatus.Failed && retry < every ? retry : every);
        }

        samplesSeen = live.SampleCount;
    }
}
