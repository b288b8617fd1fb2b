using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Ina219;

/// <summary>An INA219 as the receiver of one current loop.</summary>
/// <param name="Shunt">Ohms, on its board.</param>
public sealed record Ina219Device(string Name, I2cConnection I2c, double Shunt) : AdcDevice(Name, I2c, Inputs: 1)
{
    private const double OffsetVolts = 100e-6;
    private const double MaxOffsetOfSpan = 0.01;

    private static readonly I2cSettings Addressing = new([.. Enumerable.Range(0x40, 16)]);

    private static readonly SettingDefinition<double?> ShuntSetting = Define.Amount(
            "shunt", min: "0.01 ohm", max: "1 kohm", help: "The resistor on its board. Replace the usual 0.1 ohm with 10 ohm, in the loop's low side.")
        .Required(example: "10 ohm");

    public static IReadOnlyList<Chip> Chips { get; } =
    [
        new("ina219", Read)
        {
            Heading = AnalogSettings.Heading,
            Description = "Receiver for one current loop",
            ReadTime = "2.2 ms",
            DeviceSettings = [.. Addressing.All, ShuntSetting],
            SensorSettings = AnalogSettings.OfLoopReceiver,
        },
    ];

    public override double FullScale => Ina219Adc.LastCode * Ina219Adc.Step;

    protected override double? FixedShunt => Shunt;

    public override double StepAt(double maxVolts) => Ina219Adc.Step;

    public override IEnumerable<string> Mistakes(Station station) => base.Mistakes(station).Concat(
        from sensor in station.SensorsOn(this)
        let offset = OffsetVolts / (Shunt * ((AnalogWiring)sensor.Wiring!).Signal.Signal.Span)
        where offset > MaxOffsetOfSpan
        select $"With a {Shunt:G3} ohm shunt, the offset of '{Name}' alone can be {100 * offset:F0} % of the range of '{sensor.Name}'. "
            + "Replace the shunt on its board with 10 ohm.");

    protected override IAdc OpenAdc(IHardware hardware, TimeSpan timeEach) => new Ina219Adc(hardware.OpenI2c(I2c), hardware);

    // It converts by itself, so this is only four reads at 100 kHz.
    protected override TimeSpan ConversionTime(TimeSpan timeEach) => TimeSpan.FromMilliseconds(2.2);

    private static Ina219Device? Read(string name, Section section)
    {
        I2cConnection? i2c = Addressing.Read(section);
        double? shunt = ShuntSetting.Read(section);
        return i2c is null || shunt is null ? null : new Ina219Device(name, i2c, shunt.Value);
    }
}
