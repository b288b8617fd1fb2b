namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>The NPSH available that a pump should have: the greater of a multiple of NPSH required and a margin above it.</summary>
/// <param name="Margin">In metres.</param>
public readonly record struct NpshLimit(double Ratio, double Margin)
{
    /// <summary>Common practice, and not a standard's figures.</summary>
    public static NpshLimit Default { get; } = new(Ratio: 1.1, Margin: 1);

    /// <summary>NPSH required itself, where a pump has already lost 3 % of its head.</summary>
    public static NpshLimit None { get; } = new(Ratio: 1, Margin: 0);

    public double For(double required) => Math.Max(Ratio * required, required + Margin);
}
