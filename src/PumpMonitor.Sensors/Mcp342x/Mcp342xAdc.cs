using System.Device.I2c;
using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Mcp342x;

/// <summary>One-shot conversions. The binding never divides by the gain.</summary>
internal sealed class Mcp342xAdc(I2cDevice i2c, IHardware hardware, int bits) : IAdc
{
    public const double Reference = 2.048;

    private const int StartOrBusy = 0x80;

    public static TimeSpan LongestConversion(int bits) => TimeSpan.FromMilliseconds(bits switch { 12 => 6, 14 => 23, 16 => 91, _ => 364 });

    /// <summary>The gain is 2 to this power.</summary>
    public static int GainCodeFor(double maxVolts) => (int)Math.Clamp(Math.Floor(Math.Log2(Reference / (1.02 * maxVolts))), 0, 3);

    public Conversion Convert(int input, double maxVolts)
    {
        int gainCode = GainCodeFor(maxVolts), config = (input << 5) | ((bits - 12) / 2 << 2) | gainCode;
        i2c.WriteByte((byte)(config | StartOrBusy));
        hardware.Wait(LongestConversion(bits));

        Span<byte> answer = stackalloc byte[bits == 18 ? 4 : 3], again = stackalloc byte[answer.Length];
        i2c.Read(answer);
        if (answer[^1] == (config | StartOrBusy))
        {
            hardware.Wait(LongestConversion(bits) / 4);
            i2c.Read(answer);
        }

        if (answer[^1] == (config | StartOrBusy))
        {
            throw AdcFailures.NeverFinishes();
        }

        int code = (sbyte)answer[0], half = 1 << (bits - 1);
        foreach (byte next in answer[1..^1])
        {
            code = (code << 8) | next;
        }

        // No checksum: the settings must come back, the code must fit its bits, and a second read must give the same code.
        i2c.Read(again);
        return answer[^1] == config && code >= -half && code < half && answer[..^1].SequenceEqual(again[..^1])
            ? new Conversion(Reference * code / half / (1 << gainCode), code == half - 1 || code == -half)
            : throw I2cRegisters.Garbled("converter");
    }

    public void Dispose() => i2c.Dispose();
}
