using System.Text.Json;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Reports.Charts;

/// <summary>The schematic and the timelines as JSON. Each number is in the unit of the value that it is seen against.</summary>
internal static class SchematicJson
{
    /// <summary>Writes into an open object.</summary>
    public static void Write(Utf8JsonWriter json, SchematicBuilder builder)
    {
        json.WriteString("running_key", RunningValues.Running.Key);
        WriteObjects(json, "schematic", builder.Lines, line =>
        {
            WriteItems(json, "before", line.Before);
            WriteObjects(json, "branches", line.Branches, branch => WriteItems(json, "items", branch));
            WriteItems(json, "after", line.After);
        });
        WriteObjects(json, "timelines", builder.Timelines, timeline =>
        {
            WriteValue(json, timeline.Value);
            WriteMarks(json, timeline.Marks, timeline.Value.Definition);
            StationJson.WriteTexts(json, "pumps", timeline.Pumps);
        });
    }

    private static void WriteItems(Utf8JsonWriter json, string name, IEnumerable<SchematicItem> items) => WriteObjects(json, name, items, item =>
    {
        json.WriteString("symbol", item.Symbol.ToString().ToLowerInvariant());
        json.WriteString("part", item.Part);
        json.WriteString("title", item.Title);
        WriteObjects(json, "values", item.Values, value => WriteValue(json, value));
        if (item is { Scale: { } scale, Values: [var first, ..] })
        {
            json.WriteStartObject("scale");
            ChartJson.WriteNumber(json, "min", scale.Min * first.Definition.PerSi);
            ChartJson.WriteNumber(json, "max", scale.Max * first.Definition.PerSi);
            WriteMarks(json, scale.Marks, first.Definition);
            json.WriteEndObject();
        }
    });

    private static void WriteValue(Utf8JsonWriter json, ShownValue value)
    {
        json.WriteString("part", value.Part);
        json.WriteString("key", value.Definition.Key);
        json.WriteString("label", value.Label);
    }

    private static void WriteMarks(Utf8JsonWriter json, IEnumerable<ScaleMark> marks, ValueDefinition of) => WriteObjects(json, "marks", marks, mark =>
    {
        json.WriteString("label", mark.Label);
        ChartJson.WriteNumber(json, "value", mark.Value * of.PerSi);
    });

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
