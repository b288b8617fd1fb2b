using PumpMonitor.Sensors.Buses;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Sdp8xx;

/// <summary>A Sensirion SDP8xx. It senses a small flow of gas through itself, so its reading is in proportion to the gas's absolute pressure.</summary>
/// <param name="AirPressure">Absolute pascals at its ports.</param>
public sealed record Sdp8xxDevice(string Name, I2cConnection I2c, double AirPressure) : InputDevice(Name, I2c)
{
    /// <summary>The absolute pressure at which the maker calibrates it.</summary>
    public const double CalibrationPressure = 96_600;

    private static readonly SettingDefinition<Quantity?> AirPressureSetting =
        Define.Quantity("air_pressure", [Dimension.Pressure], help: "The usual absolute pressure at its ports, from 500 to 2000 hPa.")
            .Where(pressure => pressure.Si is >= 50_000 and <= 200_000 && pressure.Unit.Reference != PressureReference.Gauge, "absolute, from 500 to 2000 hPa")
            .Required(example: "1013 hPa");

    private static readonly SettingDefinition<string> Channel = NamedChannel.DefineChannel(NamedChannel.Pressure, NamedChannel.Temperature);

    public static IReadOnlyList<Chip> Chips { get; } =
        [ChipNamed("sdp800", new(0x25)), ChipNamed("sdp810", new(0x25)), ChipNamed("sdp801", new(0x26)), ChipNamed("sdp811", new(0x26))];

    public override string Scaling => $", air at {AirPressure:G6} Pa";

    public override Wiring? ReadWiring(Section sensor, SensorRange? range) => NamedChannel.Read(this, sensor, Channel);

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => TimeSpan.FromMilliseconds(1.1);

    public override IEnumerable<string> Mistakes(Station station) => Wetting.MistakesOfGasOnly(this, station);

    public override IDriver Open(DriverContext context) => new Sdp8xxDriver(context.Hardware.OpenI2c(I2c), CalibrationPressure / AirPressure, context);

    private static Chip ChipNamed(string chip, I2cSettings addressing) => new(chip, (name, section) => Read(name, section, addressing))
    {
        Heading = "SDP8xx",
        Description = "Low differential, dry gas",
        ReadTime = "1.1 ms",
        DeviceSettings = [.. addressing.All, AirPressureSetting],
        SensorSettings = [Channel],
    };

    private static Sdp8xxDevice? Read(string name, Section section, I2cSettings addressing)
    {
        I2cConnection? i2c = addressing.Read(section);
        Quantity? pressure = AirPressureSetting.Read(section);
        return i2c is null || pressure is null ? null : new Sdp8xxDevice(name, i2c, pressure.Value.Si);
    }
}
