using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>Turns errors of flow into a curve's <c>tolerance</c>, which is of its head and power, by trying tolerances on the monitor itself.</summary>
internal sealed class FitTolerance
{
    /// <summary>The greatest that a station file takes.</summary>
    public const double Max = 0.3;

    /// <summary>The part of the rows that a tolerance must hold.</summary>
    public const double Coverage = 0.95;

    // A log does not show the meter's own error, nor the duties and seasons that are still to come.
    private const double Min = 0.03;

    private const double HeadStep = 0.01;

    private static readonly double[] Tried = [0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25, Max];

    private readonly ComparableRows rows;
    private readonly TrialFrames fitted;
    private readonly TrialFrames raised;
    private readonly Dictionary<(SteadyRow Row, string Pump, ValueDefinition Estimate), List<Bar>> bars = [];

    /// <param name="fit">Gives a pump its fitted curve.</param>
    /// <param name="fitted">With those curves.</param>
    public FitTolerance(Station station, ComparableRows rows, Func<StationPump, StationPump> fit, TrialFrames fitted)
    {
        this.rows = rows;
        this.fitted = fitted;
        raised = new TrialFrames(station, rows.All, pump => WithMoreHead(fit(pump)));
        if (rows.Pumps.Any(pump => rows.EstimateOf(pump) != PredictedDutyValues.Flow))
        {
            foreach (double tolerance in Tried)
            {
                AddBars(tolerance, new TrialFrames(station, rows.All, pump => fit(pump) with { CurveTolerance = tolerance }));
            }
        }
    }

    private static ValueDefinition[] EstimatesWithBars => [EstimateValues.FlowFromHead, EstimateValues.FlowFromPower];

    /// <summary>Up to a whole per cent, and within what a station file takes.</summary>
    public static double Rounded(double tolerance) => Math.Clamp(Math.Ceiling(Math.Round(100 * tolerance, 6)) / 100, Min, Max);

    /// <summary>The tolerance that holds 95 % of a pump's rows, outliers included. It is over <see cref="Max"/> when none does.</summary>
    /// <param name="offset">What the fitted factor is multiplied by, to try that of another pump.</param>
    public double Needed(string pump, IEnumerable<HeldOutRow> heldOut, double offset = 1) =>
        Percentile.Of(heldOut.Select(row => NeededIn(row, pump, offset)), Coverage);

    private static StationPump WithMoreHead(StationPump pump) =>
        pump with { Curve = new PumpCurve(new Curve(pump.Curve!.Head.Points.Select(point => (point.X, (1 + HeadStep) * point.Y)))) };

    // A tolerance that is too small for an estimate to have a value does not hold it. One that is too wide for that claims nothing wrong.
    private static double FirstThatHolds(List<Bar> tried, double trueFlow)
    {
        Bar[] withValue = [.. tried.SkipWhile(bar => double.IsNaN(bar.Flow))];
        if (withValue.Length == 0)
        {
            return 0;
        }

        return Array.Find(withValue, bar => double.IsNaN(bar.Flow) || Math.Abs(bar.Flow - trueFlow) <= bar.HalfWidth)?.Tolerance ?? double.PositiveInfinity;
    }

    private void AddBars(double tolerance, TrialFrames trial)
    {
        foreach (var key in from row in rows.All from pump in row.Running from estimate in EstimatesWithBars select (row, pump, estimate))
        {
            bars.TryAdd(key, []);
            bars[key].Add(new Bar(tolerance, trial.ValueOf(key.row, key.pump, key.estimate), trial.HalfWidthOf(key.row, key.pump, key.estimate)));
        }
    }

    private double NeededIn(HeldOutRow row, string pump, double offset)
    {
        // A common meter cannot say which pump is off, so the whole error is taken as this one's.
        double flow = rows.FlowOf(pump, row.Row, fitted);
        double trueFlow = (flow - (row.Error * row.Row.Flow)) / offset;
        if (rows.EstimateOf(pump) == PredictedDutyValues.Flow)
        {
            // A prediction's bar holds only its sensors' errors, so this is the change of head that would make it true.
            double flowOfStep = Math.Abs(rows.FlowOf(pump, row.Row, raised) - flow);
            return flowOfStep > 0 ? HeadStep * Math.Abs(flow - trueFlow) / flowOfStep : double.PositiveInfinity;
        }

        // The monitor weighs head and power together. The root of their squares keeps that mean within its narrower bar too.
        return EstimatesWithBars.Select(estimate => FirstThatHolds(bars[(row.Row, pump, estimate)], trueFlow)).Aggregate(double.Hypot);
    }

    private sealed record Bar(double Tolerance, double Flow, double HalfWidth);
}
