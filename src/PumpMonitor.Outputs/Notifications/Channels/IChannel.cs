using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Hands notifications to one service.</summary>
public interface IChannel : IDisposable
{
    /// <summary>Makes one attempt, which ends within <see cref="Delivery.Timeout"/>. It throws only when it is cancelled.</summary>
    Task<Delivery> SendAsync(Notification notification, CancellationToken cancellation);
}

/// <summary>Declares a kind of channel.</summary>
/// <param name="Key">The key that makes an entry of <c>notify</c> one of this kind.</param>
/// <param name="Settings">Its other keys.</param>
/// <param name="Read">Reads them all. It gives what opens the channel, or null if one is wrong.</param>
internal sealed record ChannelKind(SettingDefinition Key, IReadOnlyList<SettingDefinition> Settings, Func<Section, Func<IChannel>?> Read);
