using PumpMonitor.Sensors.Buses;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Bmx280;

/// <summary>A Bosch BMP280 or BME280 barometer. Both have the same pressure and temperature registers.</summary>
public sealed record Bmx280Device(string Name, I2cConnection I2c) : InputDevice(Name, I2c)
{
    public static IReadOnlyList<Chip> Chips { get; } = [new("bmp280", Read), new("bme280", Read)];

    // The weather is slow, and measuring more often warms the chip.
    public override TimeSpan MinInterval => TimeSpan.FromSeconds(1);

    public override Wiring? ReadWiring(Section sensor, SensorRange? range) =>
        NamedChannel.Read(this, sensor, (NamedChannel.Pressure, UnitTable.Get("hPa(a)")), (NamedChannel.Temperature, UnitTable.Get("degC")));

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => Bmx280Driver.MeasuringTime + TimeSpan.FromMilliseconds(5);

    public override IEnumerable<string> Mistakes(Station station) => Wetting.MistakesOfGasOnly(this, station);

    public override IDriver Open(DriverContext context) => new Bmx280Driver(context.Hardware.OpenI2c(I2c), context);

    private static Bmx280Device? Read(string name, Section section) => I2cConnection.Read(section, 0x76, 0x77) is { } i2c ? new(name, i2c) : null;
}
