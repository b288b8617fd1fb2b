using System.Text.Json;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Alarms;

/// <summary>The JSON of an alarm's state and of its events.</summary>
public static class AlarmJson
{
    public static void WriteState(Utf8JsonWriter json, AlarmState state, Run? run)
    {
        json.WriteStartObject();
        FrameJson.WriteSimulated(json, run);
        WriteBody(json, state);
    }

    public static void WriteEvent(Utf8JsonWriter json, AlarmEvent alarmEvent)
    {
        json.WriteStartObject();
        FrameJson.WriteIdentity(json, alarmEvent.Station, alarmEvent.Run, alarmEvent.Seq, alarmEvent.Time);
        json.WriteString("alarm", alarmEvent.State.Id);
        json.WriteString("change", alarmEvent.Change?.ToString().ToLowerInvariant());
        WriteBody(json, alarmEvent.State);
    }

    public static AlarmState ReadState(string id, JsonElement json) =>
        new(id, json.GetProperty("severity").GetString() == "critical" ? Severity.Critical : Severity.Warning)
        {
            IsPresent = json.GetProperty("present").GetBoolean(),
            IsLatched = json.GetProperty("active").GetBoolean() && !json.GetProperty("present").GetBoolean(),
            IsAcknowledged = json.GetProperty("acknowledged").GetBoolean(),
            ShelvedUntil = json.GetProperty("shelved_until") is { ValueKind: JsonValueKind.String } until ? until.GetDateTimeOffset() : null,
            Since = json.GetProperty("since").GetDateTimeOffset(),
            Message = json.GetProperty("message").GetString()!,
            Cause = json.TryGetProperty("cause", out JsonElement cause) ? cause.GetString() : null,
            IsUncertain = json.TryGetProperty("uncertain", out JsonElement uncertain) && uncertain.GetBoolean(),
            Values = [.. json.GetProperty("values").EnumerateObject().Select(value => KeyValuePair.Create(value.Name, FrameJson.NumberOf(value.Value)))],
        };

    private static void WriteBody(Utf8JsonWriter json, AlarmState state)
    {
        json.WriteBoolean("active", state.IsActive);
        json.WriteString("severity", state.SeverityWord);
        json.WriteString("since", FrameJson.Timestamp(state.Since));
        json.WriteString("message", state.Message);
        json.WriteString("cause", state.Cause);
        json.WriteStartObject("values");
        foreach (var (key, number) in state.Values)
        {
            FrameJson.WriteNumber(json, key, number, FrameJson.ValueFormat);
        }

        json.WriteEndObject();
        json.WriteBoolean("uncertain", state.IsUncertain);
        json.WriteBoolean("present", state.IsPresent);
        json.WriteBoolean("acknowledged", state.IsAcknowledged);
        json.WriteString("shelved_until", state.ShelvedUntil is { } until ? FrameJson.Timestamp(until) : null);
        json.WriteEndObject();
    }
}
