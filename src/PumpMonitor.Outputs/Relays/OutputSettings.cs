using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Relays;

/// <summary>A lamp or relay that shows alarms.</summary>
/// <param name="Alarms">As <see cref="AlarmSelection"/> reads them.</param>
/// <param name="IsFailSafe">Whether it is energised while all is well, so that losing power or the monitor shows as an alarm.</param>
public sealed record AlarmOutput(string Name, GpioConnection Gpio, IReadOnlySet<string> Alarms, bool IsFailSafe, bool IsEnergisedWhenHigh)
{
    public bool Shows(string id, bool isCritical) => AlarmSelection.Includes(Alarms, id, isCritical);

    public bool SameAs(AlarmOutput other) => Alarms.SetEquals(other.Alarms) && this == other with { Alarms = Alarms };
}

/// <summary>The station file's <c>outputs</c> section.</summary>
public sealed record OutputSettings(IReadOnlyList<AlarmOutput> Outputs) : IWiredSettings
{
    // It has no default: many relay boards switch on a low input, and a wrong guess turns a fail-safe relay into the opposite.
    private static readonly SettingDefinition<bool?> IsEnergisedWhenHigh =
        Define.Choice("energised_when", [("high", true), ("low", false)], help: "The level that lights the lamp or pulls the relay in.")
            .Required(example: "high");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Alarms = AlarmSelection.DefineKey(help: "The alarms that it shows.");

    private static readonly SettingDefinition<bool> FailSafe =
        Define.Flag("fail_safe", help: "Energised while all is well, so that an alarm, a power cut and a stopped monitor all drop it.").WithDefault("false");

    /// <param name="alarmIds">Gives the ids of the alarms that the station can have. A misspelt one would never light the lamp.</param>
    public static StationSection FileSection(Func<PartNames, IEnumerable<string>> alarmIds) => new(
        Define.Map("outputs", [.. GpioConnection.Settings, IsEnergisedWhenHigh, Alarms, FailSafe], help: "Lamps and relays on GPIO that show alarms."),
        (section, names) => ReadAll(section?.Entries() ?? [], alarmIds(names)));

    /// <summary>Outputs on lines that the station's devices use, each as whole sentences with the remedy.</summary>
    public IEnumerable<string> Mistakes(Station station) => Outputs.SelectMany(output => output.Gpio.Clashes(output.Name, station).Concat(
        from device in station.Devices
        where device.Location == output.Gpio.Location
        select $"'{output.Name}' and '{device.Name}' are both on {device.Location}. Move one of them."));

    private static OutputSettings ReadAll(IEnumerable<Setting> entries, IEnumerable<string> alarmIds)
    {
        List<AlarmOutput> outputs = [];
        foreach (Setting entry in entries)
        {
            if (!PartNames.IsValid(entry.Key))
            {
                entry.RefuseKey(PartNames.Rule(entry.Key));
            }
            else if (entry.Section() is { } section && Read(entry.Key, section, alarmIds) is { } output)
            {
                if (outputs.Find(other => other.Gpio == output.Gpio) is { } taken)
                {
                    entry.RefuseKey($"'{output.Name}' and '{taken.Name}' are both on {output.Gpio.Location}. Move one of them.");
                }

                outputs.Add(output);
            }
        }

        return new OutputSettings(outputs);
    }

    private static AlarmOutput? Read(string name, Section section, IEnumerable<string> alarmIds)
    {
        GpioConnection? gpio = GpioConnection.Read(section);
        HashSet<string> shown = Alarms.Find(section) is { } alarms ? ReadAlarms(alarms, alarmIds) : [AlarmSelection.Any];
        bool isFailSafe = FailSafe.Read(section);
        bool? whenHigh = IsEnergisedWhenHigh.Read(section);
        return gpio is null || whenHigh is null ? null : new AlarmOutput(name, gpio, shown, isFailSafe, whenHigh.Value);
    }

    private static HashSet<string> ReadAlarms(Setting setting, IEnumerable<string> alarmIds)
    {
        IReadOnlyList<Setting> items = Alarms.Parse(setting);
        if (items.Count == 0)
        {
            setting.Refuse("'alarms' names none, so this output would never show one. Write any, critical, or a list of alarm ids.");
        }

        return AlarmSelection.Read(items, alarmIds);
    }
}
