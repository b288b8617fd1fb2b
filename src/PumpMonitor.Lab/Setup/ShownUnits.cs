using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Lab.Setup;

/// <summary>The units in which people read results. Files for programs keep those of their keys.</summary>
public sealed class ShownUnits
{
    private const double MinUnitOfHead = 0.3;

    private readonly Dictionary<string, BenchUnit> inPlaceOf = [];

    internal ShownUnits(Setting? setting)
    {
        foreach (Setting item in setting?.Items() ?? [])
        {
            Unit? unit = UnitTable.Find(item.Text());
            string? replaced = unit?.Dimension switch
            {
                Dimension.Flow => "m³/h",
                Dimension.Length => unit.ToSi(1) >= MinUnitOfHead ? "m" : "mm",
                Dimension.Pressure when unit.Reference is null => "kPa",
                Dimension.Power => "kW",
                Dimension.Velocity => "m/s",
                _ => null,
            };
            if (replaced is null || !inPlaceOf.TryAdd(replaced, BenchUnit.Of(unit!)))
            {
                item.Refuse(
                    $"Results cannot be shown in {Words.Quote(item.Written)}. List one unit each of flow, head, size, differential, power or velocity.");
            }
        }
    }

    /// <summary>For a depth across a pipe.</summary>
    public BenchUnit OfSize => inPlaceOf.GetValueOrDefault("mm") ?? BenchUnit.Get("mm");

    public string Symbol(Column column) => inPlaceOf.GetValueOrDefault(column.Key.Unit)?.Symbol ?? column.Key.Unit;

    public double Number(Column column, double si) => inPlaceOf.GetValueOrDefault(column.Key.Unit)?.FromSi(si) ?? si * column.Key.PerSi;

    /// <summary>"4.20 ± 0.17", without the unit.</summary>
    public string Bare(Column column, double si, double halfWidth = 0) =>
        column.IsRough ? Digits.Plain(double.Parse($"{Number(column, si):G3}"), 3) : Digits.PlusMinus(Number(column, si), Number(column, halfWidth));

    public string Text(Column column, double si, double halfWidth = 0) => $"{Bare(column, si, halfWidth)} {Symbol(column)}".TrimEnd();

    /// <summary>A result with its interval, whatever shape that has.</summary>
    public string Text(Finding finding)
    {
        var column = finding.Column;
        var estimate = finding.Estimate;
        string Rounded(double si) => Digits.Within(Number(column, si), Number(column, (estimate.High - estimate.Low) / 2));
        if (estimate.Bounds is not var (low, high))
        {
            return Text(column, estimate.Value, estimate.HalfWidth);
        }

        return double.IsNaN(estimate.Value)
            ? $"at most {Digits.Of(Number(column, high), 2)} {Symbol(column)}".TrimEnd()
            : $"{Rounded(estimate.Value)} {Symbol(column)}".TrimEnd() + $" (from {Rounded(low)} to {Rounded(high)})";
    }
}
