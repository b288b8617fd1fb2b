using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>A column of a pump curve: its key in the station file, and the other names that files give it.</summary>
internal sealed record CurveColumn(string Key, Dimension Dimension, string Example, params string[] OtherNames)
{
    public static CurveColumn Flow { get; } = new("flow", Dimension.Flow, "m3/h", "flow rate", "q", "capacity");

    public static CurveColumn Head { get; } = new("head", Dimension.Length, "m", "total head", "h", "tdh");

    public static CurveColumn Efficiency { get; } = new("efficiency", Dimension.Percentage, "%", "eff", "eta");

    public static CurveColumn ShaftPower { get; } = new("shaft_power", Dimension.Power, "kW", "p2", "bhp");

    public static CurveColumn NpshRequired { get; } = new("npsh_required", Dimension.Length, "m", "npshr", "npsh3", "npsh");

    public static CurveColumn[] Values { get; } = [Head, Efficiency, ShaftPower, NpshRequired];

    public IEnumerable<string> Names => OtherNames.Prepend(Key);

    /// <summary>The unit to read the column in; null when it is of the wrong kind.</summary>
    public Unit? Accept(Unit unit, bool isGas) => (isGas ? unit : UnitTable.AsHead(unit)) is var read && read.Dimension == Dimension ? read : null;
}

/// <summary>Collects a pump curve's points, from a file or from the station file, and checks them.</summary>
internal sealed class CurvePoints(Action<Problem> report)
{
    private readonly Dictionary<CurveColumn, SortedDictionary<double, double>> columns = [];
    private bool isWrong;

    public void Refuse(SourceLocation place, string message)
    {
        isWrong = true;
        report(new Problem(place, message));
    }

    public void Add(SourceLocation place, CurveColumn column, double flow, double value)
    {
        SortedDictionary<double, double> points = columns.TryGetValue(column, out var found) ? found : columns[column] = [];
        if (flow is < 0 or > InputLimits.Magnitude or (> 0 and < 1e-15))
        {
            Refuse(place, "The flow of this point is negative or not real. Correct it.");
        }
        else if (value < 0 || value > (column == CurveColumn.Efficiency ? 1 : InputLimits.Magnitude))
        {
            Refuse(place, $"The {column.Key} of this point is {(value < 0 ? "negative" : "too great to be real")}. Correct it, or leave it blank.");
        }
        else if (!points.TryAdd(flow, value) && points[flow] != value)
        {
            Refuse(place, "An earlier point has the same flow. Keep one of them; a curve is for one speed and one impeller.");
        }
    }

    public PumpCurve? ToCurve(SourceLocation place)
    {
        foreach (CurveColumn column in isWrong ? [] : CurveColumn.Values)
        {
            int count = columns.GetValueOrDefault(column)?.Count ?? 0;
            if (count == 1 || (count == 0 && column == CurveColumn.Head))
            {
                Refuse(place, $"The curve has {(count == 0 ? "no point" : "only one point")} with a {column.Key}. Give at least two.");
            }
        }

        if (columns.GetValueOrDefault(CurveColumn.Efficiency)?.Values.DefaultIfEmpty().Max() is > 0 and <= 0.01)
        {
            Refuse(place, "No efficiency is above 1 %. Write 75 for 75 %, not 0.75.");
        }

        return isWrong
            ? null
            : new PumpCurve(CurveOf(CurveColumn.Head)!, CurveOf(CurveColumn.Efficiency), CurveOf(CurveColumn.ShaftPower), CurveOf(CurveColumn.NpshRequired));
    }

    private Curve? CurveOf(CurveColumn column) =>
        columns.TryGetValue(column, out var points) ? new Curve(points.Select(point => (point.Key, point.Value))) : null;
}
