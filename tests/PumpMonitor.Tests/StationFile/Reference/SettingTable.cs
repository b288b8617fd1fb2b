using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Tests.StationFile.Reference;

/// <summary>Generates the manual's tables of keys from their declarations.</summary>
internal static class SettingTable
{
    /// <summary>The headings of the cells that <see cref="Cells"/> gives.</summary>
    public static IReadOnlyList<string> Headings { get; } = ["Takes", "Default", "Meaning"];

    /// <summary>A table of these settings and of those inside them.</summary>
    /// <param name="tabledElsewhere">The keys whose inner settings have a table of their own.</param>
    public static string Of(IEnumerable<SettingDefinition> settings, params string[] tabledElsewhere) => Generated.Table(
        ["Key", .. Headings],
        Flatten(settings, tabledElsewhere).Select(row => (IReadOnlyList<string>)[$"`{row.Path}`", .. Cells(row.Setting)]));

    /// <summary>Each setting, followed by those inside it under paths such as "tls.ca_file".</summary>
    public static IEnumerable<(string Path, SettingDefinition Setting)> Flatten(IEnumerable<SettingDefinition> settings, params string[] tabledElsewhere)
    {
        foreach (SettingDefinition setting in settings)
        {
            yield return (setting.Key, setting);
            foreach ((string path, SettingDefinition inner) in Flatten(tabledElsewhere.Contains(setting.Key) ? [] : SettingsIn(setting.Shape)))
            {
                yield return ($"{setting.Key}.{path}", inner);
            }
        }
    }

    /// <summary>The settings inside a section, or inside each entry of a list or a map.</summary>
    public static IEnumerable<SettingDefinition> SettingsIn(SettingShape shape) => shape switch
    {
        SectionShape section => section.Settings,
        MapShape map => map.Entry.Settings,
        ListShape list => SettingsIn(list.Item),
        EitherShape either => either.Alternatives.SelectMany(SettingsIn),
        _ => [],
    };

    public static IReadOnlyList<string> Cells(SettingDefinition setting)
    {
        string takes = setting.Shape.Describe();
        return [char.ToUpperInvariant(takes[0]) + takes[1..], DefaultOf(setting), setting.Help];
    }

    private static string DefaultOf(SettingDefinition setting) => setting switch
    {
        { IsRequired: true } => "Required",
        { Default: { } text } => $"`{text}`",
        _ => setting.DefaultDescription ?? "",
    };
}
