using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Sparkplug;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>Publishes a station's topics. Each round sends alarms, then live state, then a little of the events or the frames that wait.</summary>
public sealed class StationPublisher : IStationOutput
{
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TimeToHearRetained = TimeSpan.FromSeconds(30);

    private readonly TimeProvider time;
    private readonly Reconnector reconnector;
    private readonly Refusals refusals;
    private readonly BacklogSender events;
    private readonly BacklogSender frames;
    private readonly CommandTopic? commands;
    private readonly Announcer homeAssistant;
    private readonly EdgeNode? sparkplug;
    private readonly HashSet<string> ownRetained;
    private readonly ConcurrentDictionary<string, AlarmEvent> alarms = [];
    private readonly ConcurrentQueue<string> ghosts = [];
    private readonly AsyncAutoResetEvent wakeUp;
    private volatile Frame? latest;

    public StationPublisher(ILiveStation station, MqttSettings settings, Recorder recorder, TimeProvider time, ILogger logger)
    {
        string id = station.Layout.StationId;
        (this.time, Topics, wakeUp) = (time, new Topics(settings.Prefix, id), new AsyncAutoResetEvent(time));
        Will will = new(Topics.Status, Encoding.UTF8.GetBytes("offline"), IsRetained: true);
        reconnector = new Reconnector(settings, settings.ClientIdOf(id), () => will, $"publishing {Topics.All}", time, logger);
        refusals = new Refusals(station.Faults.Publishing, time);
        events = new BacklogSender(recorder.Events, Topics.Events, refusals, mayGuess: false);
        frames = new BacklogSender(recorder.Frames, Topics.Telemetry, refusals, mayGuess: true);
        commands = settings.TakesCommands ? new CommandTopic(station.Execute, time) : null;
        ownRetained = [.. station.Layout.Parts.Select(part => Topics.State(part.Name)), .. station.Alarms.Select(alarm => Topics.Alarm(alarm.Id))];
        homeAssistant = new Announcer(station, settings, recorder, refusals, time, logger);
        sparkplug = EdgeNode.For(station, settings, recorder, refusals, time, logger);
        recorder.Events.Filled += wakeUp.Set;
        recorder.Frames.Filled += wakeUp.Set;
    }

    public Topics Topics { get; }

    /// <summary>Why there is no connection now, if there is none.</summary>
    public string? Trouble => reconnector.Trouble;

    public bool IsConnected => reconnector.IsConnected;

    private string[] RetainedFilters => [Topics.State("#"), Topics.Alarm("#")];

    public void Take(Frame frame)
    {
        latest = frame;
        sparkplug?.Take(frame);
        wakeUp.Set();
    }

    public void Take(AlarmEvent alarmEvent)
    {
        alarms[Topics.Alarm(alarmEvent.State.Id)] = alarmEvent;
        sparkplug?.Take(alarmEvent);
        wakeUp.Set();
    }

    /// <summary>Runs until told to finish; it then has a few seconds to send what waits and to say "offline".</summary>
    public async Task RunAsync(CancellationToken finish)
    {
        using CancellationTokenSource hurry = new(Timeout.InfiniteTimeSpan, time), abort = new(Timeout.InfiniteTimeSpan, time);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(finish);
        using CancellationTokenRegistration _ = stop.Token.Register(() =>
        {
            hurry.CancelAfter(TimeToFinish / 2);
            abort.CancelAfter(TimeToFinish);
        });

        // Each has its own connection, so that what a broker holds against one cannot hold up the station's own topics.
        Task[] connections =
        [
            reconnector.RunAsync(link => ServeAsync(link, stop.Token, hurry.Token, abort.Token), stop.Token),
            homeAssistant.RunAsync(stop.Token, abort.Token),
            sparkplug?.RunAsync(stop.Token, abort.Token) ?? Task.CompletedTask,
        ];

        // One that breaks must not go unnoticed behind the others.
        await foreach (Task ended in Task.WhenEach(connections).WithCancellation(CancellationToken.None))
        {
            await (ended.IsFaulted ? stop.CancelAsync() : Task.CompletedTask);
        }

        await Task.WhenAll(connections);
    }

    private async Task ServeAsync(BrokerLink link, CancellationToken finish, CancellationToken hurry, CancellationToken abort)
    {
        Dictionary<string, AlarmEvent> alarmsSent = [];
        Frame? stateSent = null;
        long? listeningSince = time.GetTimestamp();
        await GreetAsync(link, abort);
        while (true)
        {
            // Read first: whatever was taken before the order to finish is then still sent.
            bool isLastRound = finish.IsCancellationRequested;
            await SendAlarmsAsync(link, alarmsSent, abort);
            if (latest is { } frame && !ReferenceEquals(frame, stateSent))
            {
                foreach (Part part in (stateSent = frame).Layout.Parts)
                {
                    link.ExpectMore(part != frame.Layout.Parts[^1]);
                    await SendAsync(link, Topics.State(part.Name), FrameJson.Bytes(json => FrameJson.WriteState(json, frame, part)), abort, confirm: false);
                }
            }

            bool isBusy = await AnswerAsync(link, abort) | (await events.SendSomeAsync(link, abort) || await frames.SendSomeAsync(link, abort));
            if (isLastRound && (!(isBusy || events.HasMoreToCome) || hurry.IsCancellationRequested))
            {
                await SendAsync(link, Topics.Status, Encoding.UTF8.GetBytes("offline"), abort);
                await link.DisconnectAsync(abort);
                return;
            }

            // An MQTT 3.1.1 broker would echo every state for as long as the subscription stands.
            if (listeningSince is { } since && time.GetElapsedTime(since) > TimeToHearRetained)
            {
                listeningSince = null;
                await Task.WhenAll(RetainedFilters.Select(filter => link.UnsubscribeAsync(filter, abort)));
            }

            if (!isBusy)
            {
                await wakeUp.WaitAsync(BrokerLink.CheckEvery, isLastRound ? hurry : finish);
                await link.CheckAsync(abort);
            }
        }
    }

    private async Task GreetAsync(BrokerLink link, CancellationToken abort)
    {
        link.Received += OnMessage;
        wakeUp.SetAfter(link.Closed);
        foreach (string filter in RetainedFilters)
        {
            await link.SubscribeAsync(filter, tellsRetained: false, abort);
        }

        if (commands is not null)
        {
            bool isAllowed = await link.SubscribeAsync(Topics.Commands, tellsRetained: true, abort);
            refusals.Note(Topics.Commands, isAllowed ? null : new Refusal("its access rules forbid subscribing to it", IsOfMessage: false));
        }

        await SendAsync(link, Topics.Status, Encoding.UTF8.GetBytes("online"), abort);
    }

    private void OnMessage(string topic, ReadOnlySequence<byte> payload, bool isRetained)
    {
        if (topic == Topics.Commands)
        {
            commands?.Take(payload, isRetained);
        }
        else if (isRetained && !payload.IsEmpty && !ownRetained.Contains(topic))
        {
            ghosts.Enqueue(topic);
        }

        wakeUp.Set();
    }

    private async Task SendAlarmsAsync(BrokerLink link, Dictionary<string, AlarmEvent> sent, CancellationToken abort)
    {
        var unsent = alarms.Where(alarm => !ReferenceEquals(alarm.Value, sent.GetValueOrDefault(alarm.Key)) && !refusals.IsResting(alarm.Key));
        foreach (var (topic, alarmEvent) in unsent.OrderByDescending(alarm => alarm.Value.State.IsActive))
        {
            if (await SendAsync(link, topic, FrameJson.Bytes(json => AlarmJson.WriteState(json, alarmEvent.State, alarmEvent.Run)), abort))
            {
                sent[topic] = alarmEvent;
            }
        }
    }

    // Runs one command, or clears one retained topic of a part or an alarm that no longer exists.
    private async Task<bool> AnswerAsync(BrokerLink link, CancellationToken abort)
    {
        (string? topic, byte[] payload) = commands?.RunNext() is { } reply
            ? (Topics.CommandResults, reply)
            : (ghosts.TryDequeue(out string? ghost) ? ghost : null, []);
        if (topic is not null)
        {
            await link.PublishAsync(topic, payload, retain: payload is [], confirm: true, abort);
        }

        return topic is not null;
    }

    private async Task<bool> SendAsync(BrokerLink link, string topic, byte[] payload, CancellationToken abort, bool confirm = true) =>
        refusals.Note(topic, await link.PublishAsync(topic, payload, retain: true, confirm, abort));
}
