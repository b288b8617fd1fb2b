namespace PumpMonitor.Engine.Signals;

/// <summary>Hands a calculation its inputs one by one, in the order in which they were listed, so that each can be given a name.</summary>
public ref struct InputReader(ReadOnlySpan<Reading> inputs)
{
    private ReadOnlySpan<Reading> remaining = inputs;

    public Reading Next() => Next(1)[0];

    public double NextValue() => Next().Value;

    public ReadOnlySpan<Reading> Next(int count)
    {
        ReadOnlySpan<Reading> taken = remaining[..count];
        remaining = remaining[count..];
        return taken;
    }
}
