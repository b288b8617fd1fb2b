using System.Text.Json;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Frames;

/// <summary>Reads frames back from their JSON.</summary>
public static class StoredFrames
{
    /// <summary>The station file may have changed between the frames, so the layout is the union of theirs.</summary>
    /// <param name="definitionOf">Finds a value by its key.</param>
    public static FrameLayout LayoutOf(IEnumerable<byte[]> frames, Func<string, ValueDefinition> definitionOf)
    {
        OrderedDictionary<string, List<string>> keysByPart = [];
        foreach (byte[] frame in frames)
        {
            using JsonDocument json = JsonDocument.Parse(frame);
            foreach (JsonProperty part in json.RootElement.GetProperty("values").EnumerateObject())
            {
                keysByPart.TryAdd(part.Name, []);
                List<string> keys = keysByPart[part.Name];
                keys.AddRange([.. part.Value.EnumerateObject().Select(value => value.Name).Except(keys)]);
            }
        }

        List<Part> parts = [];
        int fieldCount = 0;
        foreach (var (name, keys) in keysByPart)
        {
            parts.Add(new Part(name, PartKind.Sensor, [.. keys.Select((key, i) => new Field(name, definitionOf(key), fieldCount + i))]));
            fieldCount += keys.Count;
        }

        return new FrameLayout("", parts);
    }

    /// <summary>A value that this frame lacks is idle.</summary>
    public static Frame Read(byte[] frame, FrameLayout layout)
    {
        using JsonDocument document = JsonDocument.Parse(frame);
        JsonElement root = document.RootElement;
        WallTime time = new(root.GetProperty("time").GetDateTimeOffset(), IsSynchronised: !root.TryGetProperty(FrameJson.Synchronised, out _));
        return new Frame(
            layout,
            Run: null,
            root.GetProperty("seq").GetInt64(),
            time,
            [.. layout.Fields.Select(field => ReadingOf(root, field))],
            [.. layout.Fields.Select(field => FrameJson.NumberOf(Find(root, "uncertainty", field)))],
            [.. root.GetProperty("alarms").EnumerateArray().Select(alarm => alarm.GetString()!)]);
    }

    private static Reading ReadingOf(JsonElement frame, Field field)
    {
        double value = FrameJson.NumberOf(Find(frame, "values", field));
        JsonElement quality = Find(frame, "quality", field);
        if (quality.ValueKind == JsonValueKind.Object)
        {
            return QualityJson.Read(quality, value);
        }

        return double.IsNaN(value) ? Reading.Idle("not in the station then") : value;
    }

    private static JsonElement Find(JsonElement frame, string section, Field field) =>
        frame.GetProperty(section).TryGetProperty(field.Part, out JsonElement part) && part.TryGetProperty(field.Definition.Key, out JsonElement value)
            ? value
            : default;
}
