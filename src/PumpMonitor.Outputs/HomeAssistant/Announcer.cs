using System.Buffers;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>For each discovery topic that has been used, the platform of every component that it ever had.</summary>
internal sealed record Announced(Dictionary<string, Dictionary<string, string>> Devices);

/// <summary>Tells Home Assistant of the station, and takes back what earlier runs told it that no longer holds. It stays silent with nothing to say.</summary>
internal sealed class Announcer
{
    private readonly DeviceDiscovery? device;
    private readonly string[] birthTopics;
    private readonly bool isSimulated;
    private readonly StateFile<Announced> memo;
    private readonly Announced announced;
    private readonly Reconnector reconnector;
    private readonly Refusals refusals;
    private readonly TimeProvider time;
    private readonly AsyncAutoResetEvent wakeUp;
    private volatile bool isAskedFor;

    public Announcer(ILiveStation station, MqttSettings settings, Recorder recorder, Refusals refusals, TimeProvider time, ILogger logger)
    {
        string id = station.Station.Id;
        (this.refusals, this.time, isSimulated, wakeUp) = (refusals, time, recorder.IsSimulated, new AsyncAutoResetEvent(time));
        device = settings.HomeAssistant is { } stated ? new DeviceDiscovery(station, new Topics(settings.Prefix, id), stated, isSimulated) : null;

        // Its birth topic is a setting of its own, which need not follow the prefix.
        string[] prefixes = device is null ? [] : [HomeAssistantSettings.DefaultPrefix, settings.HomeAssistant!.DiscoveryPrefix];
        birthTopics = [.. prefixes.Distinct().Select(prefix => $"{prefix}/status")];
        string purpose = device is null ? "removing the station from Home Assistant" : $"announcing {device.Topic}";
        reconnector = new Reconnector(settings, $"{settings.ClientIdOf(id)}-home-assistant", will: null, purpose, time, logger);
        memo = new StateFile<Announced>(recorder.Folder, "home-assistant.json", MemoShapes.Default.Announced, logger);
        announced = memo.Read() ?? new Announced([]);
        if (device is not null)
        {
            // Removed components are never forgotten, because nothing tells whether Home Assistant was there to hear of them.
            Dictionary<string, string> earlier = announced.Devices.GetValueOrDefault(device.Topic) ?? [];
            announced.Devices[device.Topic] = device.Platforms.UnionBy(earlier, component => component.Key).ToDictionary();
            memo.Write(announced);
        }
    }

    public async Task RunAsync(CancellationToken finish, CancellationToken abort)
    {
        if (announced.Devices.Count > 0)
        {
            using CancellationTokenSource done = CancellationTokenSource.CreateLinkedTokenSource(finish);
            await reconnector.RunAsync(
                async link =>
                {
                    await ServeAsync(link, finish, abort);
                    await done.CancelAsync();
                    await link.DisconnectAsync(abort);
                },
                done.Token);
        }
    }

    private async Task ServeAsync(BrokerLink link, CancellationToken finish, CancellationToken abort)
    {
        link.Received += OnBirth;
        wakeUp.SetAfter(link.Closed);
        foreach (string topic in birthTopics)
        {
            await link.SubscribeAsync(topic, tellsRetained: false, abort);
        }

        for (bool isDue = true; !finish.IsCancellationRequested;)
        {
            foreach (string former in announced.Devices.Keys.Where(topic => topic != device?.Topic).ToArray())
            {
                await RemoveAsync(link, former, abort);
            }

            if (announced.Devices.Count == 0)
            {
                return;
            }

            isDue = isDue && device is not null && !await AnnounceAsync(link, device, abort);
            await wakeUp.WaitAsync(BrokerLink.CheckEvery, finish);
            await link.CheckAsync(abort);
            if (isAskedFor)
            {
                // The wait spreads a fleet's answers, and bounds their rate.
                await Task.Delay(TimeSpan.FromSeconds(1 + Random.Shared.NextDouble()), time, finish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                (isAskedFor, isDue) = (false, true);
            }
        }

        if (isSimulated && device is not null)
        {
            await RemoveAsync(link, device.Topic, abort);
        }
    }

    private void OnBirth(string topic, ReadOnlySequence<byte> payload, bool isRetained)
    {
        if (!isRetained && payload.Length == "online"u8.Length && payload.ToArray().AsSpan().SequenceEqual("online"u8))
        {
            isAskedFor = true;
            wakeUp.Set();
        }
    }

    private async Task<bool> AnnounceAsync(BrokerLink link, DeviceDiscovery discovery, CancellationToken abort)
    {
        KeyValuePair<string, string>[] removed = [.. announced.Devices[discovery.Topic].ExceptBy(discovery.Platforms.Keys, component => component.Key)];
        return !refusals.IsResting(discovery.Topic)
            && (removed is [] || await SendAsync(link, discovery.Topic, discovery.Document(removed), abort))
            && await SendAsync(link, discovery.Topic, discovery.Document([]), abort);
    }

    // A refusal raises no alarm: the user may have closed the topic along with removing the line. The device is then theirs to delete.
    private async Task RemoveAsync(BrokerLink link, string topic, CancellationToken abort)
    {
        await link.PublishAsync(topic, [], retain: true, confirm: true, abort);
        announced.Devices.Remove(topic);
        memo.Write(announced.Devices.Count > 0 ? announced : null);
    }

    private async Task<bool> SendAsync(BrokerLink link, string topic, byte[] payload, CancellationToken abort) =>
        refusals.Note(topic, await link.PublishAsync(topic, payload, retain: true, confirm: true, abort));
}
