using System.Buffers.Binary;
using System.Device.I2c;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Sdp8xx;

/// <summary>Continuous measurement, which does not stretch the clock.</summary>
/// <param name="correction">From the pressure of its calibration to that of the air it measures.</param>
internal sealed class Sdp8xxDriver(I2cDevice i2c, double correction, DriverContext context) : IDriver
{
    private const ushort Stop = 0x3FF9, StartAveraging = 0x3615;

    // Counts per pascal of the ±500 Pa and ±125 Pa parts. Both are calibrated up to the same count.
    private const int WideScale = 60, NarrowScale = 240, CalibratedCounts = 30_000;

    private bool isRunning;

    public void Read(Span<Sample> samples)
    {
        if (!isRunning)
        {
            Start();
        }

        Span<byte> answer = stackalloc byte[9];
        i2c.Read(answer);
        int pressure = Word(answer), temperature = Word(answer[3..]), scale = Word(answer[6..]);
        if (scale is not (WideScale or NarrowScale))
        {
            throw new DeviceException("the chip there is no SDP8xx", "Check 'chip' and 'address'.");
        }

        Reading pascals = Math.Abs(pressure) >= short.MaxValue ? Reading.Bad("the sensor is at the end of its range") : correction * pressure / scale;
        pascals = pascals.UncertainIf(Math.Abs(pressure) > CalibratedCounts, "beyond its calibrated range", QualityReasons.AtRangeLimit);
        Reading celsius = temperature / 200.0 is >= -40 and <= 85 ? temperature / 200.0 : Reading.Bad("outside the chip's -40 to 85 °C");
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = context.Sensors[i].Wiring!.Channel == NamedChannel.Pressure
                ? new Sample(pascals, pressure, "counts")
                : new Sample(celsius, temperature, "counts");
        }
    }

    public void Dispose() => i2c.Dispose();

    // A word is two bytes, followed by their CRC-8.
    private static short Word(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFF;
        foreach (byte next in bytes[..2])
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (byte)((crc << 1) ^ (crc >= 0x80 ? 0x31 : 0));
            }
        }

        return crc == bytes[2]
            ? BinaryPrimitives.ReadInt16BigEndian(bytes)
            : throw new DeviceException("the sensor's answers are garbled (wrong checksum)", "Shorten the I2C wires, and keep them away from power cables.");
    }

    private void Start()
    {
        try
        {
            // It may still run from before this program started, and then takes no other command.
            Send(Stop);
        }
        catch (IOException)
        {
            // An idle chip may refuse to stop. A missing one refuses the next command too.
        }

        context.Hardware.Wait(TimeSpan.FromMilliseconds(1));
        Send(StartAveraging);
        context.Hardware.Wait(TimeSpan.FromMilliseconds(20));
        isRunning = true;
    }

    private void Send(ushort command) => i2c.Write([(byte)(command >> 8), (byte)command]);
}
