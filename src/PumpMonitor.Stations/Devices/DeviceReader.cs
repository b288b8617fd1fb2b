using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Devices;

/// <summary>Declares and reads the entries of one file's <c>devices</c>, and then the wiring of its sensors to them.</summary>
internal sealed class DeviceReader(IReadOnlyList<Chip> chips)
{
    private readonly SettingDefinition<Chip?> chipSetting = DefineChip(chips);

    // A device that is itself wrong keeps its name here, so that a sensor on it raises no second problem.
    private readonly Dictionary<string, (Chip? Chip, Device? Device)> byName = [];

    public IEnumerable<Device> Devices => byName.Values.Select(entry => entry.Device).OfType<Device>();

    public static SettingDefinition<IReadOnlyList<Setting>> DefinitionFor(IReadOnlyList<Chip> chips) => Define.Map(
        "devices",
        [DefineChip(chips), .. chips.SelectMany(chip => chip.DeviceSettings)],
        help: "The hardware: chips, GPIO inputs, Modbus units and the broker. A device's chip decides which keys it takes.");

    public void Read(Setting entry)
    {
        Section? section = entry.Section();
        Chip? chip = chipSetting.Read(section);
        Device? device = null;
        if (chip is null)
        {
            section?.SkipUnknownKeys();
        }
        else
        {
            section!.LimitTo(chip.DeviceSettings);
            device = chip.Read(entry.Key, section);
        }

        if (!PartNames.IsValid(entry.Key))
        {
            entry.RefuseKey(PartNames.Rule(entry.Key));
        }
        else if (byName.Count == InputLimits.PartsOfOneKind)
        {
            throw new InputException(entry.Location, $"A station has at most {byName.Count} devices. Split it in two.");
        }
        else if (device is not null && Devices.FirstOrDefault(other => other.Location == device.Location) is { } taken)
        {
            entry.RefuseKey($"'{device.Name}' and {Words.Quote(taken.Name)} are both at {device.Location}. Move one of them.");
        }

        byName[entry.Key] = (chip, device);
    }

    /// <summary>Reads how a sensor is attached to the device that it names.</summary>
    public Wiring? ReadWiring(Setting deviceName, Section sensor, SensorRange? range)
    {
        if (deviceName.Text() is { } name)
        {
            if (!byName.TryGetValue(name, out (Chip? Chip, Device? Device) found))
            {
                string remedy = byName.Count > 0 ? Words.Suggest(name, byName.Keys) : "Add it under 'devices'.";
                deviceName.Refuse($"There is no device {Words.Quote(name)}. {remedy}");
            }
            else if (found is ({ } chip, { } device))
            {
                sensor.LimitTo([.. SensorSettings.All, .. chip.SensorSettings]);
                return device.ReadWiring(sensor, range);
            }
        }

        sensor.SkipUnknownKeys();
        return null;
    }

    private static SettingDefinition<Chip?> DefineChip(IReadOnlyList<Chip> chips) =>
        Define.OneOf("chip", chips, chip => chip.Name, help: "What the device is.").Required(example: "ads1115");
}
