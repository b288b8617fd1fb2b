using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>Takes the rows of a log that has a flow meter, and finds each pump's <c>flow_factor</c> and <c>tolerance</c>.</summary>
public sealed class CurveFitter
{
    // Pipes take a part of any change in a predicted flow, so the factors are corrected until the estimates meet the meter.
    private const int MaxRounds = 60;
    private const double Settled = 2e-4;

    private readonly Station station;
    private readonly StationMonitor engine;
    private readonly SteadyRows[] meters;
    private long rowCount;

    /// <param name="nominalStep">The expected time between rows.</param>
    /// <param name="neverAGap">Steps up to this long are no gap.</param>
    public CurveFitter(Station station, TimeSpan nominalStep, TimeSpan neverAGap = default)
    {
        this.station = station;
        Station stated = station with { Pumps = [.. station.Pumps.Select(pump => pump.StatedCurve is null ? pump : pump.WithFlowFactor(1))] };
        engine = new StationMonitor(stated, nominalStep, neverAGap: neverAGap);
        meters = [.. MeterGroup.AllOf(station).Select(group => new SteadyRows(group))];
    }

    /// <summary>The pumps that no log could fit, because of what the station file lacks.</summary>
    public IEnumerable<UnfittedPump> Lacking =>
        from pump in station.Pumps let reason = LackOf(pump) where reason is not null select new UnfittedPump(pump.Name, reason);

    public void Sample(TimeSpan elapsed, DateTimeOffset time, ReadOnlySpan<Reading> readings)
    {
        engine.Sample(elapsed, time, readings);
        Frame frame = engine.TakeFrame();
        LogRow row = new(rowCount++, elapsed, time, [.. readings, .. station.Pumps.Select(pump => frame[pump.Name, RunningValues.Running]!.Value)]);
        foreach (SteadyRows meter in meters)
        {
            meter.Add(row, frame, followsGap: engine.LastStep == TimeSpan.Zero);
        }
    }

    public StationFit Fit()
    {
        SteadyRow[] steady = [.. meters.SelectMany(meter => meter.Rows).OrderBy(row => row.Row.Number)];
        Dictionary<string, double> factors = station.Pumps.ToDictionary(pump => pump.Name, _ => 1.0);

        // The file's tolerance decides which estimates are ambiguous. With the default, a second fit finds what the first did.
        StationPump Fitted(StationPump pump) => pump.WithFlowFactor(factors[pump.Name]) with { CurveTolerance = StationPump.DefaultCurveTolerance };

        TrialFrames trial = new(station, steady, Fitted);
        ComparableRows rows = new(station, steady, trial);
        FactorEquations equations = new(rows, factors, trial);
        double pull = equations.Pull();
        for (int round = 0; round < MaxRounds && Update(factors, equations.Solve(pull)); round++)
        {
            trial = new TrialFrames(station, rows.All, Fitted);
            equations = new FactorEquations(rows, factors, trial);
        }

        FitAssessment assessment = new(
            station, rows, factors, before: new TrialFrames(station, rows.All, pump => pump), fitted: trial, new FitTolerance(station, rows, Fitted, trial));
        return assessment.Of([.. equations.HeldOutRows(pull)], pump => LackOf(pump) ?? WhyTooFewRows(pump));
    }

    /// <returns>Whether any factor has moved.</returns>
    private static bool Update(Dictionary<string, double> factors, IEnumerable<(string Pump, double Factor)> solved)
    {
        bool hasMoved = false;
        foreach ((string pump, double unbounded) in solved)
        {
            double factor = Math.Clamp(unbounded, FlowScaling.MinFactor, FlowScaling.MaxFactor);
            hasMoved |= Math.Abs(factor - factors[pump]) > Settled;
            factors[pump] = factor;
        }

        return hasMoved;
    }

    private string? LackOf(StationPump pump)
    {
        if (pump.StatedCurve is null)
        {
            return "it has no 'curve'";
        }

        if (MeterOf(pump) is null)
        {
            return "it has no flow meter. Name the meter as its 'flow', or as that of each pump if they share it";
        }

        bool hasEstimate = ComparableRows.Estimates.Any(estimate => engine.Layout.Find(pump.Name, estimate) is not null);
        return hasEstimate
            ? null
            : "nothing but the meter tells its flow. It needs gauges, or its power and a 'motor_efficiency', or a 'source' and a 'destination'";
    }

    private string WhyTooFewRows(StationPump pump)
    {
        SteadyRows meter = MeterOf(pump)!;
        if (meter.Rows.Count(row => row.Running.Contains(pump.Name)) < ComparableRows.MinRows)
        {
            return $"it has fewer than {ComparableRows.MinRows} steady rows. It must run for a minute or more at one speed and flow, "
                + $"with '{meter.Group.Meter}' reading and without cavitating";
        }

        return "its steady rows give no estimate of the flow, for it or for a pump that ran beside it. 'pumpmonitor replay' says why";
    }

    private SteadyRows? MeterOf(StationPump pump) => Array.Find(meters, meter => meter.Group.Pumps.Contains(pump));
}
