using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>Tells one channel of the station's alarms. An event leaves the outbox only after the channel's own file has it.</summary>
internal sealed partial class MessageWorker : IChannelWorker
{
    private const string OutputFault = $"{PartNames.Monitor}/output_fault";

    // The channel's clock is stored this often while an alarm is open, so that restarts cannot put a reminder off for ever.
    private static readonly TimeSpan StoreClockEvery = TimeSpan.FromMinutes(5);

    private readonly ChannelSettings settings;
    private readonly IChannel channel;
    private readonly ChannelHealth health;
    private readonly ILiveStation live;
    private readonly OutboxCursor cursor;
    private readonly StateFile<ChannelMemory> file;
    private readonly Func<WallTime?> wallClock;
    private readonly ILogger logger;
    private readonly ChannelMemory memory;
    private readonly Episodes episodes;
    private readonly Composer composer;
    private readonly Pacer pacer;
    private readonly ReportSchedule? reports;
    private readonly TimeSpan earlierAge;
    private TimeSpan lastAttempt = TimeSpan.MinValue;
    private bool hasChanged;

    /// <param name="wallClock">The time of the latest frame; null before the first.</param>
    public MessageWorker(
        ChannelSettings settings,
        IChannel channel,
        ChannelHealth health,
        ILiveStation live,
        OutboxCursor cursor,
        StateFile<ChannelMemory> file,
        Func<WallTime?> wallClock,
        ILogger logger)
    {
        this.settings = settings;
        this.channel = channel;
        this.health = health;
        this.live = live;
        this.cursor = cursor;
        this.file = file;
        this.wallClock = wallClock;
        this.logger = logger;
        memory = file.Read() ?? new ChannelMemory();
        episodes = new Episodes(settings, memory.Episodes);
        composer = new Composer(live.Station);
        pacer = new Pacer(memory.RestedAt);
        earlierAge = memory.Age;
        if (settings.DailyReportAt is { } reportAt)
        {
            reports = new ReportSchedule(reportAt, live, memory);
        }
        else if (memory.ReportedDays is not null)
        {
            memory.ReportedDays = null;
            hasChanged = true;
        }
    }

    public async Task StepAsync(TimeSpan elapsed, CancellationToken cancellation)
    {
        TimeSpan now = earlierAge + elapsed;
        episodes.Forget(now);
        Message[] events = cursor.Peek(int.MaxValue);
        foreach (AlarmRecord record in events.Select(message => AlarmRecord.Of(message.Payload)).Where(memory.MarkTaken))
        {
            episodes.Take(record, now);
        }

        StoreIfChanged(now);
        Array.ForEach(events, message => cursor.Remove(message));

        // A backlog is taken whole before anything is said, so that it makes one digest.
        if (events.Length > 0 && cursor.Waiting > 0)
        {
            return;
        }

        FollowStates(now);
        await SendDueAsync(now, cancellation);
        StoreIfChanged(now);
    }

    private void FollowStates(TimeSpan now)
    {
        // Before the first sample the states are not restored yet. With an event still on its way, they are ahead of the episodes.
        IReadOnlyList<AlarmState>? states = live.SampleCount > 0 ? live.Alarms : null;
        if (states is null || cursor.Waiting > 0)
        {
            return;
        }

        foreach (AlarmState state in states)
        {
            CatchUpWith(state, now);
            episodes.NoteStop(state);
        }

        foreach (Episode episode in episodes.All.Where(episode => episode.IsPresent || episode.IsLatched).ToArray())
        {
            if (states.FirstOrDefault(state => state.Id == episode.Id) is not { } state)
            {
                episodes.Remove(episode);
            }
            else if (episode.IsPresent)
            {
                // A channel that is down need not say so itself once it works again.
                episodes.SetLeader(episode, state.Id == OutputFault && health.IsDown ? settings.Name : episodes.LeaderFor(state), now);
            }
        }
    }

    /// <summary>Makes up for an event that this channel never had: it is new, or the event was lost with the disk.</summary>
    private void CatchUpWith(AlarmState state, TimeSpan now)
    {
        bool isPresent = state.IsPresent && !state.IsShelved;
        bool isKnown = episodes.Find(state.Id) is { IsPresent: true };
        bool isNews = isKnown ? !isPresent : isPresent && !state.IsAcknowledged && settings.Selects(state.Id, state.Severity == Severity.Critical);
        if (isNews)
        {
            WallTime since = new(state.Since, wallClock()?.IsSynchronised ?? true);
            AlarmChange change = isPresent ? AlarmChange.Raised : AlarmChange.Cleared;
            episodes.Take(AlarmRecord.Of(new AlarmEvent(live.Station.Id, live.Run, Seq: 0, since, change, state)), now);
        }
    }

    private Task SendDueAsync(TimeSpan now, CancellationToken cancellation)
    {
        if (reports is not null && wallClock() is { } time && reports.Update(time.Utc))
        {
            hasChanged = true;
        }

        if (episodes.Due(now) is { Count: > 0 } due)
        {
            return SendAlarmsAsync(due, now, cancellation);
        }

        if (reports is { Waiting.Count: > 0 })
        {
            return SendReportAsync(reports, now, cancellation);
        }

        health.OnNothingWaits();
        return Task.CompletedTask;
    }

    private async Task SendReportAsync(ReportSchedule schedule, TimeSpan now, CancellationToken cancellation)
    {
        if (pacer.MaySend(now, isUrgent: false))
        {
            await SendAsync(new DailyReport(live).Compose(schedule.Waiting), schedule.OnReported, now, cancellation);
        }
    }

    private async Task SendAlarmsAsync(List<(Episode Episode, News News)> due, TimeSpan now, CancellationToken cancellation)
    {
        // After a refusal, each critical alarm is worth one more attempt.
        bool isUrgent = due.Exists(item => item.Episode is { Raise.IsCritical: true, TellAt: { } tellAt } && (!health.IsRefused || tellAt > lastAttempt));
        if (pacer.MaySend(now, isUrgent))
        {
            await SendAsync(composer.Compose(due, episodes.All), () => episodes.OnTold(due, now), now, cancellation);
        }
    }

    private async Task SendAsync(Notification notification, Action onSent, TimeSpan now, CancellationToken cancellation)
    {
        Delivery delivery = await channel.SendAsync(notification, cancellation);
        lastAttempt = now;
        pacer.Record(delivery, now);
        health.Record(delivery, now);
        if (delivery.Status == DeliveryStatus.Sent)
        {
            onSent();
            hasChanged = true;
            StoreIfChanged(now);
            LogSent(settings.Name, notification.Title);
        }
    }

    private void StoreIfChanged(TimeSpan now)
    {
        if (hasChanged || episodes.HasChanged || (episodes.All.Count > 0 && now - memory.Age >= StoreClockEvery))
        {
            hasChanged = false;
            episodes.HasChanged = false;
            memory.Age = now;
            memory.RestedAt = pacer.RestedAt;
            file.Write(memory);
        }
    }

    [LoggerMessage(LogLevel.Information, "Sent through '{Name}': {Title}")]
    private partial void LogSent(string name, string title);
}
