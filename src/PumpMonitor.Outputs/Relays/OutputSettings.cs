using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Relays;

/// <summary>A lamp or relay that shows alarms.</summary>
/// <param name="Alarms">Alarm ids, <see cref="Any"/> and <see cref="Critical"/>.</param>
/// <param name="IsFailSafe">Whether it is energised while all is well, so that losing power or the monitor shows as an alarm.</param>
public sealed record AlarmOutput(string Name, GpioConnection Gpio, IReadOnlySet<string> Alarms, bool IsFailSafe, bool IsEnergisedWhenHigh)
{
    public const string Any = "any", Critical = "critical";

    public bool Shows(string id, bool isCritical) => Alarms.Contains(Any) || (isCritical && Alarms.Contains(Critical)) || Alarms.Contains(id);

    public bool SameAs(AlarmOutput other) => Alarms.SetEquals(other.Alarms) && this == other with { Alarms = Alarms };
}

/// <summary>The station file's <c>outputs</c> section.</summary>
public sealed record OutputSettings(IReadOnlyList<AlarmOutput> Outputs) : IWiredSettings
{
    /// <param name="alarmIds">The ids of the alarms that these parts can have. A misspelt one would never light the lamp.</param>
    public static Func<Section, PartNames, object> Reader(Func<PartNames, IEnumerable<string>> alarmIds) => (file, names) =>
    {
        List<AlarmOutput> outputs = [];
        foreach (Setting entry in file.Optional("outputs")?.Section()?.Entries() ?? [])
        {
            if (!PartNames.IsValid(entry.Key))
            {
                entry.RefuseKey(PartNames.Rule(entry.Key));
            }
            else if (entry.Section() is { } section && Read(entry.Key, section, alarmIds(names)) is { } output)
            {
                if (outputs.Find(other => other.Gpio == output.Gpio) is { } taken)
                {
                    entry.RefuseKey($"'{output.Name}' and '{taken.Name}' are both on {output.Gpio.Location}. Move one of them.");
                }

                outputs.Add(output);
            }
        }

        return new OutputSettings(outputs);
    };

    /// <summary>Outputs on lines that the station's devices use, each as whole sentences with the remedy.</summary>
    public IEnumerable<string> Mistakes(Station station) => Outputs.SelectMany(output => output.Gpio.Clashes(output.Name, station).Concat(
        from device in station.Devices
        where device.Location == output.Gpio.Location
        select $"'{output.Name}' and '{device.Name}' are both on {device.Location}. Move one of them."));

    private static AlarmOutput? Read(string name, Section section, IEnumerable<string> alarmIds)
    {
        GpioConnection? gpio = GpioConnection.Read(section);
        Setting? alarms = section.Optional("alarms");
        if (alarms?.Items() is [])
        {
            alarms.Refuse("'alarms' names none, so this output would never show one. Write any, critical, or a list of alarm ids.");
        }

        string[] choices = [AlarmOutput.Any, AlarmOutput.Critical, .. alarmIds];
        HashSet<string> shown = alarms is null ? [AlarmOutput.Any] : [.. alarms.Items().Select(item => item.OneOf(choices, id => id)).OfType<string>()];
        bool isFailSafe = section.Optional("fail_safe")?.Flag() ?? false;

        // No default: many relay boards switch on a low input, and a wrong guess turns a fail-safe relay into the opposite.
        bool? whenHigh = section.Required("energised_when", "high")?.Choice(("high", true), ("low", false));
        return gpio is null || whenHigh is null ? null : new AlarmOutput(name, gpio, shown, isFailSafe, whenHigh.Value);
    }
}
