using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Calls the URL of a service that raises its own alarm when the calls stop. A call carries no text.</summary>
internal sealed class HeartbeatChannel(Uri url) : HttpChannel(url, token: null)
{
    private static readonly SettingDefinition Address =
        WebAddress.DefineKey("heartbeat", help: "What a [heartbeat](notifications.md#heartbeats) calls.").WithExample("https://example.org/ping");

    public static SettingDefinition<TimeSpan> Every { get; } =
        Define.Duration("every", min: "1 s", max: "24 h", help: "For `heartbeat`: the time between calls.").WithDefault("5 min");

    public static ChannelKind Kind { get; } = new(Address, [Every], Read);

    protected override HttpContent? ContentOf(Notification notification) => null;

    private static Func<IChannel>? Read(Section section) =>
        WebAddress.Read(Address.Find(section), hasLogin: false) is { } address ? () => new HeartbeatChannel(address.Resolve()) : null;
}
