using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Ds18b20;

/// <summary>A DS18B20's scratchpad, as the kernel's <c>w1_slave</c> file shows it.</summary>
/// <param name="celsius">NaN for a broken probe, whose conversion fails.</param>
public sealed class Ds18b20Probe(Func<double> celsius) : EmulatedDevice
{
    private bool hasLostPower;
    private bool wasGone;

    public string ReadFile()
    {
        if (!BeginTransfer())
        {
            wasGone = true;
            throw new DirectoryNotFoundException("The probe's folder has gone.");
        }

        double sensed = celsius();
        int measured = double.IsNaN(sensed) ? 0x07FF : (int)Math.Round(16 * Math.Clamp(sensed, -128, 127));
        int counts = hasLostPower ? 0x0550 : measured;
        byte[] bytes = [(byte)counts, (byte)(counts >> 8), 0x4B, 0x46, 0x7F, 0xFF, (byte)(hasLostPower ? 0x0C : 0x10 - (counts & 0xF)), 0x10, 0];
        bytes[8] = Checksum(bytes);
        hasLostPower = false;
        wasGone = false;
        Deliver(bytes);

        string hex = string.Join(' ', bytes.Select(each => $"{each:x2}"));
        return $"{hex} : crc={Checksum(bytes):x2} {(Checksum(bytes) == bytes[8] ? "YES" : "NO")}\n{hex} t={(short)(bytes[0] | (bytes[1] << 8)) * 1000 / 16}\n";
    }

    // A brown-out spoils the conversion under way. A probe that is plugged back in converts before it is read.
    protected override void PowerUp() => hasLostPower = !wasGone;

    // The chip's shift register, fed the first 64 bits.
    private static byte Checksum(byte[] bytes)
    {
        int register = 0;
        for (int bit = 0; bit < 64; bit++)
        {
            bool feedback = ((register ^ (bytes[bit / 8] >> (bit % 8))) & 1) == 1;
            register = feedback ? (register >> 1) ^ 0x8C : register >> 1;
        }

        return (byte)register;
    }
}
