using PumpMonitor.Sensors;
using PumpMonitor.Sensors.Sdp8xx;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Sdp8xx;

/// <summary>The continuous mode of an SDP8xx. It refuses every other command.</summary>
/// <param name="scale">Counts per pascal.</param>
/// <param name="senses">NaN for a broken element, which gives the last code.</param>
public sealed class Sdp8xxChip(int scale, Func<(double Pascals, double Celsius)> senses) : I2cChip
{
    private TimeSpan? firstResultAt;

    internal static Sdp8xxChip Of(Sdp8xxDevice device, IReadOnlyList<Instrument> instruments)
    {
        Instrument? element = Emulators.At(instruments, NamedChannel.Pressure);
        int scale = element?.Sensor.Range is { Min: >= -125, Max: <= 125 } ? 240 : 60;
        int reads = 0;

        // Its own noise of a count, so that still air does not look frozen.
        double Noise() => element?.Fault == SensorFault.Frozen ? 0 : ((reads++ % 3) - 1.0) / scale;
        double Pascals() => (Emulators.On(instruments, NamedChannel.Pressure) ?? 0) * device.AirPressure / Sdp8xxDevice.CalibrationPressure;
        return new(scale, () => (Pascals() + Noise(), Emulators.CelsiusOn(instruments)));
    }

    protected override void PowerUp() => firstResultAt = null;

    protected override void Receive(ReadOnlySpan<byte> bytes) => firstResultAt = bytes switch
    {
        [0x3F, 0xF9] => null,
        [0x36, 0x15 or 0x1E] when firstResultAt is null => Now + TimeSpan.FromMilliseconds(8),
        _ => throw NoAcknowledge(),
    };

    protected override void Send(Span<byte> bytes)
    {
        var (pascals, celsius) = Now >= firstResultAt ? senses() : throw NoAcknowledge();
        byte[] answer = [.. Word(pascals * scale), .. Word(celsius * 200), .. Word(scale)];
        bytes.Fill(0xFF);
        answer.AsSpan(0, Math.Min(answer.Length, bytes.Length)).CopyTo(bytes);
    }

    private static byte[] Word(double counts)
    {
        ushort word = (ushort)(short)(double.IsNaN(counts) ? short.MaxValue : Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue));

        // The checksum is what remains of a long division by x⁸ + x⁵ + x⁴ + 1.
        int remainder = (word ^ 0xFF00) << 8;
        for (int bit = 23; bit >= 8; bit--)
        {
            remainder ^= ((remainder >> bit) & 1) * (0x131 << (bit - 8));
        }

        return [(byte)(word >> 8), (byte)word, (byte)remainder];
    }
}
