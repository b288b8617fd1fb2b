using System.Text.Json;

namespace PumpMonitor.Engine.Frames;

/// <summary>Reads frames back from their JSON. The station file may have changed between them, so the layout is the union of theirs.</summary>
public static class StoredFrames
{
    public static FrameLayout LayoutOf(IEnumerable<byte[]> frames)
    {
        OrderedDictionary<string, List<ValueDefinition>> parts = [];
        foreach (byte[] frame in frames)
        {
            using JsonDocument json = JsonDocument.Parse(frame);
            foreach (JsonProperty part in json.RootElement.GetProperty("values").EnumerateObject())
            {
                parts.TryAdd(part.Name, []);
                parts[part.Name].AddRange([.. part.Value.EnumerateObject().Select(value => Keys.Named(value.Name)).Except(parts[part.Name])]);
            }
        }

        int index = 0;
        return new FrameLayout(
            "", [.. parts.Select(part => new Part(part.Key, PartKind.Sensor, [.. part.Value.Select(key => new Field(part.Key, key, index++))]))]);
    }

    /// <summary>A value that this frame lacks is idle.</summary>
    public static Frame Read(byte[] frame, FrameLayout layout)
    {
        using JsonDocument document = JsonDocument.Parse(frame);
        JsonElement root = document.RootElement;
        JsonElement Find(string section, Field field) =>
            root.GetProperty(section).TryGetProperty(field.Part, out JsonElement part) && part.TryGetProperty(field.Definition.Key, out JsonElement value)
                ? value
                : default;
        Reading ValueOf(Field field) => Find("quality", field) is { ValueKind: JsonValueKind.Object } quality
            ? new Reading(FrameJson.NumberOf(Find("values", field)), Enum.Parse<Status>(quality.GetProperty("status").GetString()!, ignoreCase: true),
                quality.GetProperty("reason").GetString())
            : FrameJson.NumberOf(Find("values", field)) is var number && double.IsNaN(number) ? Reading.Idle("not in the station then") : number;

        return new Frame(
            layout,
            Run: null,
            root.GetProperty("seq").GetInt64(),
            new WallTime(root.GetProperty("time").GetDateTimeOffset(), !root.TryGetProperty(FrameJson.Synchronised, out _)),
            [.. layout.Fields.Select(ValueOf)],
            [.. layout.Fields.Select(field => FrameJson.NumberOf(Find("uncertainty", field)))],
            [.. root.GetProperty("alarms").EnumerateArray().Select(alarm => alarm.GetString()!)]);
    }
}
