using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.BoardPressure;

/// <summary>A Honeywell ABP, HSC or SSC, or a TE MS4525DO. They share one 14-bit frame, and cannot tell their own range.</summary>
/// <param name="Counts">At the two ends of the part's range.</param>
/// <param name="WetPorts">How many of its ports may hold a liquid.</param>
public sealed record BoardPressureDevice(string Name, I2cConnection I2c, SensorRange Counts, int WetPorts, bool HasTemperature) : InputDevice(Name, I2c)
{
    private static readonly (string Letter, SensorRange Fractions)[] TransferFunctions =
        [("A", new(0.10, 0.90)), ("B", new(0.05, 0.95)), ("C", new(0.05, 0.85)), ("F", new(0.04, 0.94))];

    private static readonly SettingDefinition<bool> LiquidMedia =
        Define.Flag("liquid_media", help: "The part has Honeywell's liquid option: both ports on an ABP, port 1 only on an HSC or SSC.").WithDefault("false");

    private static readonly SettingDefinition<string> PressureOnly = NamedChannel.DefineChannel(NamedChannel.Pressure);
    private static readonly SettingDefinition<string> PressureOrTemperature = NamedChannel.DefineChannel(NamedChannel.Pressure, NamedChannel.Temperature);

    private static readonly SettingDefinition Range = SensorSettings.Range.WithExample("[-60 mbar, 60 mbar]") with
    {
        Help = "Required for a pressure: the part's whole range. 060MD is `[-60 mbar, 60 mbar]`; 010BG is `[0 barg, 10 barg]`.",
    };

    private static readonly I2cSettings HoneywellAddressing = new(0x28, 0x08, 0x18, 0x38, 0x48, 0x58, 0x68, 0x78);

    // An ABP without the temperature option still sends a temperature, which means nothing. So none is offered.
    private static readonly Model Abp = new(
        "Honeywell pressure sensor", HoneywellAddressing, TransferFunction: null, CountsInAll: 16_384, WetPortsAsOption: 2, HasTemperature: false);

    private static readonly Model HscOrSsc = Abp with { TransferFunction = DefineTransferFunction(count: 4), WetPortsAsOption = 1, HasTemperature = true };

    private static readonly Model Ms4525 = new(
        "Pressure sensor, dry gas",
        new I2cSettings([0x28, 0x36, 0x46, .. Enumerable.Range(0x48, 10)]),
        DefineTransferFunction(count: 2),
        CountsInAll: 16_383,
        WetPortsAsOption: 0,
        HasTemperature: true);

    public static IReadOnlyList<Chip> Chips { get; } =
        [ChipNamed("abp", Abp), ChipNamed("hsc", HscOrSsc), ChipNamed("ssc", HscOrSsc), ChipNamed("ms4525do", Ms4525)];

    public override string Scaling => $", counts {Counts.AtLow:G6} to {Counts.AtHigh:G6}";

    public override Wiring? ReadWiring(Section sensor, SensorRange? range)
    {
        NamedChannel? channel = NamedChannel.Read(this, sensor, ChannelSetting(HasTemperature));
        bool lacksRange = channel?.Channel == NamedChannel.Pressure && (Range.Find(sensor, isRequired: true) is null || range is null);
        return lacksRange ? null : channel;
    }

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => TimeSpan.FromMilliseconds(8.5);

    public override IEnumerable<string> Mistakes(Station station)
    {
        IEnumerable<string> wetting = WetPorts == 0
            ? Wetting.MistakesOfGasOnly(this, station, "Use a sensor that is made for liquids; for a Honeywell part that is, write 'liquid_media: true'.")
            : from sensor in Wetting.WetSensorsOn(this, station)
              where WetPorts == 1 && sensor.Measurand == Measurand.Differential
              select $"'{sensor.Name}' has liquid on both ports, but '{Name}' takes it on port 1 only. Use a wet/wet sensor.";
        return wetting.Concat(
            from sensor in station.SensorsOn(this)
            where sensor is { Measurand: Measurand.Differential, Range: { } range } && Math.Abs(range.AtLow + range.AtHigh) > 1e-3 * range.Span
            select $"The 'range' of '{sensor.Name}' must be the part's own, and a differential part reads as far below zero as above. "
                + "Write it as in [-60 mbar, 60 mbar]; for a gauge part, write a gauge unit such as mbarg.");
    }

    public override IDriver Open(DriverContext context) => new BoardPressureDriver(context.Hardware.OpenI2c(I2c), this, context);

    private static SettingDefinition<string> ChannelSetting(bool hasTemperature) => hasTemperature ? PressureOrTemperature : PressureOnly;

    /// <summary>Declares <c>transfer_function</c> for a part that is made with the first few of the functions.</summary>
    private static SettingDefinition<SensorRange?> DefineTransferFunction(int count)
    {
        (string Letter, SensorRange Fractions)[] functions = TransferFunctions[..count];
        IEnumerable<string> outputs = functions.Select(each => $"{each.Letter} is {100 * each.Fractions.Min:F0}-{100 * each.Fractions.Max:F0} %");
        return Define.Choice("transfer_function", functions, help: $"From the order code: {string.Join(", ", outputs)}.").Required(example: "A");
    }

    private static Chip ChipNamed(string chip, Model model)
    {
        SettingDefinition?[] options = [model.TransferFunction, model.WetPortsAsOption > 0 ? LiquidMedia : null];
        return new Chip(chip, (name, section) => Read(name, section, model))
        {
            Heading = "Board-mount pressure sensors",
            Description = model.Description,
            ReadTime = "8.5 ms",
            DeviceSettings = [.. model.Addressing.All, .. options.OfType<SettingDefinition>()],
            SensorSettings = [ChannelSetting(model.HasTemperature), Range],
        };
    }

    private static BoardPressureDevice? Read(string name, Section section, Model model)
    {
        I2cConnection? i2c = model.Addressing.Read(section);
        SensorRange? fractions = model.TransferFunction is null ? TransferFunctions[0].Fractions : model.TransferFunction.Read(section);
        int wetPorts = model.WetPortsAsOption > 0 && LiquidMedia.Read(section) ? model.WetPortsAsOption : 0;
        if (i2c is null || fractions is not var (low, high))
        {
            return null;
        }

        return new BoardPressureDevice(name, i2c, new SensorRange(low * model.CountsInAll, high * model.CountsInAll), wetPorts, model.HasTemperature);
    }

    /// <summary>What sets one family of these parts apart from the others.</summary>
    /// <param name="TransferFunction">Null for a part that is only made with function A.</param>
    /// <param name="WetPortsAsOption">How many ports may hold a liquid when the part has the liquid option.</param>
    private sealed record Model(
        string Description,
        I2cSettings Addressing,
        SettingDefinition<SensorRange?>? TransferFunction,
        int CountsInAll,
        int WetPortsAsOption,
        bool HasTemperature);
}
