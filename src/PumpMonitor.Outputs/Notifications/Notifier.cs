using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>Runs a real station's channels side by side, so that one which is slow or down holds up no other.</summary>
public sealed class Notifier(ILiveStation live, IOutbox outbox, DataFolder folder, OutputHealth health, TimeProvider time, ILogger<Notifier> logger)
    : IStationOutput
{
    private static readonly TimeSpan StepEvery = TimeSpan.FromSeconds(1);

    private volatile Frame? latest;

    public static OutputKind Kind { get; } = new("notify", Create)
    {
        Section = NotifySettings.FileSection,
        IsOn = services => !services.GetRequiredService<Run>().IsSimulated,
        Cursors = station => ChannelsOf(station).Where(channel => !channel.IsHeartbeat).Select(channel => channel.Cursor),
        CheckSecrets = CheckSecrets,
    };

    public void Take(Frame frame) => latest = frame;

    /// <summary>When it is stopped, a message that is on its way gets a moment to arrive, so that it is not sent again at the next start.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using GracePeriod abort = new(GracePeriod.Full, time, stop.Token);
        Task[] channels = [.. ChannelsOf(live.Station).Select(channel => ServeAsync(channel, stop.Token, abort.Token))];

        // A channel ends early only by throwing. The others then stop too, and the output is restarted.
        await Task.WhenAny(channels);
        await stop.CancelAsync();
        await Task.WhenAll(channels);
    }

    internal IChannelWorker WorkerFor(ChannelSettings settings, IChannel channel)
    {
        ChannelHealth channelHealth = new(settings.Name, health, logger);
        if (settings.HeartbeatEvery is { } every)
        {
            return new HeartbeatWorker(every, channel, channelHealth, live);
        }

        StateFile<ChannelMemory> file = new(folder, FileName(settings.Name), ChannelMemoryJson.Default.ChannelMemory, logger);
        return new MessageWorker(settings, channel, channelHealth, live, outbox.Cursor(settings.Cursor), file, () => latest?.Time, logger);
    }

    private static IReadOnlyList<ChannelSettings> ChannelsOf(Station station) => station.Settings<NotifySettings>().Channels;

    private static string FileName(string channel) => $"notify-{channel}.json";

    private static Notifier? Create(OutputServices services)
    {
        IReadOnlyList<ChannelSettings> channels = ChannelsOf(services.GetRequiredService<Station>());
        ForgetAllBut(channels, services.GetRequiredService<DataFolder>());
        return channels.Count > 0 ? services.Create<Notifier>() : null;
    }

    // A channel that is removed, and added again later, must not go on where it left off.
    private static void ForgetAllBut(IReadOnlyList<ChannelSettings> channels, DataFolder folder)
    {
        try
        {
            IEnumerable<string> kept = channels.Select(channel => Path.Combine(folder.Path, FileName(channel.Name)));
            foreach (string path in Directory.GetFiles(folder.Path, FileName("*")).Except(kept))
            {
                File.Delete(path);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Storage raises its own alarm for a folder that cannot be used.
        }
    }

    private static void CheckSecrets(Station station)
    {
        List<Problem> problems = [];
        foreach (ChannelSettings channel in ChannelsOf(station))
        {
            try
            {
                channel.Open().Dispose();
            }
            catch (InputException wrong)
            {
                problems.AddRange(wrong.Problems);
            }
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }

    private async Task ServeAsync(ChannelSettings settings, CancellationToken stopping, CancellationToken abort)
    {
        using IChannel channel = settings.Open();
        using PeriodicTimer timer = new(StepEvery, time);
        IChannelWorker worker = WorkerFor(settings, channel);
        long startedAt = time.GetTimestamp();
        do
        {
            health.KeepAlive();
            await worker.StepAsync(time.GetElapsedTime(startedAt), abort);
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }
}
