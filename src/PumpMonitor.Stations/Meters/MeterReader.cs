using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Stations.Meters;

/// <summary>Declares and reads the entries of <c>meters</c>.</summary>
internal sealed class MeterReader(PartNames names, StationFluid fluid)
{
    private const double PascalsCutOffWithoutAccuracy = 1;
    private const double MinCoefficient = 0.1;
    private const double MaxCoefficient = 2;

    private static readonly MeterType PitotType = new("pitot", default, (_, _) => null);

    private static readonly MeterType[] Types =
    [
        new("venturi", ThroatShape.Contoured, ReadVenturi),
        new("orifice", ThroatShape.SquareEdged, ReadOrifice),
        new("isa_nozzle", ThroatShape.Contoured, (_, _) => (pipe, throat) => new IsaNozzle(pipe, throat)),
        new("long_radius_nozzle", ThroatShape.Contoured, (_, _) => (pipe, throat) => new LongRadiusNozzle(pipe, throat)),
        PitotType,
    ];

    private static readonly SettingDefinition<MeterType?> Type =
        Define.OneOf("type", Types, type => type.Name, help: "The kind of meter.").Required(example: "venturi");

    private static readonly MeasuredDefinition Differential =
        Define.Measured("differential", [Measurand.Differential], help: "The pressure difference that the meter makes.").Required(example: "venturi_dp");

    private static readonly SettingDefinition<double?> PipeDiameter = PipeReader.DefineDiameter("pipe_diameter", help: "The pipe's inside diameter.");

    private static readonly SettingDefinition<double?> ThroatDiameter =
        PipeReader.DefineDiameter("throat_diameter", help: "The throat's inside diameter. A Pitot tube has none.");

    private static readonly SettingDefinition<VenturiFinish?> Finish = Define.Choice(
        "finish",
        [("cast", VenturiFinish.Cast), ("machined", VenturiFinish.Machined), ("welded", VenturiFinish.Welded)],
        help: "Of a Venturi's convergent. Required unless `discharge_coefficient` is given.");

    private static readonly SettingDefinition<OrificeTaps?> Taps = Define.Choice(
        "taps",
        [("corner", OrificeTaps.Corner), ("flange", OrificeTaps.Flange), ("d_d2", OrificeTaps.DAndHalfD)],
        help: "Of an orifice. Required unless `discharge_coefficient` is given.");

    private static readonly SettingDefinition<double?> PointReynolds =
        Define.Number("reynolds", min: 1, max: 1e9, help: "The pipe's Reynolds number.").Required(example: "20000");

    private static readonly SettingDefinition<double?> PointCoefficient =
        Define.Number("value", MinCoefficient, MaxCoefficient, help: "The discharge coefficient at that Reynolds number.").Required(example: "0.95");

    private static readonly SettingDefinition DischargeCoefficient = Define.Raw(
            "discharge_coefficient",
            new EitherShape(PointCoefficient.Shape, new ListShape(new SectionShape(PointReynolds, PointCoefficient))),
            help: "It replaces the standard's coefficient, and its limits. A list is a calibration of two or more points.")
        .DescribeDefault("From ISO 5167")
        .WithExample("0.98");

    private static readonly ChoiceShape Centreline = new("centreline", "centerline");
    private static readonly NumberShape ProfileNumber = new(Min: 0.1, Max: 3);

    private static readonly SettingDefinition ProfileFactor = Define.Raw(
            "profile_factor", new EitherShape(ProfileNumber, Centreline), help: "Required for a Pitot tube: the mean velocity over the velocity at its tip.")
        .WithExample("centreline");

    private static readonly SettingDefinition<double> PitotCoefficient =
        Define.Number("coefficient", MinCoefficient, MaxCoefficient, help: "A Pitot tube's own coefficient.").WithDefault("1");

    private static readonly SettingDefinition<double?> Accuracy =
        Define.Amount("accuracy", min: "0 %", max: "100 %", help: "A 95 % half-width, in % of the flow.")
            .DescribeDefault("ISO 5167's, where the coefficient comes from there")
            .WithExample("1 %");

    private static readonly SettingDefinition<double?> Cutoff =
        Define.Amount("cutoff", min: "0 Pa", max: "1000 kPa", help: "A differential this close to zero is no flow. A more negative one gives no value.")
            .DescribeDefault($"The sensor's accuracy, or {PascalsCutOffWithoutAccuracy} Pa when that is absent or in % of reading")
            .WithExample("50 Pa");

    private static readonly MeasuredDefinition LinePressure =
        Define.Measured("pressure", Measurands.LinePressures, help: "In air only: the line pressure upstream.").DescribeDefault("The atmosphere");

    private delegate DifferentialMeter MeterFactory(double pipeDiameter, double throatDiameter);

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } = Define.Map(
        "meters",
        [
            Type, Differential, PipeDiameter, ThroatDiameter, Finish, Taps, DischargeCoefficient, ProfileFactor, PitotCoefficient, Accuracy, Cutoff,
            LinePressure, PartNames.Title,
        ],
        help: "Flow meters, each of which turns a differential into a flow.");

    public StationMeter? Read(string name, Section section)
    {
        MeterType? type = Type.Read(section);
        double? pipeDiameter = PipeDiameter.Read(section);
        Measured? differential = Differential.Read(section, names);
        double? cutoff = Cutoff.Read(section);
        double? accuracy = Accuracy.Read(section);
        Setting? pressure = LinePressure.Find(section);
        if (!fluid.IsGas)
        {
            pressure?.RefuseKey("A meter needs its line 'pressure' only in air. Remove it, or write 'fluid: { kind: air }'.");
        }

        if (type is null)
        {
            section.SkipUnknownKeys();
            return null;
        }

        PitotMeter? pitot = type == PitotType ? ReadPitot(section, pipeDiameter) : null;
        DifferentialMeter? throat = type == PitotType ? null : ReadThroat(section, type, pipeDiameter);
        Measured? linePressure = LinePressure.Parse(pressure, names);
        if (differential is null || (pitot is null && throat is null))
        {
            return null;
        }

        cutoff ??= names.SensorNamed(differential.Name)?.Accuracy is { Fixed: > 0 } ofSensor ? ofSensor.Fixed : PascalsCutOffWithoutAccuracy;
        return new StationMeter(name, differential, cutoff.Value) { Throat = throat, Pitot = pitot, Pressure = linePressure, Accuracy = accuracy };
    }

    private static PitotMeter? ReadPitot(Section section, double? pipeDiameter)
    {
        double coefficient = PitotCoefficient.Read(section);
        Setting? profile = ProfileFactor.Find(section, isRequired: true);
        if (profile is { IsWord: true })
        {
            bool isOnCentreline = profile.OneOf(Centreline.Choices, word => word) is not null;
            return isOnCentreline && pipeDiameter is not null ? PitotMeter.OnCentreline(pipeDiameter.Value, coefficient) : null;
        }

        double? factor = profile?.Number(ProfileNumber.Min, ProfileNumber.Max);
        return factor is null || pipeDiameter is null ? null : new PitotMeter(pipeDiameter.Value, factor.Value, coefficient);
    }

    private static DifferentialMeter? ReadThroat(Section section, MeterType type, double? pipeDiameter)
    {
        Setting? throatSetting = ThroatDiameter.Find(section);
        double? throatDiameter = ThroatDiameter.Parse(throatSetting);
        if (throatDiameter is { } stated && pipeDiameter is not null)
        {
            throatDiameter = throatSetting!.Require(stated, stated < pipeDiameter, "less than the 'pipe_diameter'");
        }

        Setting? coefficient = DischargeCoefficient.Find(section);
        MeterFactory? standard = type.ReadStandard(section, coefficient is not null);
        MeterFactory? factory = coefficient is null ? standard : ReadCalibration(coefficient, type.Shape);
        return pipeDiameter is { } pipe && throatDiameter is { } throat ? factory?.Invoke(pipe, throat) : null;
    }

    private static MeterFactory? ReadVenturi(Section section, bool isCalibrated) =>
        ReadDesign(Finish, section, isCalibrated) is { } finish ? (pipe, throat) => new VenturiTube(pipe, throat, finish) : null;

    private static MeterFactory? ReadOrifice(Section section, bool isCalibrated) =>
        ReadDesign(Taps, section, isCalibrated) is { } taps ? (pipe, throat) => new OrificePlate(pipe, throat, taps) : null;

    /// <summary>Reads the detail of a meter's design that ISO 5167 needs for its coefficient. A calibrated meter may leave it out.</summary>
    private static T? ReadDesign<T>(SettingDefinition<T?> design, Section section, bool isCalibrated)
        where T : struct
    {
        Setting? setting = design.Find(section);
        if (setting is null && !isCalibrated)
        {
            string choices = string.Join(" | ", design.Shape.As<ChoiceShape>()!.Choices);
            section.Refuse($"{section.Title} needs '{design.Key}: {choices}' to take C from ISO 5167, or else its own 'discharge_coefficient'.");
        }

        return design.Parse(setting);
    }

    private static MeterFactory? ReadCalibration(Setting setting, ThroatShape shape)
    {
        if (!setting.IsList)
        {
            return PointCoefficient.Parse(setting) is { } constant ? (pipe, throat) => new CalibratedMeter(pipe, throat, constant, shape) : null;
        }

        List<(double Reynolds, double Coefficient)> points = [];
        foreach (Section point in setting.Items().Select(item => item.Section()).OfType<Section>())
        {
            if ((PointReynolds.Read(point), PointCoefficient.Read(point)) is ({ } reynolds, { } coefficient))
            {
                points.Add((reynolds, coefficient));
            }
        }

        if (points.Count >= 2 && points.DistinctBy(point => Math.Log(point.Reynolds)).Count() == points.Count)
        {
            return (pipe, throat) => new CalibratedMeter(pipe, throat, points, shape);
        }

        setting.Refuse(
            "A calibration needs at least two points, each at its own Reynolds number: [{ reynolds: 20000, value: 0.95 }, { reynolds: 80000, value: 0.97 }].");
        return null;
    }

    /// <param name="ReadStandard">Reads what ISO 5167 needs to know of this type. It is told whether the meter has a coefficient of its own.</param>
    private sealed record MeterType(string Name, ThroatShape Shape, Func<Section, bool, MeterFactory?> ReadStandard);
}
