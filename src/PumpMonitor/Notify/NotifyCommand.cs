using System.CommandLine;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Service;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;

namespace PumpMonitor.Notify;

/// <summary><c>pumpmonitor notify</c>: sends a test through each channel, and says what went wrong.</summary>
internal static class NotifyCommand
{
    public static Command Create(Streams streams)
    {
        Argument<string> file = StationFiles.NewArgument();
        Argument<string?> only = new("CHANNEL") { Description = "Try only this channel.", Arity = ArgumentArity.ZeroOrOne };
        Command command = new("notify", "Send a test message through each channel under 'notify'. The service may be running.") { file, only };
        command.SetAction((parsed, stopping) => RunAsync(parsed.GetRequiredValue(file), parsed.GetValue(only), new Page(streams), stopping));
        return command;
    }

    private static async Task<int> RunAsync(string path, string? only, Page page, CancellationToken stopping)
    {
        StationOptions.ActAsServiceOf(path);
        Station station = StationFiles.Format.Load(path);
        ChannelSettings[] channels = Choose(station, only);
        page.Title(station.Name);
        Task<string?>[] attempts = [.. channels.Select(channel => TryAsync(station, channel, stopping))];
        int faults = 0;
        foreach (var (channel, attempt) in channels.Zip(attempts))
        {
            if (await attempt is { } trouble)
            {
                faults++;
                page.Line($"FAULT {channel.Name}: {trouble}", Page.Warning);
            }
            else
            {
                page.Line($"{channel.Name}: the server took {(channel.IsHeartbeat ? "a heartbeat" : "the test message")}.");
            }
        }

        page.Heading(faults == 0 ? "Nothing to fix. Now see that each message has arrived." : $"{Figures.Count(faults, "channel")} to fix.");
        return faults == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static ChannelSettings[] Choose(Station station, string? only)
    {
        IReadOnlyList<ChannelSettings> all = station.Settings<NotifySettings>().Channels;
        if (all.Count == 0)
        {
            throw new InputException(
                new SourceLocation(station.Path),
                "This station notifies nobody. Add a channel, such as 'notify: { phone: { ntfy: \"https://HOST/TOPIC\" } }'.");
        }

        ChannelSettings[] chosen = [.. all.Where(channel => only is null || channel.Name == only)];
        return chosen.Length > 0
            ? chosen
            : throw new UsageException($"There is no channel {Words.Quote(only)}. {Words.Suggest(only!, all.Select(channel => channel.Name))}");
    }

    /// <returns>What went wrong, or null.</returns>
    private static async Task<string?> TryAsync(Station station, ChannelSettings settings, CancellationToken stopping)
    {
        try
        {
            using IChannel channel = settings.Open();
            Notification test = new Composer(station).Test(settings.Name, new SystemWallClock(TimeProvider.System).Now);
            return (await channel.SendAsync(test, stopping)).Trouble;
        }
        catch (InputException wrong)
        {
            return wrong.Message;
        }
    }
}
