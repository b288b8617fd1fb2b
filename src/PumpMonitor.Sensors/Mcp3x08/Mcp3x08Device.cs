using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Mcp3x08;

/// <summary>An MCP3008 (10 bits) or MCP3208 (12 bits): eight inputs, measured against ground.</summary>
/// <param name="ReferenceVolts">On its VREF pin. Every reading is in proportion to it.</param>
public sealed record Mcp3x08Device(string Name, SpiConnection Spi, int Bits, double ReferenceVolts) : AdcDevice(Name, Spi, Inputs: 8)
{
    public static IReadOnlyList<Chip> Chips { get; } = [ChipNamed("mcp3008", bits: 10), ChipNamed("mcp3208", bits: 12)];

    public override double FullScale => ReferenceVolts;

    public override string Scaling => $", reference {ReferenceVolts:G6} V";

    public override double StepAt(double maxVolts) => ReferenceVolts / (1 << Bits);

    protected override IAdc OpenAdc(IHardware hardware, TimeSpan timeEach) => new Mcp3x08Adc(hardware.OpenSpi(Spi), this);

    // Up to sixteen transfers of 48 µs, each with its system call.
    protected override TimeSpan ConversionTime(TimeSpan timeEach) => TimeSpan.FromMilliseconds(1.6);

    private static Chip ChipNamed(string chip, int bits) => new(chip, (name, section) =>
    {
        SpiConnection? spi = SpiConnection.Read(section);
        double? supply = ReadSupplyVolts(section);
        double? reference = section.Optional("reference_voltage") is not { } setting ? supply
            : setting.Amount("0.25 V", "5.5 V") is { } volts ? setting.Require(volts, !(volts > supply), "no higher than 'supply_voltage'")
            : null;
        return spi is null || supply is null || reference is null ? null : new Mcp3x08Device(name, spi, bits, reference.Value) { SupplyVolts = supply.Value };
    });
}
