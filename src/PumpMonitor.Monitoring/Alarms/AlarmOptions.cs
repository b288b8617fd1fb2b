using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Alarms;

/// <summary>The values of one alarm's own settings, as the station file or their defaults give them. Amounts are in SI units.</summary>
internal sealed class AlarmOptions
{
    private readonly Dictionary<SettingDefinition, object?> values = new(ReferenceEqualityComparer.Instance);

    /// <param name="section">Null when the station file does not name the alarm.</param>
    /// <param name="inherited">Takes the place of the defaults.</param>
    public AlarmOptions(IEnumerable<SettingDefinition> settings, Section? section, PartNames names, AlarmOptions? inherited = null)
    {
        foreach (SettingDefinition setting in settings)
        {
            bool inherits = inherited is not null && setting.Find(section) is null;
            values[setting] = inherits ? inherited!.ValueOf(setting) : setting.ReadObject(section, names);
        }
    }

    public T Get<T>(SettingDefinition<T> setting) => (T)ValueOf(setting)!;

    public Measured? Get(MeasuredDefinition setting) => (Measured?)ValueOf(setting);

    private object? ValueOf(SettingDefinition setting) => values.TryGetValue(setting, out object? value)
        ? value
        : throw new InvalidOperationException($"'{setting.Key}' is not among the {nameof(BuiltInAlarm.Settings)} of this alarm.");
}
