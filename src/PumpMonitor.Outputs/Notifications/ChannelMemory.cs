using System.Text.Json.Serialization;
using PumpMonitor.Outputs.Notifications.Messages;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>What one channel remembers between runs.</summary>
internal sealed class ChannelMemory
{
    // The outbox repeats only what came after its last commit, which a few runs cover even when each is killed at once.
    private const int RunsKept = 8;

    /// <summary>The channel's own clock: how long it has run, in all runs.</summary>
    public TimeSpan Age { get; set; }

    public List<Episode> Episodes { get; set; } = [];

    /// <summary>The last event that was taken from each recent run, the newest run last.</summary>
    public List<EventPosition> Taken { get; set; } = [];

    /// <summary>The latest dates that need no daily report any more. Null while the channel sends none.</summary>
    public List<DateOnly>? ReportedDays { get; set; }

    /// <inheritdoc cref="Pacer.RestedAt"/>
    public TimeSpan RestedAt { get; set; }

    /// <returns>False for an event that the outbox repeats after a crash.</returns>
    public bool MarkTaken(AlarmRecord record)
    {
        if (Taken.Exists(position => position.Run == record.Run && position.Seq >= record.Seq))
        {
            return false;
        }

        Taken = [.. Taken.Where(position => position.Run != record.Run).TakeLast(RunsKept - 1), new EventPosition(record.Run, record.Seq)];
        return true;
    }
}

internal sealed record EventPosition(string Run, long Seq);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ChannelMemory))]
internal sealed partial class ChannelMemoryJson : JsonSerializerContext;
