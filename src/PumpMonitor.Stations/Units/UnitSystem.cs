namespace PumpMonitor.Stations.Units;

/// <summary>The units in which a station's people read its messages.</summary>
public enum UnitSystem
{
    Metric,
    Us,
}

/// <summary>Tells a <see cref="UnitSystem"/> from the units that somebody has typed.</summary>
internal static class UnitSystems
{
    private static readonly HashSet<string> UsSymbols =
        ["psi", "psig", "psia", "inH2O", "ftH2O", "inHg", "°F", "gpm", "gph", "MGD", "cfm", "cfs", "ft", "gal", "ft³"];

    /// <returns>Null when as many are US units as metric ones.</returns>
    public static UnitSystem? MostUsed(IEnumerable<Unit> units) => units.Where(Differs).Sum(unit => IsUs(unit) ? 1 : -1) switch
    {
        > 0 => UnitSystem.Us,
        < 0 => UnitSystem.Metric,
        _ => null,
    };

    // Pipes are sold by the inch in metric countries too, and pumps by the horsepower, so sizes and powers say nothing.
    private static bool Differs(Unit unit) =>
        unit.Dimension is Dimension.Pressure or Dimension.Flow or Dimension.Length or Dimension.Temperature or Dimension.Volume
        && unit.Symbol is not ("in" or "mm");

    // A gauge or absolute pressure has a symbol such as "inHg(g)".
    private static bool IsUs(Unit unit) => UsSymbols.Contains(unit.Symbol.Split('(')[0]);
}
