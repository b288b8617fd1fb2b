using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PumpMonitor.Stations.Devices;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Tests.StationFile.Reference;

/// <summary>Generates the station file's JSON Schema from its declarations. The schema must accept every file that the program accepts.</summary>
internal sealed partial class StationSchema(StationFormat format)
{
    private const int LineLength = 160;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string Generate()
    {
        JsonObject root = new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "PumpMonitor station file",
            ["description"] = "Keys and choices only. 'pumpmonitor check' also checks units, names, missing keys and wiring.",
            ["$comment"] = "Generated from the program's declarations of its settings. Do not edit.",

            // Only the top level lists its required keys. Further down, a YAML merge may supply them.
            ["required"] = Strings(format.Shape.Settings.Where(setting => setting.IsRequired).Select(setting => setting.Key)),
        };
        AddAll(root, SchemaOf(format.Shape));
        root["type"] = "object";
        root["definitions"] = new JsonObject
        {
            ["otherCase"] = new JsonObject
            {
                ["$comment"] = "Choices may be written in any letter case. Those not in lower case are left to 'pumpmonitor check'.",
                ["type"] = "string",
                ["pattern"] = @"[A-Z]|^\s|\s$",
            },
            ["flag"] = AnyOf([new JsonObject { ["type"] = "boolean" }, Matching("^(true|false|yes|no|on|off)$"), Reference("otherCase")]),
        };
        return $"{Print(root, indent: "")}\n";
    }

    private static JsonObject SchemaOfChoice(IReadOnlyList<string> choices)
    {
        // An editor reads a choice such as 5 as a number, and may read off as false.
        JsonArray words = Strings(choices);
        foreach (string number in choices.Where(choice => choice.All(char.IsAsciiDigit)))
        {
            words.Add(int.Parse(number, CultureInfo.InvariantCulture));
        }

        if (choices.Contains("off"))
        {
            words.Add(false);
        }

        List<JsonObject> alternatives = [new JsonObject { ["enum"] = words }, Reference("otherCase")];
        string[] lowered = [.. choices.Select(choice => choice.ToLowerInvariant()).Except(choices)];
        if (lowered.Length > 0)
        {
            alternatives.Add(Matching($"^({string.Join('|', lowered.Select(Regex.Escape))})$"));
        }

        return AnyOf(alternatives);
    }

    private static JsonObject OfType(params string[] types) => new() { ["type"] = types is [var only] ? only : Strings(types) };

    private static JsonObject Matching(string pattern) => new() { ["type"] = "string", ["pattern"] = pattern };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonArray Strings(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    private static JsonObject AnyOf(IEnumerable<JsonObject> alternatives)
    {
        JsonObject[] distinct = [.. alternatives.DistinctBy(schema => schema.ToJsonString())];
        return distinct is [var only] ? only : new JsonObject { ["anyOf"] = new JsonArray(distinct) };
    }

    /// <summary>An object, which may be left empty and may have a YAML merge key.</summary>
    private static JsonObject Mapping(JsonNode otherKeys) => new()
    {
        ["type"] = Strings(["object", "null"]),
        ["patternProperties"] = new JsonObject { ["^<<$"] = new JsonObject() },
        ["additionalProperties"] = otherKeys,
    };

    private static void AddAll(JsonObject target, JsonObject source)
    {
        foreach ((string key, JsonNode? value) in source)
        {
            target[key] = value?.DeepClone();
        }
    }

    /// <summary>An example as an editor should insert it; null for one that is itself a section.</summary>
    private static JsonNode? ExampleOf(SettingDefinition setting) => (setting.Example ?? setting.Default) switch
    {
        null or ['{', ..] => null,
        ['[', .. var items, ']'] => Strings(items.Split(", ")),
        "true" => true,
        "false" => false,
        var text when double.TryParse(text, CultureInfo.InvariantCulture, out double number) => number,
        var text => text,
    };

    private static string Describe(SettingDefinition setting)
    {
        // An editor shows the keys and the choices by itself.
        bool speaksForItself = setting.Shape is SectionShape or MapShape or ListShape or ChoiceShape or FlagShape or PairShape
            || setting.Shape == new TextShape();
        string takes = speaksForItself ? "" : $" Takes {setting.Shape.Describe()}.";
        string? otherwise = setting.Default ?? setting.DefaultDescription;
        return WithoutMarkdown(setting.Help + takes + (otherwise is null ? "" : $" Default: {otherwise}."));
    }

    private static string WithoutMarkdown(string text) => Link().Replace(text, "$1").Replace("`", "");

    /// <summary>JSON with one line for whatever fits on one.</summary>
    private static string Print(JsonNode node, string indent)
    {
        string line = OneLine(node);
        string inner = $"{indent}  ";
        bool fits = indent.Length + line.Length <= LineLength;
        return node switch
        {
            JsonObject entries when !fits =>
                $"{{\n{string.Join(",\n", entries.Select(entry => $"{inner}{OneLine(entry.Key)}: {Print(entry.Value!, inner)}"))}\n{indent}}}",
            JsonArray items when !fits && items[0] is JsonObject =>
                $"[\n{string.Join(",\n", items.Select(item => inner + Print(item!, inner)))}\n{indent}]",
            _ => line,
        };
    }

    private static string OneLine(JsonNode node) => node switch
    {
        JsonObject entries => $"{{{string.Join(", ", entries.Select(entry => $"{OneLine(entry.Key)}: {OneLine(entry.Value!)}"))}}}",
        JsonArray items => $"[{string.Join(", ", items.Select(item => OneLine(item!)))}]",
        _ => node.ToJsonString(Readable),
    };

    [GeneratedRegex(@"\[([^\]]+)\]\([^)]+\)")]
    private static partial Regex Link();

    // The program reads every single value as text, so a number may be in quotes and a name may look like a number.
    private JsonObject SchemaOf(SettingShape shape) => shape switch
    {
        AmountShape or QuantityShape or TextShape { IsAlwaysString: true } => OfType("string"),
        NumberShape => OfType("number", "string"),
        TextShape { Pattern: { } pattern } => AnyOf([OfType("number"), Matching(pattern)]),
        TextShape or MeasuredShape => OfType("string", "number", "boolean"),
        FlagShape => new JsonObject { ["allOf"] = new JsonArray(Reference("flag")) },
        ChoiceShape choice => SchemaOfChoice(choice.Choices),
        PairShape => new JsonObject { ["type"] = "array", ["minItems"] = 2, ["maxItems"] = 2, ["items"] = OfType("string") },
        ListShape list => new JsonObject
        {
            ["if"] = OfType("array"),
            ["then"] = new JsonObject { ["items"] = SchemaOf(list.Item) },
            ["else"] = list.Item is SectionShape ? SchemaOf(list.Item) : AnyOf([OfType("null"), SchemaOf(list.Item)]),
        },
        SectionShape section => SchemaOfSection(section),
        MapShape map => Mapping(otherKeys: SchemaOf(map.Entry)),
        EitherShape { MayBeEmpty: true } either => AnyOf(either.Alternatives.Select(SchemaOf)),
        EitherShape either => AnyOf(either.Alternatives.Select(SchemaOfAlternative)),
        _ => throw new ArgumentException($"There is no schema for a {shape.GetType().Name}.", nameof(shape)),
    };

    // A key that takes either a value or a section cannot be left empty, as a plain section can.
    private JsonObject SchemaOfAlternative(SettingShape shape)
    {
        JsonObject schema = SchemaOf(shape);
        if (shape is SectionShape)
        {
            schema["type"] = "object";
        }

        return schema;
    }

    private JsonObject SchemaOfSection(SectionShape section)
    {
        JsonObject properties = [];
        foreach (IGrouping<string, SettingDefinition> sameKey in section.Settings.Distinct().GroupBy(setting => setting.Key))
        {
            JsonObject property = new() { ["description"] = string.Join('\n', sameKey.GroupBy(Describe).Select(same => ChipsOf(section, same) + same.Key)) };
            AddAll(property, AnyOf(sameKey.Select(setting => SchemaOf(setting.Shape))));
            JsonArray examples = [.. sameKey.Select(ExampleOf).OfType<JsonNode>().DistinctBy(example => example.ToJsonString())];
            if (examples.Count > 0)
            {
                property["examples"] = examples;
            }

            properties[sameKey.Key] = property;
        }

        JsonObject schema = Mapping(otherKeys: false);
        schema["properties"] = properties;
        return schema;
    }

    /// <summary>The chips that these settings are for, as the start of a description. It is empty for a setting that is not a chip's.</summary>
    private string ChipsOf(SectionShape section, IEnumerable<SettingDefinition> settings)
    {
        // A relay shares the declaration of its GPIO line with some chips, so the section must be one that holds all of a chip's keys.
        bool Lists(IReadOnlyList<SettingDefinition> ofChip) => ofChip.Intersect(settings).Any() && ofChip.All(section.Settings.Contains);

        Chip[] chips = [.. format.Chips.Where(chip => Lists(chip.DeviceSettings) || Lists(chip.SensorSettings))];
        return chips.Length == 0 ? "" : $"{WithoutMarkdown(ChipTables.NamesOf(chips))}: ";
    }
}
