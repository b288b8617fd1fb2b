namespace PumpMonitor.Stations.Units;

/// <summary>A unit, and the straight line from it to the one that its <see cref="Units.Dimension"/> is kept in.</summary>
public sealed class Unit
{
    private readonly double scale;
    private readonly double offset;

    internal Unit(string symbol, Dimension dimension, Func<double, double> toSi, PressureReference? reference = null)
    {
        Symbol = symbol;
        Dimension = dimension;
        Reference = reference;
        offset = toSi(0);

        // With an offset, a step of one would lose digits in the subtraction.
        scale = offset == 0 ? toSi(1) : (toSi(1000) - offset) / 1000;
    }

    public string Symbol { get; }

    public Dimension Dimension { get; }

    /// <summary>Set for a pressure unit that says gauge or absolute itself.</summary>
    public PressureReference? Reference { get; }

    public double ToSi(double value) => (value * scale) + offset;

    /// <summary>For a difference or an accuracy: 1 °F is then 0.556 °C.</summary>
    public double DifferenceToSi(double value) => value * scale;

    public double FromSi(double value) => (value - offset) / scale;

    public string Format(double si) => $"{FromSi(si):G6} {Symbol}";

    public override string ToString() => Symbol;
}
