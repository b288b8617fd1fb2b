using System.Text.Json;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Engine.Alarms;

public enum AlarmAction
{
    Acknowledge,
    Shelve,
    Unshelve,
}

/// <summary>What an operator asks of an alarm. The command line and MQTT send the same JSON.</summary>
/// <param name="Alarm">An id, or "all" to acknowledge or unshelve every alarm.</param>
public sealed record AlarmCommand(AlarmAction Action, string Alarm, TimeSpan ShelveFor = default)
{
    public const string Every = "all";

    // Long enough for a repair over a weekend, and too short to forget an alarm for good.
    private static readonly TimeSpan LongestShelf = TimeSpan.FromDays(7);

    /// <summary>The JSON that answers a command.</summary>
    public static byte[] Reply(Result<string> outcome) => FrameJson.Bytes(json =>
    {
        json.WriteStartObject();
        json.WriteBoolean("ok", outcome.HasValue);
        json.WriteString("message", outcome.ToString());
        json.WriteEndObject();
    });

    /// <summary>Reads <c>{ "action": "shelve", "alarm": "p1/low_flow", "for": "2 h" }</c>. The reason for a failure is whole sentences.</summary>
    public static Result<AlarmCommand> Read(JsonElement json)
    {
        if (ActionNamed(TextOf(json, "action")) is not { } action || TextOf(json, "alarm") is not { } alarm)
        {
            return Result.None<AlarmCommand>("A command needs an 'action' (acknowledge, shelve or unshelve) and the id of an 'alarm'.");
        }

        if (action != AlarmAction.Shelve)
        {
            return new AlarmCommand(action, alarm);
        }

        string? written = TextOf(json, "for");
        Result<Quantity> duration = Quantity.Parse(written ?? "", Dimension.Duration);
        if (duration.HasValue && duration.Value.Si >= 1 && duration.Value.Si <= LongestShelf.TotalSeconds)
        {
            return new AlarmCommand(action, alarm, TimeSpan.FromSeconds(duration.Value.Si));
        }

        return Result.None<AlarmCommand>(
            $"An alarm cannot be shelved for {Words.Quote(written)}. Give a time from 1 s to {LongestShelf.TotalDays} d, such as '2 h'.");
    }

    private static AlarmAction? ActionNamed(string? word) => word?.ToLowerInvariant() switch
    {
        "acknowledge" => AlarmAction.Acknowledge,
        "shelve" => AlarmAction.Shelve,
        "unshelve" => AlarmAction.Unshelve,
        _ => null,
    };

    private static string? TextOf(JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;
}
