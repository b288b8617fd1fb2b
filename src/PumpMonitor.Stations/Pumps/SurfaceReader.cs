using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Tanks;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Stations.Pumps;

/// <summary>The parts that a pump's <c>source</c> and <c>destination</c> may name.</summary>
internal sealed record ConnectedParts(IReadOnlyList<StationPipe> Pipes, IReadOnlyList<StationWell> Wells, IReadOnlyList<StationTank> Tanks);

/// <summary>Declares and reads the <c>source</c> and the <c>destination</c> of one pump.</summary>
internal sealed class SurfaceReader(PartNames names, ConnectedParts parts)
{
    private static readonly MeasuredDefinition Level = Define
        .Measured("level", [Measurand.Level], help: "The surface's height above the datum. It is required unless a `well`, `tank` or `network` is given.")
        .WithExample("2 m");

    private static readonly MeasuredDefinition Pressure =
        Define.Measured("pressure", Measurands.LinePressures, help: "The pressure over the surface. An open one has the atmosphere's.").WithDefault("0 barg");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Pipes =
        Define.List("pipes", new TextShape("a pipe's name"), help: "The pipes between the surface and the pump.");

    private static readonly SettingDefinition<double?> Area = Define.Amount(
            "area",
            min: "0.001 m2",
            max: "1000000 m2",
            help: "For a sump with upright walls and a measured level. It gives the flow by drawdown. A `well` gives that and more.")
        .WithExample("7 m2");

    private static readonly SettingDefinition<double> Swing = Define.Amount(
            "swing",
            min: "0 m",
            max: "1000 m",
            help: "How far a level that is given as a constant really moves, either way. A smaller change is no blockage or burst.")
        .WithDefault("1 m");

    private static readonly SettingDefinition Well =
        Define.Raw("well", new TextShape("a well's name"), help: "The well that the pump empties.").WithExample("wet_well");

    private static readonly SettingDefinition<bool> Saturated = Define
        .Flag("saturated", help: "Its water boils at its `pressure`, as in a deaerator or a condenser. No thermometer is needed.")
        .WithDefault("false");

    private static readonly SettingDefinition Tank = Define
        .Raw("tank", new TextShape("a tank's name"), help: "The pressure tank that the pump fills. It stands at 0 m, or at `level`.")
        .WithExample("tank");

    private static readonly SettingDefinition<bool> Network = Define
        .Flag("network", help: "Water is drawn along the main, so the system has no fixed curve.")
        .WithDefault("false");

    private readonly HashSet<string> listedPipes = [];

    public static SettingDefinition<Section?> Source { get; } = Define.Section(
        "source",
        [Level, Pressure, Pipes, Area, Swing, Well, Saturated],
        help: "The surface that the pump draws on. A `suction` gauge takes precedence for head and NPSH.");

    public static SettingDefinition<Section?> Destination { get; } = Define.Section(
        "destination",
        [Level, Pressure, Pipes, Swing, Tank, Network],
        help: "What the pump delivers to. A `discharge` gauge takes precedence for head.");

    /// <summary>Whether the destination that was read is a network.</summary>
    public bool IsIntoNetwork { get; private set; }

    public Surface? ReadSource(Section pump)
    {
        if (Source.Read(pump) is not { } section)
        {
            return null;
        }

        Setting? wellName = Well.Find(section);
        string? name = names.ReadName(wellName, PartKind.Well);
        StationWell? well = parts.Wells.FirstOrDefault(each => each.Name == name);
        if (wellName is not null)
        {
            RefuseKeys(section, "The 'well' gives that already. Remove it here.", Level, Area);
        }

        Measured? level = wellName is null ? ReadLevel(section) : well?.Level;
        Setting? area = Area.Find(section);
        if (level is { Name: null })
        {
            area?.RefuseKey("An 'area' only serves to find the flow from a measured level. Name the level's sensor, or remove it.");
        }

        double? squareMetres = Area.Parse(area);
        bool isSaturated = Saturated.Read(section);
        Surface? surface = Read(section, level, Pressure.Read(section, names)!);
        return surface is null ? null : surface with { Area = squareMetres, Well = well, IsSaturated = isSaturated };
    }

    /// <returns>Null also for a network, which has no one surface.</returns>
    public Surface? ReadDestination(Section pump)
    {
        if (Destination.Read(pump) is not { } section)
        {
            return null;
        }

        IsIntoNetwork = Network.Read(section);
        if (IsIntoNetwork)
        {
            RefuseKeys(section, "A 'network' has no fixed system curve, so this cannot be used. Remove it.", Level, Pressure, Pipes, Swing, Tank);
            return null;
        }

        if (Tank.Find(section) is not { } tankName)
        {
            return Read(section, ReadLevel(section), Pressure.Read(section, names)!);
        }

        RefuseKeys(section, "The 'tank' gives that already. Remove it here.", Pressure);
        string? name = names.ReadName(tankName, PartKind.Tank);
        StationTank? tank = parts.Tanks.FirstOrDefault(each => each.Name == name);
        Surface? surface = Read(section, Level.Read(section, names) ?? Measured.Fixed(Measurand.Level, 0), tank?.Pressure ?? Pressure.DefaultValue!);
        return surface is null ? null : surface with { Tank = tank };
    }

    private static void RefuseKeys(Section section, string message, params SettingDefinition[] settings)
    {
        foreach (SettingDefinition setting in settings)
        {
            setting.Find(section)?.RefuseKey(message);
        }
    }

    private Measured? ReadLevel(Section section) => Level.Parse(Level.Find(section, isRequired: true), names);

    private Surface? Read(Section section, Measured? level, Measured pressure)
    {
        StationPipe[] between = [.. Pipes.Read(section).Select(ReadPipeName).OfType<StationPipe>()];
        Setting? swing = Swing.Find(section);
        if (level is { Name: not null })
        {
            swing?.RefuseKey("A 'swing' is for a level that is not measured. Remove it.");
        }

        double metres = Swing.Parse(swing);
        return level is null ? null : new Surface(level, pressure, between) { Swing = level.Name is null ? metres : 0 };
    }

    private StationPipe? ReadPipeName(Setting setting)
    {
        string? name = names.ReadName(setting, PartKind.Pipe);
        if (name is not null && !listedPipes.Add(name))
        {
            setting.Refuse($"This pump lists the pipe {Words.Quote(name)} twice. Give each length of pipe its own name.");
        }

        return parts.Pipes.FirstOrDefault(pipe => pipe.Name == name);
    }
}
