using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations;

/// <summary>A top-level section of the station file that another project owns: its declaration and its reader.</summary>
/// <param name="Definition">Made by <see cref="Define.Section"/> or <see cref="Define.Map"/>.</param>
/// <param name="Reader">
/// Turns the section into the object that <see cref="Station.Settings{T}"/> gives. The section is null when it is absent or wrong,
/// and the reader then gives its defaults.
/// </param>
public sealed record StationSection(SettingDefinition Definition, Func<Section?, PartNames, object> Reader)
{
    /// <summary>Reads a single value that stands in the section's place, as in <c>mqtt: off</c>. Null when there can be none.</summary>
    public Func<Setting, PartNames, object>? ValueReader { get; init; }

    internal object Read(Section file, PartNames names)
    {
        Setting? setting = Definition.Find(file);
        return ValueReader is not null && setting is { Written.Length: > 0 } ? ValueReader(setting, names) : Reader(setting?.Section(), names);
    }
}
