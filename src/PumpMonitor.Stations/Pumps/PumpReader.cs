using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Reads the entries of <c>pumps</c>.</summary>
internal sealed class PumpReader(PartNames names, IReadOnlyList<StationPipe> pipes, StationFluid fluid)
{
    private const double DefaultSwing = 1;

    private readonly Dictionary<string, string> takesFlowFrom = [];

    public StationPump Read(string name, Section section)
    {
        double elevation = ReadHeight(section.Optional("elevation")) ?? 0;
        Section? curve = section.Optional("curve")?.Section();
        Setting? speedSetting = section.Optional("speed"), torque = section.Optional("torque"), shaftPower = section.Optional("shaft_power");
        if (shaftPower is not null)
        {
            torque?.RefuseKey("'torque' only serves to find the shaft power, which 'shaft_power' gives already. Keep one of them.");
        }

        Measured? speed = names.Read(speedSetting, Measurand.Speed, Measurand.Frequency, Measurand.Percentage);
        Quantity? rated = curve is null ? null : ReadRatedSpeed(curve, speed);
        HashSet<string> listed = [];
        return new StationPump(name)
        {
            Flow = ReadFlow(name, section.Optional("flow")),
            Speed = speed,
            RatedSpeed = speed?.Measurand == Measurand.Percentage ? 1 : rated?.Si,
            RatedRevolutions = rated is { Unit.Dimension: Dimension.RotationalSpeed } ? rated.Value.Si : null,
            ShaftPower = names.Read(shaftPower, Measurand.Power),
            Torque = names.Read(torque, Measurand.Torque),
            ElectricalPower = names.Read(section.Optional("electrical_power"), Measurand.Power),
            MotorEfficiency = section.Optional("motor_efficiency")?.Amount("10 %", "100 %"),
            Running = ReadRunning(section.Optional("running")),
            MinimumFlow = section.Optional("minimum_flow")?.Amount("0 m3/s", "1000 m3/s"),
            Elevation = elevation,
            Suction = ReadGauge(section.Optional("suction")?.Section(), elevation),
            Discharge = ReadGauge(section.Optional("discharge")?.Section(), elevation),
            Source = ReadSurface(section.Optional("source")?.Section(), listed, isSource: true),
            Destination = ReadSurface(section.Optional("destination")?.Section(), listed, isSource: false),
            Curve = curve is null ? null : CurveReader.Read(curve, fluid.IsGas),
            CurveTolerance = curve?.Optional("tolerance")?.Amount("1 %", "30 %") ?? StationPump.DefaultCurveTolerance,
        };
    }

    private static double? ReadHeight(Setting? setting) => setting?.Amount("-10000 m", "10000 m");

    private static Quantity? ReadRatedSpeed(Section curve, Measured? speed)
    {
        Dimension? needed = speed is null or { Measurand: Measurand.Percentage } ? null : speed.Measurand.Dimension();
        Setting? setting = needed is null ? curve.Optional("speed") : curve.Required("speed", needed == Dimension.Frequency ? "50 Hz" : "2900 rpm");
        return setting?.Quantity(Dimension.RotationalSpeed, Dimension.Frequency) is { } rated
            ? setting.Require(
                rated,
                rated.Si >= 0.01 && rated.Unit.Dimension == (needed ?? rated.Unit.Dimension),
                needed is null ? "greater than zero" : $"{UnitTable.Describe(needed.Value)} like the pump's own 'speed', and greater than zero")
            : null;
    }

    private Measured? ReadFlow(string pump, Setting? setting)
    {
        Measured? flow = names.Read(setting, Measurand.Flow);
        for (string? source = flow?.Name; source is not null; source = takesFlowFrom.GetValueOrDefault(source))
        {
            if (source == pump)
            {
                setting!.Refuse($"The flow of '{pump}' is taken from '{pump}' itself. Name a meter or a sensor.");
                return null;
            }
        }

        if (flow?.Name is { } name)
        {
            takesFlowFrom[pump] = name;
        }

        return flow;
    }

    private Measured? ReadRunning(Setting? setting) => setting?.Written?.ToLowerInvariant() switch
    {
        var word when word is not null && names.Has(word, PartKind.Sensor) => names.Read(setting, Measurand.Contact),
        "true" or "yes" => Measured.Fixed(Measurand.Contact, 1),
        "false" or "no" => Measured.Fixed(Measurand.Contact, 0),
        _ => names.Read(setting, Measurand.Contact),
    };

    private Gauge? ReadGauge(Section? section, double elevation)
    {
        if (section is null)
        {
            return null;
        }

        Measured? pressure = names.ReadLinePressure(section.Required("pressure", "suction"));
        double? diameter = StationPipe.ReadDiameter(section, "diameter");
        double height = ReadHeight(section.Optional("height")) ?? elevation;
        return pressure is null || diameter is null ? null : new Gauge(pressure, diameter.Value, height);
    }

    private Surface? ReadSurface(Section? section, HashSet<string> listed, bool isSource)
    {
        if (section is null)
        {
            return null;
        }

        Measured? level = names.Read(section.Required("level", "2 m"), Measurand.Level);
        Measured pressure = names.ReadLinePressure(section.Optional("pressure")) ?? Measured.Fixed(Measurand.GaugePressure, 0);
        StationPipe[] between = [.. (section.Optional("pipes")?.Items() ?? []).Select(item => ReadPipeName(item, listed)).OfType<StationPipe>()];
        Setting? area = isSource ? section.Optional("area") : null, swing = section.Optional("swing");
        if (level is not null)
        {
            (level.Name is null ? area : swing)?.RefuseKey(level.Name is null
                ? "An 'area' only serves to find the flow from a measured level. Name the level's sensor, or remove it."
                : "A 'swing' is for a level that is not measured. Remove it.");
        }

        double? squareMetres = area?.Amount("0.001 m2", "1000000 m2"), metres = swing?.Amount("0 m", "1000 m");
        return level is null ? null : new Surface(level, pressure, between) { Area = squareMetres, Swing = metres ?? (level.Name is null ? DefaultSwing : 0) };
    }

    private StationPipe? ReadPipeName(Setting setting, HashSet<string> listed)
    {
        string? name = setting.Text();
        if (name is not null && !names.Has(name, PartKind.Pipe))
        {
            setting.Refuse($"There is no pipe {Words.Quote(name)}. "
                + $"{(names.Of(PartKind.Pipe).Any() ? Words.Suggest(name, names.Of(PartKind.Pipe)) : "Add it under 'pipes'.")}");
        }
        else if (name is not null && !listed.Add(name))
        {
            setting.Refuse($"This pump lists the pipe {Words.Quote(name)} twice. Give each length of pipe its own name.");
        }

        return pipes.FirstOrDefault(pipe => pipe.Name == name);
    }
}
