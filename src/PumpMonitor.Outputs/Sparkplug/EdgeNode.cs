using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Storage;
using PumpMonitor.Storage.History;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>The station as a Sparkplug B edge node. Each round sends a birth if one is due, then what is live, then a little history.</summary>
internal sealed partial class EdgeNode : IStationOutput
{
    // Brokers drop QoS 0 messages for a host that falls behind, so history is paced.
    private const int HistoryAtOnce = 10;

    private static readonly TimeSpan HistoryEvery = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan ShortestLife = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ConfirmEvery = BrokerLink.CheckEvery;
    private static readonly TimeSpan SaveEvery = TimeSpan.FromMinutes(1);

    private readonly ILiveStation station;
    private readonly SparkplugSettings settings;
    private readonly StateFile<Bookmarks> memo;
    private readonly Refusals refusals;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly Reconnector reconnector;
    private readonly StationMetrics metrics;
    private readonly LiveNews news = new();
    private readonly AsyncAutoResetEvent wakeUp;
    private readonly HistoryTrail frames;
    private readonly HistoryTrail events;
    private Task saving = Task.CompletedTask;
    private Frame? frameSent;
    private byte sessionNumber = byte.MaxValue;
    private long? bornAt, confirmedAt, historyAt, savedAt;

    private EdgeNode(ILiveStation station, MqttSettings mqtt, Recorder recorder, StateFile<Bookmarks> memo, Refusals refusals, TimeProvider time, ILogger logger)
    {
        (this.station, settings, this.memo, this.refusals, this.time, this.logger) = (station, mqtt.Sparkplug!, memo, refusals, time, logger);
        reconnector = new Reconnector(mqtt, $"{mqtt.ClientIdOf(station.Station.Id)}-sparkplug", NextWill, $"publishing {Topic("+")}", time, logger);
        metrics = new StationMetrics(station.Layout, [.. station.Alarms.Select(alarm => alarm.Id)], recorder.IsSimulated);
        wakeUp = new AsyncAutoResetEvent(time);
        frames = new HistoryTrail(HistoryKind.Frames, station, recorder.Folder, news, wakeUp, logger);
        events = new HistoryTrail(HistoryKind.Events, station, recorder.Folder, news, wakeUp, logger);
        Bookmarks? saved = memo.Read();
        frames.Open(saved?.Frames);
        events.Open(saved?.Events);
        memo.Write(Bookmarks);
    }

    private Bookmarks Bookmarks => new(frames.Bookmark, events.Bookmark);

    /// <returns>Null when Sparkplug is off. The time until it is switched on again is then owed to no host.</returns>
    public static EdgeNode? For(ILiveStation station, MqttSettings mqtt, Recorder recorder, Refusals refusals, TimeProvider time, ILogger logger)
    {
        StateFile<Bookmarks> memo = new(recorder.Folder, "sparkplug.json", MemoShapes.Default.Bookmarks, logger);
        if (mqtt.Sparkplug is null)
        {
            memo.Write(null);
            return null;
        }

        return new EdgeNode(station, mqtt, recorder, memo, refusals, time, logger);
    }

    public void Take(Frame frame)
    {
        news.Take(frame);
        wakeUp.Set();
    }

    public void Take(AlarmEvent alarmEvent)
    {
        news.Take(alarmEvent);
        wakeUp.Set();
    }

    public async Task RunAsync(CancellationToken finish, CancellationToken abort)
    {
        await reconnector.RunAsync(link => ServeAsync(link, finish, abort), finish);
        await saving;
        memo.Write(Bookmarks);
    }

    private string Topic(string type) => settings.Topic(type, station.Station.Id);

    private Will NextWill() => new(Topic("NDEATH"), Payload.Death(sessionNumber = unchecked((byte)(sessionNumber + 1))), IsRetained: false);

    private bool IsDue(long? last, TimeSpan every) => last is null || time.GetElapsedTime(last.Value) >= every;

    private async Task ServeAsync(BrokerLink link, CancellationToken finish, CancellationToken abort)
    {
        HostInbox host = await ListenAsync(link, abort);
        NodeSession session = new(link, sessionNumber, Topic, metrics, station.Faults.DataLoss, time);
        RecentBookmarks recent = new(Bookmarks, time);
        try
        {
            bool isBorn = await PublishAsync(link, session, host, recent, finish, abort);
            await (isBorn ? session.SendDeathAsync(abort) : Task.CompletedTask);
            await link.DisconnectAsync(abort, withWill: true);
        }
        finally
        {
            if (host.HasLeft)
            {
                frames.Rewind(recent.Sure.Frames);
                events.Rewind(recent.Sure.Events);
                await saving;
                memo.Write(Bookmarks);
            }
        }

        // A host that flaps must not make this reconnect at full speed.
        await Task.Delay(ShortestLife, time, finish);
    }

    /// <returns>When the host leaves or the service stops: whether the node was born.</returns>
    private async Task<bool> PublishAsync(
        BrokerLink link, NodeSession session, HostInbox host, RecentBookmarks recent, CancellationToken finish, CancellationToken abort)
    {
        bool isBorn = false;
        while (!host.HasLeft)
        {
            // Read first: whatever was taken before the order to finish is then still sent.
            bool isLastRound = finish.IsCancellationRequested;
            if (host.IsOnline && (!isBorn || host.WantsRebirth) && IsDue(bornAt, ShortestLife) && !refusals.IsResting(Topic("NBIRTH")))
            {
                host.WantsRebirth = false;
                isBorn = await SendBirthAsync(session, abort);
            }

            bool isBusy = host.IsOnline && (!isBorn || host.WantsRebirth);
            if (isBorn && !isBusy)
            {
                await SendLiveAsync(session, host, abort);
                isBusy = !isLastRound && await SendHistoryAsync(link, session, host, abort);
                await (isLastRound || IsDue(confirmedAt, ConfirmEvery) ? ReviewAsync(link, host, recent, abort) : Task.CompletedTask);
            }

            if (isLastRound)
            {
                break;
            }

            await wakeUp.WaitAsync(isBusy ? HistoryEvery : ConfirmEvery, finish);
            await link.CheckAsync(abort);
        }

        return isBorn;
    }

    private async Task<HostInbox> ListenAsync(BrokerLink link, CancellationToken abort)
    {
        HostInbox host = new(settings.HostTopic, time);
        link.Received += host.Take;
        link.Received += (_, _, _) => wakeUp.Set();
        wakeUp.SetAfter(link.Closed);
        foreach (string topic in new[] { Topic("NCMD"), settings.HostTopic }.OfType<string>())
        {
            bool isAllowed = await link.SubscribeAsync(topic, tellsRetained: true, abort);
            refusals.Note(topic, isAllowed ? null : new Refusal("its access rules forbid subscribing to it", IsOfMessage: false));
        }

        if (settings.HostTopic is { } hostTopic)
        {
            LogWaiting(hostTopic);
        }

        return host;
    }

    private async Task<bool> SendBirthAsync(NodeSession session, CancellationToken abort)
    {
        var (frame, alarms, lastEvent) = news.TakeAll();
        (frameSent, bornAt) = (frame, time.GetTimestamp());
        frames.OnBirth(frame?.Seq ?? 0);
        events.OnBirth(lastEvent);
        return refusals.Note(Topic("NBIRTH"), await session.SendBirthAsync(frame, alarms, abort));
    }

    private async Task SendLiveAsync(NodeSession session, HostInbox host, CancellationToken abort)
    {
        if (news.TakeChanges() is not var (frame, alarmEvents))
        {
            host.WantsRebirth = true;
            wakeUp.Set();
            return;
        }

        foreach (AlarmEvent alarmEvent in alarmEvents)
        {
            await session.SendChangesAsync(metrics.ForData(alarmEvent.State, alarmEvent.Time.Utc), abort);
            if (alarmEvent.Change is not null)
            {
                events.OnSentLive(alarmEvent.Seq);
            }
        }

        // Frames that a slow link made it skip follow as history.
        if (frame is not null && !ReferenceEquals(frame, frameSent))
        {
            await session.SendChangesAsync(metrics.ForData(frameSent = frame), abort);
            frames.OnSentLive(frame.Seq);
        }
    }

    /// <returns>Whether more may be at hand.</returns>
    private async Task<bool> SendHistoryAsync(BrokerLink link, NodeSession session, HostInbox host, CancellationToken abort)
    {
        foreach (HistoryTrail trail in (HistoryTrail[])[events, frames])
        {
            if (trail.Missed(HistoryAtOnce) is not [_, ..] missed)
            {
                continue;
            }

            if (IsDue(historyAt, HistoryEvery))
            {
                historyAt = time.GetTimestamp();
                foreach (byte[] stored in missed)
                {
                    await session.SendDataAsync(metrics.ForHistory(trail.Kind, stored), abort);
                }

                trail.Pass(await ConfirmAsync(link, host, abort) ? missed.Length : 0);
            }

            return true;
        }

        return false;
    }

    // QoS 0 has no receipt. The nearest thing is a ping that is answered while the host is still there and content.
    private async Task<bool> ConfirmAsync(BrokerLink link, HostInbox host, CancellationToken abort)
    {
        await link.PingAsync(abort);
        if (!host.IsOnline || host.WantsRebirth)
        {
            return false;
        }

        frames.OnConfirmed();
        events.OnConfirmed();
        return true;
    }

    // Confirms what went live, looks for what has been stored since, and now and then saves the bookmarks.
    private async Task ReviewAsync(BrokerLink link, HostInbox host, RecentBookmarks recent, CancellationToken abort)
    {
        confirmedAt = time.GetTimestamp();
        await (frames.AwaitsConfirmation || events.AwaitsConfirmation ? ConfirmAsync(link, host, abort) : Task.CompletedTask);
        recent.Add(Bookmarks);
        frames.LookAgain();
        events.LookAgain();
        wakeUp.Set();
        if (saving.IsCompleted && IsDue(savedAt, SaveEvery))
        {
            Bookmarks bookmarks = Bookmarks;
            (savedAt, saving) = (time.GetTimestamp(), Task.Run(() => memo.Write(bookmarks), CancellationToken.None));
        }
    }

    [LoggerMessage(LogLevel.Information, "Sparkplug publishes while {Topic} says that the primary host is online.")]
    private partial void LogWaiting(string topic);
}
