using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>The steady rows in which every running pump has an estimated flow to compare with the meter, and which estimate that is.</summary>
internal sealed class ComparableRows
{
    /// <summary>With fewer rows of a pump, one bad row could not be told from the others.</summary>
    public const int MinRows = 5;

    // A pump is told from the others if its combinations say as much of it as four rows of running alone would.
    private const double MaxVarianceOfSeparatePump = 0.25;

    private readonly Dictionary<string, ValueDefinition> estimates;
    private readonly List<SteadyRow> rows;

    /// <param name="steady">Oldest first.</param>
    /// <param name="trial">With the stated curves.</param>
    public ComparableRows(Station station, SteadyRow[] steady, TrialFrames trial)
    {
        estimates = station.Pumps.Where(pump => pump.StatedCurve is not null).ToDictionary(pump => pump.Name, pump => ChooseEstimate(pump.Name, steady, trial));
        rows = [.. steady.Where(row => row.Running.All(pump => estimates.ContainsKey(pump) && FlowOf(pump, row, trial) > 0))];
        while (station.Pumps.FirstOrDefault(pump => Of(pump.Name).Count() is > 0 and < MinRows) is StationPump rare)
        {
            rows.RemoveAll(row => row.Running.Contains(rare.Name));
        }

        Pumps = [.. station.Pumps.Select(pump => pump.Name).Where(pump => Of(pump).Any())];
    }

    /// <summary>The estimates that rest on a pump's curve, the surest first.</summary>
    public static IReadOnlyList<ValueDefinition> Estimates { get; } = [EstimateValues.FlowFromHead, EstimateValues.FlowFromPower, PredictedDutyValues.Flow];

    /// <summary>Those that have enough rows.</summary>
    public IReadOnlyList<string> Pumps { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<SteadyRow> All => rows;

    public IEnumerable<SteadyRow> Of(string pump) => rows.Where(row => row.Running.Contains(pump));

    public ValueDefinition EstimateOf(string pump) => estimates[pump];

    /// <returns>NaN when there is none.</returns>
    public double FlowOf(string pump, SteadyRow row, TrialFrames trial) => trial.ValueOf(row, pump, estimates[pump]);

    /// <summary>The estimated flow through the row's meter.</summary>
    public double FlowOf(SteadyRow row, TrialFrames trial) => row.Running.Sum(pump => FlowOf(pump, row, trial));

    /// <summary>Whether the pump ran alone, or in enough combinations, for a common meter to tell its flow from the others'.</summary>
    public bool IsSeparable(string pump)
    {
        IEnumerable<Equation> combinations = rows.Select(row => new Equation([.. Pumps.Select(each => row.Running.Contains(each) ? 1.0 : 0)], Target: 0));
        return LeastSquares.VarianceOf(Pumps.ToList().IndexOf(pump), combinations, Pumps.Count) <= MaxVarianceOfSeparatePump;
    }

    // The first estimate that has a value in half of the pump's rows, or else the one that has most.
    private static ValueDefinition ChooseEstimate(string pump, SteadyRow[] steady, TrialFrames trial)
    {
        SteadyRow[] own = [.. steady.Where(row => row.Running.Contains(pump))];
        int CountOf(ValueDefinition estimate) => own.Count(row => trial.ValueOf(row, pump, estimate) > 0);
        return Estimates.FirstOrDefault(estimate => 2 * CountOf(estimate) >= own.Length) ?? Estimates.MaxBy(CountOf)!;
    }
}
