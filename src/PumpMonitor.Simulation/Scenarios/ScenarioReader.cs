using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Simulation.Scenarios;

/// <summary>Reads a scenario file for one station.</summary>
internal sealed class ScenarioReader(Station station)
{
    private const int Version = 1;
    private const string TapsNeed = "a tank, or a set that 'holds' a pressure";

    private bool HasTaps => station.Tanks.Count > 0 || station.Sets.Any(set => set.Holds is not null);

    public Scenario Read(string path, string text)
    {
        SettingsFile file = new(path, text, Version);
        Section root = file.Root;
        ScenarioStep[] steps =
            [.. (root.Optional("steps")?.Items() ?? []).Select(item => item.Section()).OfType<Section>().Select(ReadStep).OrderBy(step => step.At)];
        Setting? repeat = root.Optional("repeat_after");
        TimeSpan? repeatAfter = repeat?.Duration("1 s", "365 d") is { } after
            ? repeat.Require(after, steps.All(step => step.At + step.Over <= after), "after the end of the last step")
            : null;
        Scenario scenario =
            new(Words.Printable(root.Optional("about")?.Text() ?? ""), root.Optional("seed")?.WholeNumber(0, int.MaxValue) ?? 1, repeatAfter, steps);
        file.Finish();
        return scenario;
    }

    private static bool IsNormal(Setting? setting) => "normal".Equals(setting?.Written, StringComparison.OrdinalIgnoreCase);

    private static Setting Needs(Setting setting, bool isMet, string what)
    {
        if (!isMet)
        {
            setting.RefuseKey($"This scenario's '{setting.Key}' is for a station with {what}. Choose another scenario.");
        }

        return setting;
    }

    // The words "first" and "well" let one scenario serve any station. A part that has such a name takes precedence.
    private int? ReadPump(Setting? setting)
    {
        if (setting?.Written == "first" && station.Pumps.All(each => each.Name != "first"))
        {
            Needs(setting, station.Pumps.Count > 0, "a pump");
            return 0;
        }

        return setting?.Choice(station.Pumps.Select((each, index) => (each.Name, index)));
    }

    private Sensor? ReadSensor(Setting setting)
    {
        switch (station.Sensors.Any(each => each.Name == setting.Written) ? null : setting.Written)
        {
            case "first":
                return station.Sensors.ElementAtOrDefault(0);
            case "well":
                Needs(setting, station.Wells.Count > 0, "a well");
                return station.SensorOf(station.Wells.ElementAtOrDefault(0)?.Level);
            default:
                return setting.OneOf(station.Sensors, each => each.Name);
        }
    }

    private ScenarioStep ReadStep(Section section)
    {
        TimeSpan at = section.Required("at", "10 s")?.Duration("0 s", "365 d") ?? default;
        TimeSpan over = section.Optional("over")?.Duration("0 s", "365 d") ?? default;
        int? pump = ReadPump(section.Optional("pump"));
        Setting? level = section.Optional("level");
        Setting? margin = section.Optional("npsh_margin");
        if (level is not null)
        {
            margin?.RefuseKey("'npsh_margin' moves the level too. Keep one of them in a step.");
        }

        List<(Control, double?)> moves = IsNormal(level) || IsNormal(margin) ? [(Control.LevelChange, null)] : [];
        void Move(Control control, string key, Func<Setting, double?> read)
        {
            if (section.Optional(key) is { } setting)
            {
                moves.Add((control, IsNormal(setting) ? null : read(setting)));
            }
        }

        Move(Control.Valve, "valve", setting => setting.Amount("0 %", "100 %"));
        Move(Control.Strainer, "strainer_blocked", setting => setting.Amount("0 %", "99 %"));
        Move(Control.Speed, "speed", setting => setting.Amount("0 %", "200 %"));
        Move(Control.Wear, "wear", setting => setting.Amount("0 %", "90 %"));
        Move(Control.Drag, "drag", setting => setting.Amount("0 %", "200 %"));
        Move(Control.Air, "air", setting => setting.Amount("0 %", "100 %"));
        Move(Control.Burst, "burst", setting => setting.Amount("0 %", "100 %"));
        Move(Control.Backflow, "backflow", setting => setting.Amount("0 %", "100 %"));
        Move(Control.Rags, "rags", setting => setting.Amount("0 %", "95 %"));
        Move(Control.SourcePressure, "source_pressure", setting => setting.Amount("5 %", "200 %"));
        Move(Control.Inflow, "inflow", setting => Needs(setting, station.Wells.Count > 0, "a well").Amount("0 %", "5000 %"));
        Move(Control.Demand, "demand", setting => Needs(setting, HasTaps, TapsNeed).Amount("0 %", "1000 %"));
        Move(Control.Draw, "draw", setting => Needs(setting, HasTaps, TapsNeed).Amount("0 %", "1000 %"));
        Move(Control.Waterlogged, "waterlogged", setting => Needs(setting, station.Tanks.Count > 0, "a tank").Amount("0 %", "95 %"));
        Move(Control.Temperature, "temperature", setting => setting.Amount("-200 degC", "600 degC"));
        Move(Control.Noise, "noise", setting => setting.Number(0, 1000));
        string? caption = section.Optional("say")?.Text() is { } say ? Words.Printable(say) : null;
        ScenarioStep step = new(at, over, pump, moves)
        {
            Say = caption,
            Level = IsNormal(level) ? null : level?.Amount("-10000 m", "10000 m"),
            NpshMargin = IsNormal(margin) ? null : margin?.Amount("-100 m", "100 m"),
        };
        return ReadFaults(section, step);
    }

    private ScenarioStep ReadFaults(Section section, ScenarioStep step)
    {
        Setting? sensorName = section.Optional("sensor");
        Setting? deviceName = section.Optional("device");
        if (deviceName is not null)
        {
            sensorName?.RefuseKey("A step takes a 'sensor' or a 'device'. Make it two steps.");
            string? device = deviceName.OneOf(station.Devices, each => each.Name)?.Name;
            DeviceFault? fault =
                section.Required("fault", "unplugged")?.Choice(Enum.GetValues<DeviceFault>().Select(each => (each.ToString().ToLowerInvariant(), each)));
            return device is null || fault is null ? step : step with { OnDevice = (device, fault.Value) };
        }

        if (sensorName is null)
        {
            return step;
        }

        Sensor? sensor = ReadSensor(sensorName);
        Setting? offset = section.Optional("offset");
        Setting? faultSetting = offset is null ? section.Required("fault", "open") : section.Optional("fault");
        SensorFault? sensorFault = faultSetting?.Choice(Enum.GetValues<SensorFault>().Select(each => (each.ToString().ToLowerInvariant(), each)));
        double? by = sensor is not null && offset?.Quantity(sensor.Measurand.Dimension()) is { } stated ? stated.Unit.DifferenceToSi(stated.Number) : null;
        return sensor is null ? step : step with { OnSensor = (sensor, sensorFault, by) };
    }
}
