using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations.Wells;

/// <summary>Declares and reads the entries of <c>wells</c>.</summary>
internal sealed class WellReader(PartNames names)
{
    private static readonly MeasuredDefinition Level =
        Define.Measured("level", [Measurand.Level], help: "The sensor of its level.").Required(example: "level");

    private static readonly SettingDefinition<double?> Diameter =
        Define.Amount("diameter", min: "0.05 m", max: "1000 m", help: "The inside diameter of a round well.").WithExample("2 m");

    private static readonly SettingDefinition<double?> Area =
        Define.Amount("area", min: "0.001 m2", max: "1000000 m2", help: "The floor area of any well with upright walls.").WithExample("7 m2");

    private static readonly SettingDefinition<double?> PointLevel = DefineLevel("level", "As the sensor reads it.").Required(example: "1 m");

    private static readonly SettingDefinition<double?> PointVolume =
        Define.Amount("volume", min: "0 m3", max: "10000000 m3", help: "What it holds at that level.").Required(example: "3 m3");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Volumes = Define.List(
        "volumes",
        new SectionShape(PointLevel, PointVolume),
        help: "What it holds at two or more levels, lowest first. Use it for sloping walls, or for a sewer that fills with the well.");

    private static readonly SettingDefinition<double?> HighLevel = DefineLevel("high_level", "The limit of the `high_level` alarm.").WithExample("2 m");

    private static readonly SettingDefinition<double?> Overflow = DefineLevel("overflow", "The level at which it spills.").WithExample("3.5 m");

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } = Define.Map(
        "wells",
        [Level, Diameter, Area, Volumes, HighLevel, Overflow, PartNames.Title],
        help: "Wet wells and sumps. Each pump that empties one names it, as in `source: { well: wet_well }`.");

    public StationWell? Read(string name, Section section)
    {
        Measured? level = names.ReadSensor(Level, section);
        WellShape? shape = ReadShape(section);
        double? highLevel = HighLevel.Read(section);
        double? overflow = Overflow.Read(section);
        if (highLevel > overflow)
        {
            HighLevel.Find(section)!.Refuse("'high_level' is above 'overflow', so its alarm could never raise. Lower it.");
        }

        return level is null ? null : new StationWell(name, level) { Shape = shape, HighLevel = highLevel, Overflow = overflow };
    }

    private static SettingDefinition<double?> DefineLevel(string key, string help) => Define.Amount(key, min: "-10000 m", max: "10000 m", help);

    private static WellShape? ReadShape(Section section)
    {
        Setting? volumes = Volumes.Find(section);
        if (new[] { Diameter.Find(section), Area.Find(section), volumes }.OfType<Setting>().ToArray() is [var first, var second, ..])
        {
            second.RefuseKey($"'{first.Key}' gives the size of this well already. Keep one of them.");
            return null;
        }

        if (volumes is not null)
        {
            return ReadVolumes(volumes);
        }

        double? area = Diameter.Read(section) is { } diameter ? Bore.Area(diameter) : Area.Read(section);
        return area is null ? null : WellShape.Upright(area.Value);
    }

    private static WellShape? ReadVolumes(Setting setting)
    {
        List<(double Level, double Volume)> points = [];
        IReadOnlyList<Setting> items = Volumes.Parse(setting);
        foreach (Setting item in items)
        {
            Section? point = item.Section();
            if ((PointLevel.Read(point), PointVolume.Read(point)) is not ({ } level, { } volume))
            {
                continue;
            }

            if (points is [.., var below] && (level <= below.Level || volume <= below.Volume))
            {
                item.Refuse("Each point of 'volumes' needs a higher level and a greater volume than the one before it.");
                continue;
            }

            points.Add((level, volume));
        }

        if (items.Count < 2)
        {
            setting.Refuse("'volumes' needs at least two points, such as [{ level: 0 m, volume: 0 m3 }, { level: 2 m, volume: 6 m3 }].");
        }

        return points.Count >= 2 ? new WellShape(points) : null;
    }
}
