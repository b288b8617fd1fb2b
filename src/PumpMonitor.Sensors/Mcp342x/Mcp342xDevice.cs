using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Mcp342x;

/// <summary>An MCP3421 to MCP3428: one, two or four inputs of up to 2.048 V, at the finest resolution that the sampling rate allows.</summary>
public sealed record Mcp342xDevice(string Name, I2cConnection I2c, int Inputs, int MaxBits) : AdcDevice(Name, I2c, Inputs)
{
    // Starting and reading twice, at 100 kHz.
    private static readonly TimeSpan BusTime = TimeSpan.FromMilliseconds(1.5);

    public static IReadOnlyList<Chip> Chips { get; } =
    [
        ChipNamed("mcp3421", 1, 18), ChipNamed("mcp3422", 2, 18), ChipNamed("mcp3423", 2, 18), ChipNamed("mcp3424", 4, 18),
        ChipNamed("mcp3425", 1, 16), ChipNamed("mcp3426", 2, 16), ChipNamed("mcp3427", 2, 16), ChipNamed("mcp3428", 4, 16),
    ];

    public override double FullScale => Math.Min(Mcp342xAdc.Reference, SupplyVolts);

    public override double StepAt(double maxVolts) => 0.001 / (1 << Mcp342xAdc.GainCodeFor(maxVolts));

    protected override IAdc OpenAdc(IHardware hardware, TimeSpan timeEach) => new Mcp342xAdc(hardware.OpenI2c(I2c), hardware, BitsFor(timeEach));

    protected override TimeSpan ConversionTime(TimeSpan timeEach) => Mcp342xAdc.LongestConversion(BitsFor(timeEach)) + BusTime;

    private static Chip ChipNamed(string chip, int inputs, int maxBits) => new(chip, (name, section) =>
        (I2cConnection.Read(section, [.. Enumerable.Range(0x68, 8)]), ReadSupplyVolts(section)) is ({ } i2c, { } supply)
            ? new Mcp342xDevice(name, i2c, inputs, maxBits) { SupplyVolts = supply }
            : null);

    // Half of the time leaves the bus to other chips.
    private int BitsFor(TimeSpan timeEach)
    {
        int bits = MaxBits;
        while (bits > 12 && Mcp342xAdc.LongestConversion(bits) + BusTime > timeEach / 2)
        {
            bits -= 2;
        }

        return bits;
    }
}
