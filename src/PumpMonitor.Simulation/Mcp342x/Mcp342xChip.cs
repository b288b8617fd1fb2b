using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Mcp342x;

/// <summary>The one register of an MCP342x.</summary>
public sealed class Mcp342xChip(Func<int, double> voltsOn) : I2cChip
{
    private const int NotReady = 0x80;
    private const int Continuous = 0x10;

    private int config = Continuous;
    private int code;
    private bool isNew;
    private TimeSpan? endsAt = TimeSpan.FromSeconds(1.0 / 240);

    private int Resolution => (config >> 2) & 0b11;

    protected override void PowerUp()
    {
        code = 0;
        Receive([NotReady | Continuous]);
    }

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        config = bytes[0] & ~NotReady;
        isNew = false;
        endsAt = (bytes[0] & (NotReady | Continuous)) == 0 ? null : NextEnd();
    }

    protected override void Send(Span<byte> bytes)
    {
        bool isContinuous = (config & Continuous) != 0;
        if (Now >= endsAt)
        {
            double step = 0.001 / (1 << (2 * Resolution)) / (1 << (config & 0b11));
            double half = 2048 << (2 * Resolution);
            code = (int)Math.Clamp(Math.Round(voltsOn(config >> 5) / step), -half, half - 1);
            isNew = true;
            endsAt = isContinuous ? NextEnd() : null;
        }

        int dataBytes = Resolution == 3 ? 3 : 2;
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(i < dataBytes ? code >> (8 * (dataBytes - 1 - i)) : config | (isNew ? 0 : NotReady));
        }

        isNew &= !isContinuous;
    }

    private TimeSpan NextEnd() => Now + TimeSpan.FromSeconds((1 << (2 * Resolution)) / 240.0);
}
