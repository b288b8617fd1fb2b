using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Declares and reads the entries of <c>pumps</c>.</summary>
internal sealed class PumpReader(PartNames names, IReadOnlyList<StationPipe> pipes, StationFluid fluid)
{
    public static readonly SettingDefinition Running =
        Define.Raw("running", new TextShape("a contact's name, or `true` or `false`"), help: "Whether the pump runs.")
            .DescribeDefault("By its speed or its power");

    private static readonly MeasuredDefinition Flow =
        Define.Measured("flow", [Measurand.Flow], help: "The flow through the pump. Name another pump for one in series with it.")
            .DescribeDefault("[Estimated](diagnosis.md#flow-without-a-meter), where that can be done");

    private static readonly MeasuredDefinition GaugePressure =
        Define.Measured("pressure", Measurands.LinePressures, help: "The pressure at the tapping.").Required(example: "suction");

    private static readonly SettingDefinition<double?> GaugeDiameter = PipeReader.DefineDiameter("diameter", help: "The inside diameter at the tapping.");

    private static readonly SettingDefinition<double?> GaugeHeight =
        DefineHeight("height", help: "The transducer's height.").DescribeDefault("The pump's `elevation`").WithExample("0.3 m");

    private static readonly SettingDefinition<Section?> Suction =
        Define.Section("suction", [GaugePressure, GaugeDiameter, GaugeHeight], help: "The gauge at the pump's inlet.");

    private static readonly SettingDefinition<Section?> Discharge =
        Define.Section("discharge", [GaugePressure, GaugeDiameter, GaugeHeight], help: "The gauge at the pump's outlet.");

    private static readonly MeasuredDefinition Speed = Define.Measured(
            "speed",
            [Measurand.Speed, Measurand.Frequency, Measurand.Percentage],
            help: "In rpm or Hz like the curve's, or in %. A negative one counts as forwards, and as uncertain.")
        .DescribeDefault("The curve's");

    private static readonly MeasuredDefinition ShaftPower = Define.Measured("shaft_power", [Measurand.Power], help: "The power at the coupling.");

    private static readonly MeasuredDefinition Torque =
        Define.Measured("torque", [Measurand.Torque], help: "In place of `shaft_power`. It needs a speed in rpm.");

    private static readonly MeasuredDefinition ElectricalPower = Define.Measured("electrical_power", [Measurand.Power], help: "What the motor draws.");

    private static readonly SettingDefinition<double?> MotorEfficiency = Define.Amount(
            "motor_efficiency",
            min: "10 %",
            max: "100 %",
            help: "Of the motor and its drive together. It only serves to estimate the flow from `electrical_power`.")
        .WithExample("88 %");

    private static readonly SettingDefinition<double?> MinimumFlow =
        Define.Amount("minimum_flow", min: "0 m3/s", max: "1000 m3/s", help: "The limit of the `low_flow` alarm.").WithExample("15 m3/h");

    private static readonly SettingDefinition<double> Elevation = DefineHeight("elevation", help: "The height of the pump's NPSH plane.").WithDefault("0 m");

    private readonly Dictionary<string, string> takesFlowFrom = [];

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } = Define.Map(
        "pumps",
        [
            Flow, Suction, Discharge, SurfaceReader.Source, SurfaceReader.Destination, CurveReader.Definition,
            Speed, ShaftPower, Torque, ElectricalPower, MotorEfficiency, MinimumFlow, Elevation, Running,
        ],
        help: "The pumps. Every key of a pump is optional, and `pumpmonitor check` lists what cannot be computed without it.");

    public StationPump Read(string name, Section section)
    {
        double elevation = Elevation.Read(section);
        Section? curve = CurveReader.Definition.Read(section);
        Measured? speed = Speed.Read(section, names);
        Setting? torque = Torque.Find(section);
        Setting? shaftPower = ShaftPower.Find(section);
        if (shaftPower is not null)
        {
            torque?.RefuseKey("'torque' only serves to find the shaft power, which 'shaft_power' gives already. Keep one of them.");
        }

        Quantity? rated = CurveReader.ReadRatedSpeed(curve, speed);
        SurfaceReader surfaces = new(names, pipes);
        return new StationPump(name)
        {
            Flow = ReadFlow(name, section),
            Speed = speed,
            RatedSpeed = speed?.Measurand == Measurand.Percentage ? 1 : rated?.Si,
            RatedRevolutions = rated is { Unit.Dimension: Dimension.RotationalSpeed } ? rated.Value.Si : null,
            ShaftPower = ShaftPower.Parse(shaftPower, names),
            Torque = Torque.Parse(torque, names),
            ElectricalPower = ElectricalPower.Read(section, names),
            MotorEfficiency = MotorEfficiency.Read(section),
            Running = ReadRunning(section),
            MinimumFlow = MinimumFlow.Read(section),
            Elevation = elevation,
            Suction = ReadGauge(Suction.Read(section), elevation),
            Discharge = ReadGauge(Discharge.Read(section), elevation),
            Source = surfaces.ReadSource(section),
            Destination = surfaces.ReadDestination(section),
            Curve = curve is null ? null : CurveReader.Read(curve, fluid.IsGas),
            CurveTolerance = CurveReader.Tolerance.Read(curve),
        };
    }

    private static SettingDefinition<double?> DefineHeight(string key, string help) => Define.Amount(key, min: "-10000 m", max: "10000 m", help);

    private Measured? ReadFlow(string pump, Section section)
    {
        Setting? setting = Flow.Find(section);
        Measured? flow = Flow.Parse(setting, names);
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

    private Measured? ReadRunning(Section section)
    {
        Setting? setting = Running.Find(section);
        return setting?.Written?.ToLowerInvariant() switch
        {
            // A sensor that is itself named "yes" or "no" takes precedence over the word.
            { } word when names.Has(word, PartKind.Sensor) => names.Read(setting, Measurand.Contact),
            "true" or "yes" => Measured.Fixed(Measurand.Contact, 1),
            "false" or "no" => Measured.Fixed(Measurand.Contact, 0),
            _ => names.Read(setting, Measurand.Contact),
        };
    }

    private Gauge? ReadGauge(Section? section, double elevation)
    {
        Measured? pressure = GaugePressure.Read(section, names);
        double? diameter = GaugeDiameter.Read(section);
        double height = GaugeHeight.Read(section) ?? elevation;
        return pressure is null || diameter is null ? null : new Gauge(pressure, diameter.Value, height);
    }
}
