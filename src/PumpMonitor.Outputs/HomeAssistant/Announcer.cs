using System.Buffers;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>Tells Home Assistant of the station, and takes back what earlier runs told it that no longer holds.</summary>
internal sealed class Announcer : IStationOutput
{
    private readonly DeviceDiscovery? device;
    private readonly HashSet<string> birthTopics = [];
    private readonly bool isSimulated;
    private readonly StateFile<Announced> file;
    private readonly Announced announced;
    private readonly Reconnector reconnector;
    private readonly Refusals refusals;
    private readonly TimeProvider time;
    private readonly AsyncAutoResetEvent wakeUp;
    private volatile bool isAskedFor;

    public Announcer(ILiveStation station, MqttSettings settings, DataFolder folder, OutputHealth health, TimeProvider time, ILogger<Announcer> logger)
    {
        string id = station.Station.Id;
        this.time = time;
        isSimulated = station.Run.IsSimulated;
        wakeUp = new AsyncAutoResetEvent(time);
        refusals = new Refusals(Kind.Name, station.Faults.Publishing, time);
        file = new StateFile<Announced>(folder, "home-assistant.json", AnnouncedJson.Default.Announced, logger);
        announced = file.Read() ?? new Announced([]);
        if (settings.HomeAssistant is { } stated)
        {
            device = new DeviceDiscovery(station, new Topics(settings.Prefix, id), stated, isSimulated);

            // Home Assistant's birth topic is a setting of its own, which need not follow the discovery prefix.
            birthTopics = [$"{HomeAssistantSettings.DefaultPrefix}/status", $"{stated.DiscoveryPrefix}/status"];
            Remember(device);
        }

        // It has its own connection, so that what a broker holds against it cannot hold up the station's own topics.
        string purpose = device is null ? "removing the station from Home Assistant" : $"announcing {device.Topic}";
        reconnector = new Reconnector(settings, $"{settings.ClientIdOf(id)}-home-assistant", will: null, purpose, health, time, logger);
    }

    public static OutputKind Kind { get; } = new("home_assistant", Create) { IsOn = StationPublisher.Kind.IsOn };

    /// <summary>It ends early when Home Assistant is off and every earlier announcement has been taken back.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        using GracePeriod abort = new(GracePeriod.Full, time, stopping);
        using CancellationTokenSource done = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        await reconnector.RunAsync(
            async link =>
            {
                await ServeAsync(link, stopping, abort.Token);
                await done.CancelAsync();
                await link.DisconnectAsync(abort.Token);
            },
            done.Token);
    }

    private static Announcer? Create(OutputServices services)
    {
        Announcer announcer = services.Create<Announcer>();
        return announcer.announced.Devices.Count > 0 ? announcer : null;
    }

    // Removed components are never forgotten, because nothing tells whether Home Assistant was there to hear of their removal.
    private void Remember(DeviceDiscovery discovery)
    {
        Dictionary<string, string> earlier = announced.Devices.GetValueOrDefault(discovery.Topic) ?? [];
        announced.Devices[discovery.Topic] = discovery.Platforms.UnionBy(earlier, component => component.Key).ToDictionary();
        file.Write(announced);
    }

    private async Task ServeAsync(BrokerLink link, CancellationToken stopping, CancellationToken abort)
    {
        link.Received += OnBirth;
        wakeUp.SetAfter(link.Closed);
        foreach (string topic in birthTopics)
        {
            await link.SubscribeAsync(topic, tellsRetained: false, abort);
        }

        bool isDue = true;
        while (!stopping.IsCancellationRequested)
        {
            foreach (string former in announced.Devices.Keys.Where(topic => topic != device?.Topic).ToArray())
            {
                await RemoveAsync(link, former, abort);
            }

            if (announced.Devices.Count == 0)
            {
                return;
            }

            if (isDue && device is not null && await AnnounceAsync(link, device, abort))
            {
                isDue = false;
            }

            await wakeUp.WaitAsync(BrokerLink.CheckEvery, stopping);
            await link.CheckAsync(abort);
            if (isAskedFor)
            {
                // The wait spreads a fleet's answers, and bounds their rate.
                await Task.Delay(TimeSpan.FromSeconds(1 + Random.Shared.NextDouble()), time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                isAskedFor = false;
                isDue = true;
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
        return !refusals.IsPaused(discovery.Topic)
            && (removed is [] || await SendAsync(link, discovery.Topic, discovery.Document(removed), abort))
            && await SendAsync(link, discovery.Topic, discovery.Document([]), abort);
    }

    // A refusal raises no alarm: the user may have closed the topic along with removing the line. The device is then theirs to delete.
    private async Task RemoveAsync(BrokerLink link, string topic, CancellationToken abort)
    {
        await link.PublishAsync(topic, [], retain: true, confirm: true, abort);
        announced.Devices.Remove(topic);
        if (announced.Devices.Count > 0)
        {
            file.Write(announced);
        }
        else
        {
            file.Delete();
        }
    }

    private async Task<bool> SendAsync(BrokerLink link, string topic, byte[] payload, CancellationToken abort) =>
        refusals.Record(topic, await link.PublishAsync(topic, payload, retain: true, confirm: true, abort));
}
