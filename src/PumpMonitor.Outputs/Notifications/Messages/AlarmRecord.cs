using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>An alarm event, read from the JSON that the outbox holds. Only that JSON is stored.</summary>
internal sealed class AlarmRecord
{
    [JsonConstructor]
    public AlarmRecord(string json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        JsonElement root = document.RootElement;
        Json = json;
        State = AlarmJson.ReadState(root.GetProperty("alarm").GetString()!, root);
        Change = Enum.Parse<AlarmChange>(root.GetProperty("change").GetString()!, ignoreCase: true);
        Run = root.TryGetProperty("run", out JsonElement run) ? run.GetString()! : "";
        Seq = root.GetProperty("seq").GetInt64();
        Time = new WallTime(root.GetProperty("time").GetDateTimeOffset(), IsSynchronised: !root.TryGetProperty(FrameJson.Synchronised, out _));
        Title = root.TryGetProperty("title", out JsonElement title) ? title.GetString()! : State.Title;
    }

    public string Json { get; }

    internal AlarmState State { get; }

    internal AlarmChange Change { get; }

    internal string Run { get; }

    internal long Seq { get; }

    internal WallTime Time { get; }

    internal string Title { get; }

    internal bool IsCritical => State.Severity == Severity.Critical;

    public static AlarmRecord Of(byte[] json) => new(Encoding.UTF8.GetString(json));

    public static AlarmRecord Of(AlarmEvent alarmEvent) => Of(FrameJson.Bytes(json => AlarmJson.WriteEvent(json, alarmEvent)));
}
