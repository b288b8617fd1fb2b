using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Declares and reads the <c>source</c> and the <c>destination</c> of one pump.</summary>
internal sealed class SurfaceReader(PartNames names, IReadOnlyList<StationPipe> pipes)
{
    private static readonly MeasuredDefinition Level =
        Define.Measured("level", [Measurand.Level], help: "The surface's height above the datum.").Required(example: "2 m");

    private static readonly MeasuredDefinition Pressure =
        Define.Measured("pressure", Measurands.LinePressures, help: "The pressure over the surface. An open one has the atmosphere's.").WithDefault("0 barg");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Pipes =
        Define.List("pipes", new TextShape("a pipe's name"), help: "The pipes between the surface and the pump.");

    private static readonly SettingDefinition<double?> Area = Define.Amount(
            "area",
            min: "0.001 m2",
            max: "1000000 m2",
            help: "Only for a `source` that is a wet well with upright walls and a measured level. It gives the flow by drawdown.")
        .WithExample("7 m2");

    private static readonly SettingDefinition<double> Swing = Define.Amount(
            "swing",
            min: "0 m",
            max: "1000 m",
            help: "How far a level that is given as a constant really moves, either way. A smaller change is no blockage or burst.")
        .WithDefault("1 m");

    private readonly HashSet<string> listedPipes = [];

    public static SettingDefinition<Section?> Source { get; } = Define.Section(
        "source", [Level, Pressure, Pipes, Area, Swing], help: "The surface that the pump draws on. A `suction` gauge takes precedence for head and NPSH.");

    public static SettingDefinition<Section?> Destination { get; } = Define.Section(
        "destination", [Level, Pressure, Pipes, Swing], help: "The surface that the pump delivers to. A `discharge` gauge takes precedence for head.");

    public Surface? ReadSource(Section pump) => Source.Read(pump) is { } section ? Read(section, takesArea: true) : null;

    public Surface? ReadDestination(Section pump) => Destination.Read(pump) is { } section ? Read(section, takesArea: false) : null;

    private Surface? Read(Section section, bool takesArea)
    {
        Measured? level = Level.Read(section, names);
        Measured pressure = Pressure.Read(section, names)!;
        StationPipe[] between = [.. Pipes.Read(section).Select(ReadPipeName).OfType<StationPipe>()];
        Setting? area = takesArea ? Area.Find(section) : null;
        Setting? swing = Swing.Find(section);
        bool isConstant = level is { Name: null };
        if (isConstant)
        {
            area?.RefuseKey("An 'area' only serves to find the flow from a measured level. Name the level's sensor, or remove it.");
        }
        else if (level is not null)
        {
            swing?.RefuseKey("A 'swing' is for a level that is not measured. Remove it.");
        }

        double? squareMetres = Area.Parse(area);
        double metres = Swing.Parse(swing);
        return level is null ? null : new Surface(level, pressure, between) { Area = squareMetres, Swing = isConstant ? metres : 0 };
    }

    private StationPipe? ReadPipeName(Setting setting)
    {
        if (setting.Text() is not { } name)
        {
            return null;
        }

        if (!names.Has(name, PartKind.Pipe))
        {
            string remedy = names.Of(PartKind.Pipe).Any() ? Words.Suggest(name, names.Of(PartKind.Pipe)) : "Add it under 'pipes'.";
            setting.Refuse($"There is no pipe {Words.Quote(name)}. {remedy}");
        }
        else if (!listedPipes.Add(name))
        {
            setting.Refuse($"This pump lists the pipe {Words.Quote(name)} twice. Give each length of pipe its own name.");
        }

        return pipes.FirstOrDefault(pipe => pipe.Name == name);
    }
}
