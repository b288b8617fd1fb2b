using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Notifications.Settings;

/// <summary>One entry of the <c>notify</c> section.</summary>
/// <param name="Open">Reads its secrets and makes its sender. It throws <see cref="Stations.Text.InputException"/> if one is wrong.</param>
public sealed record ChannelSettings(string Name, Func<IChannel> Open)
{
    /// <summary>The alarms that it tells of, as <see cref="AlarmSelection"/> reads them.</summary>
    public IReadOnlySet<string> Alarms { get; init; } = new HashSet<string>();

    /// <summary>Null for no reminders.</summary>
    public TimeSpan? RemindEvery { get; init; }

    /// <summary>The local time at which the day before is reported. Null for no reports.</summary>
    public TimeOnly? DailyReportAt { get; init; }

    /// <summary>Set for a heartbeat, which tells of no alarms.</summary>
    public TimeSpan? HeartbeatEvery { get; init; }

    public bool IsHeartbeat => HeartbeatEvery is not null;

    internal CursorId Cursor => new($"notify.{Name}", MessageKind.Events);

    internal bool Selects(string id, bool isCritical) => AlarmSelection.Includes(Alarms, id, isCritical);
}
