using System.Buffers.Binary;
using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Ina219;

/// <summary>The configuration and shunt registers of an INA219, in continuous mode. The others read zero.</summary>
/// <param name="voltsOn">Input 0 is the shunt.</param>
public sealed class Ina219Chip(Func<int, double> voltsOn) : I2cChip
{
    private const int Config = 0;
    private const int Shunt = 1;
    private const int PowerUpConfig = 0x399F;
    private const int Reset = 0x8000;
    private const int ContinuousShunt = 0b101;

    private int config = PowerUpConfig;
    private int pointer;
    private int counts;
    private TimeSpan configuredAt;

    protected override void PowerUp()
    {
        config = PowerUpConfig;
        pointer = 0;
        counts = 0;
        configuredAt = Now;
    }

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        pointer = bytes[0];
        if (pointer == Config && bytes.Length >= 3)
        {
            config = BinaryPrimitives.ReadUInt16BigEndian(bytes[1..]);
            configuredAt = Now;
        }

        if ((config & Reset) != 0)
        {
            PowerUp();
        }
    }

    protected override void Send(Span<byte> bytes)
    {
        int samples = 1 << Math.Max(0, ((config >> 3) & 0xF) - 8);
        int lastCode = 4000 << ((config >> 11) & 0b11);
        if ((config & ContinuousShunt) == ContinuousShunt && Now - configuredAt >= samples * TimeSpan.FromMicroseconds(532))
        {
            counts = (int)Math.Clamp(Math.Round(voltsOn(0) * 1e5), -lastCode, lastCode);
        }

        int value = pointer switch { Config => config, Shunt => counts, _ => 0 };
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(i % 2 == 0 ? value >> 8 : value);
        }
    }
}
