using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Bmx280;

/// <summary>A Bosch BMP280 or BME280 barometer. Both have the same pressure and temperature registers.</summary>
public sealed record Bmx280Device(string Name, I2cConnection I2c) : InputDevice(Name, I2c)
{
    private static readonly I2cSettings Addressing = new(0x76, 0x77);
    private static readonly SettingDefinition<string> Channel = NamedChannel.DefineChannel(NamedChannel.Pressure, NamedChannel.Temperature);

    public static IReadOnlyList<Chip> Chips { get; } = [ChipNamed("bmp280"), ChipNamed("bme280")];

    // The weather is slow, and measuring more often warms the chip.
    public override TimeSpan MinInterval => TimeSpan.FromSeconds(1);

    public override Wiring? ReadWiring(Section sensor, SensorRange? range) => NamedChannel.Read(this, sensor, Channel, pressureUnit: "hPa(a)");

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => Bmx280Driver.MeasuringTime + TimeSpan.FromMilliseconds(5);

    public override IEnumerable<string> Mistakes(Station station) => Wetting.MistakesOfGasOnly(this, station);

    public override IDriver Open(DriverContext context) => new Bmx280Driver(context.Hardware.OpenI2c(I2c), context);

    private static Chip ChipNamed(string chip) => new(chip, Read)
    {
        Heading = "Barometer and thermometer",
        Description = "Barometer",
        ReadTime = "15 ms, once a second",
        DeviceSettings = Addressing.All,
        SensorSettings = [Channel],
    };

    private static Bmx280Device? Read(string name, Section section) => Addressing.Read(section) is { } i2c ? new(name, i2c) : null;
}
