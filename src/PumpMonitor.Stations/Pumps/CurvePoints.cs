using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Collects a pump curve's points, from a file or from the station file, and checks them.</summary>
internal sealed class CurvePoints(Action<Problem> report)
{
    private readonly Dictionary<CurveColumn, SortedDictionary<double, double>> columns = [];
    private bool isWrong;

    public void Refuse(SourceLocation location, string message)
    {
        isWrong = true;
        report(new Problem(location, message));
    }

    public void Add(SourceLocation location, CurveColumn column, double flow, double value)
    {
        SortedDictionary<double, double> points = columns.TryGetValue(column, out var found) ? found : columns[column] = [];
        if (flow is < 0 or > InputLimits.Magnitude or (> 0 and < 1e-15))
        {
            Refuse(location, "The flow of this point is negative or not real. Correct it.");
        }
        else if (value < 0 || value > (column == CurveColumn.Efficiency ? 1 : InputLimits.Magnitude))
        {
            Refuse(location, $"The {column.Key} of this point is {(value < 0 ? "negative" : "too great to be real")}. Correct it, or leave it blank.");
        }
        else if (!points.TryAdd(flow, value) && points[flow] != value)
        {
            Refuse(location, "An earlier point has the same flow. Keep one of them; a curve is for one speed and one impeller.");
        }
    }

    public PumpCurve? ToCurve(SourceLocation location)
    {
        foreach (CurveColumn column in isWrong ? [] : CurveColumn.Values)
        {
            int count = columns.GetValueOrDefault(column)?.Count ?? 0;
            if (count == 1 || (count == 0 && column == CurveColumn.Head))
            {
                Refuse(location, $"The curve has {(count == 0 ? "no point" : "only one point")} with a {column.Key}. Give at least two.");
            }
        }

        if (columns.GetValueOrDefault(CurveColumn.Efficiency)?.Values.DefaultIfEmpty().Max() is > 0 and <= 0.01)
        {
            Refuse(location, "No efficiency is above 1 %. Write 75 for 75 %, not 0.75.");
        }

        return isWrong
            ? null
            : new PumpCurve(CurveOf(CurveColumn.Head)!, CurveOf(CurveColumn.Efficiency), CurveOf(CurveColumn.ShaftPower), CurveOf(CurveColumn.NpshRequired));
    }

    private Curve? CurveOf(CurveColumn column) =>
        columns.TryGetValue(column, out var points) ? new Curve(points.Select(point => (point.Key, point.Value))) : null;
}
