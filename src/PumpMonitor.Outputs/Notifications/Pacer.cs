using PumpMonitor.Outputs.Notifications.Channels;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>Says when a channel may send, so that it stays within the limits of every service, and backs off from one that fails.</summary>
internal sealed class Pacer(TimeSpan restedAt)
{
    // The tightest limits are ntfy's: one request in 5 s, and 250 a day on its public server. A burst and the steady rate add up to less.
    private const int Burst = 20;
    private static readonly TimeSpan SteadyInterval = TimeSpan.FromMinutes(7);
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    // What was refused may be fixed at the server, with no word to the station.
    private static readonly TimeSpan WaitAfterRefusal = TimeSpan.FromHours(1);

    private TimeSpan backOff = LeastInterval;
    private TimeSpan notBefore;
    private TimeSpan refusedUntil;

    /// <summary>When the whole burst is free again.</summary>
    public TimeSpan RestedAt { get; private set; } = restedAt;

    /// <param name="isUrgent">A critical alarm that has just raised waits only for the server.</param>
    public bool MaySend(TimeSpan now, bool isUrgent) =>
        now >= notBefore && (isUrgent || (now >= refusedUntil && RestedAt - now <= (Burst - 1) * SteadyInterval));

    public void Record(Delivery delivery, TimeSpan now)
    {
        refusedUntil = delivery.Status == DeliveryStatus.Refused ? now + WaitAfterRefusal : TimeSpan.Zero;
        if (delivery.Status == DeliveryStatus.Sent)
        {
            backOff = LeastInterval;
            notBefore = now + LeastInterval;

            // Urgent messages must not run up a debt that keeps the others waiting for longer than one interval.
            RestedAt = now + Clamp(RestedAt - now + SteadyInterval, SteadyInterval, Burst * SteadyInterval);
            return;
        }

        notBefore = now + Clamp(delivery.RetryAfter, backOff, LongestRetryAfter);
        backOff = Clamp(2 * backOff, LeastInterval, LongestBackOff);
    }

    private static TimeSpan Clamp(TimeSpan value, TimeSpan min, TimeSpan max) => TimeSpan.FromTicks(Math.Clamp(value.Ticks, min.Ticks, max.Ticks));
}
