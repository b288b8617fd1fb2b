using System.Buffers.Binary;
using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Ads1115;

/// <summary>The registers of an ADS1115 or ADS1015, in single-shot mode.</summary>
public sealed class Ads1115Chip(Func<int, double> voltsOn, bool is12Bit) : I2cChip
{
    private const int Result = 0;
    private const int Config = 1;
    private const int Idle = 0x8000;

    private static readonly double[] FullScales = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
    private static readonly (int Plus, int Minus)[] Pairs = [(0, 1), (0, 3), (1, 3), (2, 3)];

    private readonly int[] rates = is12Bit ? [128, 250, 490, 920, 1600, 2400, 3300, 3300] : [8, 16, 32, 64, 128, 250, 475, 860];
    private ushort[] registers = PowerUpRegisters();
    private int pointer;
    private (TimeSpan End, int Config)? converting;

    protected override void PowerUp()
    {
        registers = PowerUpRegisters();
        pointer = 0;
        converting = null;
    }

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        FinishConversion();
        pointer = bytes[0] & 0b11;
        if (bytes.Length < 3 || pointer == Result)
        {
            return;
        }

        int value = BinaryPrimitives.ReadUInt16BigEndian(bytes[1..]);
        if (pointer == Config && (value & Idle) != 0)
        {
            converting ??= (Now + TimeSpan.FromSeconds(1.0 / rates[(value >> 5) & 0b111]), value);
        }

        registers[pointer] = (ushort)value;
    }

    protected override void Send(Span<byte> bytes)
    {
        FinishConversion();
        int value = pointer == Config ? (registers[Config] & ~Idle) | (converting is null ? Idle : 0) : registers[pointer];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(i % 2 == 0 ? value >> 8 : value);
        }
    }

    private static ushort[] PowerUpRegisters() => [0x0000, 0x8583, 0x8000, 0x7FFF];

    private void FinishConversion()
    {
        if (converting is not var (end, config) || Now < end)
        {
            return;
        }

        int multiplexer = (config >> 12) & 0b111;
        int step = is12Bit ? 16 : 1;
        double volts = multiplexer >= 4 ? voltsOn(multiplexer - 4) : voltsOn(Pairs[multiplexer].Plus) - voltsOn(Pairs[multiplexer].Minus);
        double code = step * Math.Round(volts / FullScales[(config >> 9) & 0b111] * 32768 / step);
        registers[Result] = (ushort)(short)Math.Clamp(code, -32768, 32768 - step);
        converting = null;
    }
}
