using System.Buffers.Binary;
using System.Text.RegularExpressions;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Ds18b20;

/// <summary>Checks the probe's own nine bytes. The kernel and the binding pass three kinds of failure as temperatures.</summary>
internal sealed partial class Ds18b20Driver(IHardware hardware, OneWireConnection probe) : IDriver
{
    private const int PowerUpCounts = 0x0550, PowerUpMark = 0x0C, FailedCounts = 0x07FF;
    private const string CheckPower = "Give it 3.3 V on its own wire, and check that wire.";

    public void Read(Span<Sample> samples)
    {
        byte[] bytes = Scratchpad().Match(hardware.ReadOneWire(probe)) is { Success: true } match
            ? Convert.FromHexString(match.Value.Replace(" ", ""))
            : throw probe.NoAnswer();
        int counts = BinaryPrimitives.ReadInt16LittleEndian(bytes);
        ThrowIfFailed(bytes, counts);

        // At a resolution of under 12 bits, the lowest bits are undefined.
        counts &= -1 << (3 - (bytes[4] >> 5));
        samples.Fill(new Sample(counts / 16.0 is >= -55 and <= 125 ? counts / 16.0 : Reading.Bad("outside the probe's -55 to 125 °C"), counts, "counts"));
    }

    public void Dispose()
    {
        // The file is opened anew for each read.
    }

    private static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8C);
            }
        }

        return crc;
    }

    [GeneratedRegex(@"\A([0-9a-f]{2} ){9}")]
    private static partial Regex Scratchpad();

    private void ThrowIfFailed(ReadOnlySpan<byte> bytes, int counts)
    {
        if (!bytes.ContainsAnyExcept((byte)0xFF))
        {
            throw probe.NoAnswer();
        }

        if (!bytes.ContainsAnyExcept((byte)0))
        {
            throw new DeviceException("the probe's data wire is held low", "Look for a short to ground, and check the 4.7 kohm pull-up.");
        }

        // The checksum has only eight bits, so the six fixed bits of the fifth byte are checked too.
        if (Crc(bytes) != 0 || (bytes[4] & 0x9F) != 0x1F)
        {
            throw new DeviceException("the probe's answers are garbled (wrong checksum)", "Shorten or screen its cable.");
        }

        if (counts == PowerUpCounts && bytes[6] == PowerUpMark)
        {
            throw new DeviceException("the probe lost power while it measured", CheckPower);
        }

        if (counts == FailedCounts)
        {
            throw new DeviceException("the probe has too little power to measure", CheckPower);
        }
    }
}
