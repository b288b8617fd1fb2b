using System.Text;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Calibration;

/// <summary>A station's corrections, in a small YAML file. Those of sensors that are no longer in the station are kept.</summary>
public sealed class CalibrationFile
{
    public const string Name = "calibration.yaml";

    private const int Version = 1;
    private const string ExampleTime = "2026-03-01T08:00:00Z";

    private readonly string path;
    private readonly SortedDictionary<string, (Unit Unit, Correction Correction)> entries = new(StringComparer.Ordinal);

    /// <exception cref="InputException">The file is there and is wrong.</exception>
    public CalibrationFile(string folder)
    {
        path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            return;
        }

        SettingsFile file = new(path, SettingsFile.ReadText(path), Version);
        foreach (Setting entry in file.Root.Optional("sensors")?.Section()?.Entries() ?? [])
        {
            if (entry.Section() is { } section && Read(section) is { } read)
            {
                entries[entry.Key] = read;
            }
        }

        file.Finish();
    }

    /// <summary>Null when there is none, or when it was measured with other wiring.</summary>
    public Correction? Of(Sensor sensor) =>
        entries.TryGetValue(sensor.Name, out var entry) && entry.Correction.Wiring == Correction.WiringOf(sensor) ? entry.Correction : null;

    public bool IsOutdated(Sensor sensor) => entries.ContainsKey(sensor.Name) && Of(sensor) is null;

    public void Set(Sensor sensor, Correction correction)
    {
        entries[sensor.Name] = (sensor.Unit, correction);
        if (correction is { CalibratedAt: null, ZeroedAt: null })
        {
            entries.Remove(sensor.Name);
        }
    }

    public void Save()
    {
        StringBuilder text = new($"# Written by 'pumpmonitor zero' and 'pumpmonitor calibrate'.\nversion: {Version}\nsensors:\n");
        foreach (var (name, (unit, correction)) in entries)
        {
            text.Append($"  '{name}':\n    wiring: '{correction.Wiring.Replace("'", "''")}'\n    unit: '{unit}'\n");
            if (correction.CalibratedAt is { } calibrated)
            {
                text.Append($"    calibrated: {Words.Time(calibrated)}\n    points:\n");
                foreach ((double read, double truth) in correction.Points)
                {
                    text.Append($"      - {{ read: {Digits(unit.FromSi(read))}, true: {Digits(unit.FromSi(truth))} }}\n");
                }
            }

            if (correction.ZeroedAt is { } zeroed)
            {
                text.Append($"    zeroed: {Words.Time(zeroed)}\n    tare: {Digits(correction.Tare / unit.DifferenceToSi(1))}\n");
            }
        }

        TextFile.Replace(path, text.ToString());
    }

    private static string Digits(double value) => $"{Math.Round(value, 12) + 0.0:G10}";

    private static (Unit, Correction)? Read(Section section)
    {
        Setting? unitSetting = section.Required("unit", "barg");
        Setting? pointsSetting = section.Optional("points");
        Unit? unit = UnitTable.Find(unitSetting?.Text());
        (double Read, double True)[] points = ReadPoints(pointsSetting, unit);
        if (unit is null)
        {
            unitSetting?.Refuse("This is not a known unit.");
        }
        else if (!Calibrator.Rises(points))
        {
            pointsSetting?.Refuse("Each point must be above the one before it, in both values.");
        }

        Correction correction = new(section.Required("wiring", "...")?.Text() ?? "")
        {
            Points = points,
            CalibratedAt = points.Length > 0 ? section.Required("calibrated", ExampleTime)?.Time() : null,
            Tare = unit?.DifferenceToSi(ReadNumber(section.Optional("tare"))) ?? 0,
            ZeroedAt = section.Optional("tare") is null ? null : section.Required("zeroed", ExampleTime)?.Time(),
        };
        return unit is null ? null : (unit, correction);
    }

    /// <param name="unit">Null when the file's is wrong. The points are then only counted.</param>
    private static (double Read, double True)[] ReadPoints(Setting? setting, Unit? unit)
    {
        double InSi(Section point, string key, string example) => unit?.ToSi(ReadNumber(point.Required(key, example))) ?? 0;

        IEnumerable<Section> points = (setting?.Items() ?? []).Select(item => item.Section()).OfType<Section>();
        return [.. points.Select(point => (InSi(point, "read", "0.02"), InSi(point, "true", "0")))];
    }

    private static double ReadNumber(Setting? setting) => setting?.Number(-InputLimits.Magnitude, InputLimits.Magnitude) ?? 0;
}
