using PumpMonitor.Stations.Devices;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations;

/// <summary>The station file's format: its core, with the chips and sections that the program registers.</summary>
public sealed record StationFormat(IReadOnlyList<Chip> Chips, IReadOnlyList<StationSection> Sections)
{
    public const int Version = 1;

    /// <exception cref="InputException">With every problem in the file.</exception>
    public Station Load(string path) => Parse(path, SettingsFile.ReadText(path));

    /// <inheritdoc cref="Load"/>
    public Station Parse(string path, string text)
    {
        SettingsFile file = new(path, text, Version);
        Section root = file.Root;
        (Section? identity, Setting? id) = ReadIdentity(root);
        Section? site = root.Optional("site")?.Section(), fluidSection = root.Optional("fluid")?.Section();
        Sampling sampling = Sampling.Read(root.Optional("sampling")?.Section());
        IReadOnlyList<Setting> deviceEntries = root.Optional("devices")?.Section()?.Entries() ?? [];
        Dictionary<string, Device?> devices = ReadDevices(deviceEntries);

        PartNames names = new();
        IReadOnlyList<Setting> sensorEntries = names.Declare(root.Optional("sensors"), PartKind.Sensor);
        IReadOnlyList<Setting> meterEntries = names.Declare(root.Optional("meters"), PartKind.Meter);
        IReadOnlyList<Setting> pipeEntries = names.Declare(root.Optional("pipes"), PartKind.Pipe);
        IReadOnlyList<Setting> pumpEntries = names.Declare(root.Optional("pumps"), PartKind.Pump);

        List<Sensor> sensors = ReadSensors(sensorEntries, new SensorReader(devices, ImpliedMeasurands(site, pumpEntries)), names);
        StationFluid fluid = StationFluid.Read(fluidSection, names);
        List<StationPipe> pipes = ReadEach(pipeEntries, (name, section) => StationPipe.Read(name, section, names));
        Station station = new()
        {
            Id = id?.Written ?? "",
            Name = Words.Printable(identity?.Optional("name")?.Text() ?? id?.Written ?? ""),
            Path = path,
            Site = StationSite.Read(site, names),
            Fluid = fluid,
            Sampling = sampling,
            Devices = [.. devices.Values.OfType<Device>()],
            Sensors = sensors,
            Meters = ReadEach(meterEntries, new MeterReader(names, fluid).Read),
            Pipes = pipes,
            Pumps = ReadEach(pumpEntries, new PumpReader(names, pipes, fluid).Read),
            DeviceSourceLocations = deviceEntries.ToDictionary(entry => entry.Key, entry => entry.Location),
        };
        names.Station = file.HasProblems ? null : station;
        foreach (StationSection section in Sections)
        {
            names.Sections.Add(section.Read(root, names));
        }

        file.Finish();
        return station with { Sections = names.Sections };
    }

    /// <summary>A station with no parts, of the file's id and these sections. The rest of the file may be wrong.</summary>
    public static Station LoadOnly(string path, params StationSection[] sections)
    {
        SettingsFile file = new(path, SettingsFile.ReadText(path), Version);
        (Section? identity, Setting? id) = ReadIdentity(file.Root);
        object[] settings = [.. sections.Select(section => section.Read(file.Root, new PartNames()))];
        identity?.SkipUnknownKeys();
        file.Root.SkipUnknownKeys();
        file.Finish();
        return new StationFormat([], []).Parse(path, $"version: {Version}\nstation: {{ id: '{id!.Written}' }}") with { Sections = settings };
    }

    private static (Section? Identity, Setting? Id) ReadIdentity(Section root)
    {
        Section? identity = root.Required("station", "{ id: riverside }")?.Section();
        Setting? id = identity?.Required("id", "riverside");
        if (id?.Text() is { } idText && !PartNames.IsValid(idText))
        {
            id.Refuse(PartNames.Rule(idText));
        }

        return (identity, id);
    }

    private static List<T> ReadEach<T>(IEnumerable<Setting> entries, Func<string, Section, T?> read)
        where T : class => [.. entries.Select(entry => entry.Section() is { } section ? read(entry.Key, section) : null).OfType<T>()];

    private static Dictionary<string, Measurand> ImpliedMeasurands(Section? site, IEnumerable<Setting> pumps)
    {
        Dictionary<string, Measurand> implied = [];
        foreach (Setting pump in pumps)
        {
            implied[pump.Section()?.Optional("running")?.Written ?? ""] = Measurand.Contact;
        }

        implied[site?.Optional("atmosphere")?.Written ?? ""] = Measurand.AbsolutePressure;
        return implied;
    }

    private static List<Sensor> ReadSensors(IEnumerable<Setting> entries, SensorReader reader, PartNames names)
    {
        List<Sensor> sensors = [];
        foreach (Setting entry in entries)
        {
            if (entry.Section() is not { } section || reader.Read(entry.Key, sensors.Count, section) is not { } sensor)
            {
                continue;
            }

            if (sensor.Wiring is { } wiring
                && sensors.Find(other => (other.Wiring?.Device, other.Wiring?.Channel) == (wiring.Device, wiring.Channel)) is { } taken)
            {
                section.Refuse($"'{sensor.Name}' and '{taken.Name}' share a channel of '{wiring.Device.Name}' ({wiring.Channel}). Give each its own.");
            }

            sensors.Add(sensor);
            names.Add(sensor);
        }

        return sensors;
    }

    private Dictionary<string, Device?> ReadDevices(IEnumerable<Setting> entries)
    {
        Dictionary<string, Device?> devices = [];
        foreach (Setting entry in entries)
        {
            Section? section = entry.Section();
            Chip? chip = section?.Required("chip", "ads1115")?.OneOf(Chips, known => known.Name);
            Device? device = chip?.Read(entry.Key, section!);
            if (chip is null)
            {
                section?.SkipUnknownKeys();
            }

            if (!PartNames.IsValid(entry.Key))
            {
                entry.RefuseKey(PartNames.Rule(entry.Key));
            }
            else if (devices.Count == InputLimits.PartsOfOneKind)
            {
                throw new InputException(entry.Location, $"A station has at most {devices.Count} devices. Split it in two.");
            }
            else if (device is not null && devices.Values.FirstOrDefault(other => other?.Location == device.Location) is { } taken)
            {
                entry.RefuseKey($"'{device.Name}' and {Words.Quote(taken.Name)} are both at {device.Location}. Move one of them.");
            }

            devices[entry.Key] = device;
        }

        return devices;
    }
}
