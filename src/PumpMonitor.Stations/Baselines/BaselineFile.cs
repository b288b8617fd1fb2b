using System.Text;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Baselines;

/// <summary>A baseline as a small YAML file. Parts and sensors that are no longer in the station are kept.</summary>
public static class BaselineFile
{
    public const string Name = "baseline.yaml";

    private const int Version = 2;

    // Version 2 added 'scatter'. A baseline that has none is still written as version 1, which every release can read.
    private const int VersionWithoutScatter = 1;

    /// <summary>The baseline in a station's data folder; none when there is no file.</summary>
    /// <exception cref="InputException">The file is there and is wrong.</exception>
    public static Baseline In(string folder) => Path.Combine(folder, Name) is var path && File.Exists(path) ? Load(path) : Baseline.None;

    /// <exception cref="InputException">With every problem in the file.</exception>
    public static Baseline Load(string path) => Parse(path, SettingsFile.ReadText(path));

    /// <inheritdoc cref="Load"/>
    public static Baseline Parse(string path, string text)
    {
        SettingsFile file = new(path, text, Version);
        Dictionary<string, IReadOnlyList<BaselinePoint>> parts = [];
        foreach (Setting part in file.Root.Optional("parts")?.Section()?.Entries() ?? [])
        {
            IReadOnlyList<Setting> points = part.Items();
            part.Require(0, points.Count <= Baseline.MaxPointsOfOnePart, $"at most {Baseline.MaxPointsOfOnePart} points");
            parts[part.Key] = [.. points.Select(point => point.Section()).OfType<Section>().Select(ReadPoint)];
        }

        file.Finish();
        return new Baseline(parts);
    }

    public static void Save(Baseline baseline, string path) => TextFile.Replace(path, TextOf(baseline));

    public static string TextOf(Baseline baseline)
    {
        int version = baseline.Parts.Values.Any(points => points.Any(point => point.Scatter.Count > 0)) ? Version : VersionWithoutScatter;
        StringBuilder text = new($"# Written by 'pumpmonitor baseline': mean readings in steady running.\nversion: {version}\nparts:\n");
        foreach (var (part, points) in baseline.Parts.OrderBy(part => part.Key, StringComparer.Ordinal))
        {
            text.Append($"  {Quoted(part)}:\n");
            foreach (BaselinePoint point in points)
            {
                text.Append($"    - from: {Words.Time(point.From)}\n      steady_for: {point.Duration.TotalSeconds:F0} s\n")
                    .Append($"      readings: {Mapping(point.Readings)}\n");
                if (point.Scatter.Count > 0)
                {
                    text.Append($"      scatter: {Mapping(point.Scatter)}\n");
                }
            }
        }

        return text.ToString();
    }

    private static string Quoted(string name) => $"'{name.Replace("'", "''")}'";

    private static string Mapping(IReadOnlyDictionary<string, Quantity> quantities)
    {
        IEnumerable<string> entries = quantities.Select(each => $"{Quoted(each.Key)}: '{Math.Round(each.Value.Number, 12) + 0.0:G8} {each.Value.Unit}'");
        return $"{{ {string.Join(", ", entries)} }}";
    }

    private static Dictionary<string, Quantity> ReadScatter(Section point)
    {
        Dictionary<string, Quantity> scatter = [];
        foreach (Setting entry in point.Optional("scatter")?.Section()?.Entries() ?? [])
        {
            Dimension dimension = entry.Key.EndsWith("_pct", StringComparison.Ordinal) ? Dimension.Percentage : Dimension.Length;
            if (entry.Quantity(dimension) is { } quantity && entry.Check(quantity.Si >= 0, "zero or more"))
            {
                scatter[entry.Key] = quantity;
            }
        }

        return scatter;
    }

    private static BaselinePoint ReadPoint(Section point)
    {
        Dictionary<string, Quantity> readings = [];
        foreach (Setting reading in point.Required("readings", "{ suction: 0.2 barg }")?.Section()?.Entries() ?? [])
        {
            if (reading.Quantity() is { } quantity)
            {
                readings[reading.Key] = quantity;
            }
        }

        return new BaselinePoint(
            point.Required("from", "2026-03-01T08:00:00Z")?.Time() ?? default,
            point.Required("steady_for", "600 s")?.Duration("0 s", "1000000 d") ?? default,
            readings)
        {
            Scatter = ReadScatter(point),
        };
    }
}
