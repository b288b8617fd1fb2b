using PumpMonitor.Stations.Units;

namespace PumpMonitor.Lab.Readings;

/// <summary>A unit of a bench reading: any that a station knows, and those of a scale and of a handwheel.</summary>
/// <param name="SiSymbol">The unit that its values are kept in. Two units measure the same thing when this is the same.</param>
public sealed record BenchUnit(string Symbol, string SiSymbol, double Scale, double Offset = 0, PressureReference? Reference = null)
{
    private static readonly (string Spellings, BenchUnit Unit)[] Own =
    [
        ("kg kilogram kilograms", new("kg", "kg", 1)),
        ("g gram grams", new("g", "kg", 1e-3)),
        ("lb lbs lbm", new("lb", "kg", 0.45359237)),
        ("t tonne tonnes", new("t", "kg", 1e3)),
        ("turns turn", new("turns", "turns", 1)),
    ];

    /// <summary>"a length (m, mm, ft, in)".</summary>
    public string Description => UnitTable.Find(Symbol) switch
    {
        { } unit => UnitTable.Describe(unit.Dimension),
        null when SiSymbol == "kg" => "a mass (kg, g, lb)",
        null => "a number of turns",
    };

    /// <summary>For a heading in a CSV file, which a spreadsheet may open in any encoding.</summary>
    public string AsciiSymbol =>
        Symbol.Replace("°", "deg").Replace("·", "").Replace('²', '2').Replace('³', '3').Replace('⁴', '4').Replace('₂', '2').Replace('µ', 'u');

    public static BenchUnit? Find(string? spelling) =>
        Own.FirstOrDefault(own => own.Spellings.Split(' ').Contains(spelling?.Trim(), StringComparer.OrdinalIgnoreCase)).Unit
        ?? (UnitTable.Find(spelling) is { } unit ? Of(unit) : null);

    public static BenchUnit Get(string spelling) => Find(spelling) ?? throw new ArgumentException($"'{spelling}' is not a unit.", nameof(spelling));

    public static BenchUnit Of(Unit unit) => new(unit.Symbol, SiSymbolOf(unit.Dimension), unit.DifferenceToSi(1), unit.ToSi(0), unit.Reference);

    public double ToSi(double value) => (value * Scale) + Offset;

    public double FromSi(double si) => (si - Offset) / Scale;

    public string Format(double si, int digits = 4) => $"{Digits.Of(FromSi(si), digits)} {Symbol}";

    // Saved sessions hold these.
    private static string SiSymbolOf(Dimension dimension) => dimension switch
    {
        Dimension.Pressure => "Pa",
        Dimension.Temperature => "degC",
        Dimension.Flow => "m3/s",
        Dimension.Length => "m",
        Dimension.Power => "W",
        Dimension.Torque => "Nm",
        Dimension.RotationalSpeed => "rev/s",
        Dimension.Frequency => "Hz",
        Dimension.Percentage => "fraction",
        Dimension.Volume => "m3",
        Dimension.Duration => "s",
        Dimension.Angle => "rad",
        _ => $"{dimension}",
    };
}
