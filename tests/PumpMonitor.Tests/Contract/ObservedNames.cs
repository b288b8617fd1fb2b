using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PumpMonitor.Tests.Contract;

/// <summary>The names that the program was seen to use, by list. A part's name is replaced by its kind, so "pump2" becomes "&lt;pump&gt;".</summary>
internal sealed partial class ObservedNames
{
    // The values of these JSON keys are fixed words, on which other programs depend too.
    private static readonly string[] KeysOfFixedWords =
        ["change", "changes", "health", "key", "kind", "regime", "resolution", "severity", "status", "version"];

    private readonly Dictionary<string, SortedSet<string>> lists = [];
    private readonly HashSet<(string Source, string Path)> seenPaths = [];

    public IReadOnlySet<string> this[string list] => lists.GetValueOrDefault(list) ?? [];

    public void Add(string list, string name)
    {
        if (!lists.TryGetValue(list, out SortedSet<string>? names))
        {
            names = new SortedSet<string>(StringComparer.Ordinal);
            lists.Add(list, names);
        }

        names.Add(PartName().Replace(name, "<$1>"));
    }

    /// <summary>Adds the path of every key, as in "GET /api/v1/state: mqtt.connected", and every fixed word, as in "health = stopped".</summary>
    public void AddJson(string list, string source, JsonNode? json) => AddJson(list, source, json, path: "");

    /// <summary>Adds the heading of every column.</summary>
    public void AddCsv(string list, string source, string csv)
    {
        foreach (string heading in csv.Split('\n')[0].Trim().Split(','))
        {
            Add(list, $"{source}: {Generalise(heading)}");
        }
    }

    // Which alarm is active and which value is bad at some moment is no promise, and neither is worth a line for each key.
    private static string Generalise(string path)
    {
        string general = AlarmId().Replace(path, "<alarm>");
        general = KeyOfEntry().Replace(general, "<key>");
        return KeyOfStatistic().Replace(general, "<key>");
    }

    [GeneratedRegex(@"(sensor|meter|pipe|pump)\d+")]
    private static partial Regex PartName();

    [GeneratedRegex(@"(?<=^alarms\.)\w+/\w+")]
    private static partial Regex AlarmId();

    [GeneratedRegex(@"(?<=\b(quality|uncertainty)\.([a-z]+\d+\.)?|^keys\.|<alarm>\.values\.)(?![a-z]+\d)\w+")]
    private static partial Regex KeyOfEntry();

    [GeneratedRegex(@"(?<=[a-z]\d+\.)\w+(?=\.(min|mean|max|frames|uncertainty)$)")]
    private static partial Regex KeyOfStatistic();

    private void AddJson(string list, string source, JsonNode? json, string path)
    {
        if (json is JsonArray items)
        {
            foreach (JsonNode? item in items)
            {
                AddJson(list, source, item, $"{path}[]");
            }
        }
        else if (json is JsonObject entries)
        {
            foreach ((string key, JsonNode? value) in entries)
            {
                string pathOfKey = path == "" ? key : $"{path}.{key}";
                if (seenPaths.Add((source, pathOfKey)))
                {
                    Add(list, $"{source}: {Generalise(pathOfKey)}");
                }

                if (KeysOfFixedWords.Contains(key) && value is JsonValue)
                {
                    Add(list, $"{key} = {value}");
                }

                AddJson(list, source, value, pathOfKey);
            }
        }
    }
}
