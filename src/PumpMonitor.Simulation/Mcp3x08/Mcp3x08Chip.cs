using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Mcp3x08;

/// <summary>An MCP3008 or MCP3208, clock by clock.</summary>
public sealed class Mcp3x08Chip(Func<int, double> voltsOn, int bits, double referenceVolts) : SpiChip
{
    // After the start bit: single-ended, three bits of channel, a clock to sample, and a zero.
    private const int ClocksBeforeResult = 7;

    protected override void PowerUp()
    {
        // It keeps nothing between transfers.
    }

    protected override void Exchange(ReadOnlySpan<byte> received, Span<byte> answer)
    {
        int clocks = 8 * received.Length;
        int start = 0;
        while (start < clocks && BitAt(received, start) == 0)
        {
            start++;
        }

        if (start + ClocksBeforeResult >= clocks)
        {
            return;
        }

        int channel = (BitAt(received, start + 2) << 2) | (BitAt(received, start + 3) << 1) | BitAt(received, start + 4);
        double volts = voltsOn(channel) - (BitAt(received, start + 1) == 1 ? 0 : voltsOn(channel ^ 1));
        int code = (int)Math.Clamp(Math.Round(volts / referenceVolts * (1 << bits)), 0, (1 << bits) - 1);

        // From the highest bit down, then back up again.
        for (int clock = start + ClocksBeforeResult, place = bits - 1; clock < clocks && place > -bits; clock++, place--)
        {
            answer[clock / 8] |= (byte)(((code >> Math.Abs(place)) & 1) << (7 - (clock % 8)));
        }
    }

    private static int BitAt(ReadOnlySpan<byte> bytes, int clock) => (bytes[clock / 8] >> (7 - (clock % 8))) & 1;
}
