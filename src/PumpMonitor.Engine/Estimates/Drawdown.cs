using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Estimates;

/// <summary>A pump's flow from its wet well: area × (the rise while all pumps stood + the fall while it runs alone).</summary>
internal sealed class Drawdown : ITracker
{
    // The area, and the change of the pump's flow within the stretch that is fitted.
    private const double WellTolerance = 0.04;

    // The inflow cannot be seen while a pump runs, so it grows less sure with every minute.
    private const double InflowTolerance = 0.1, InflowDriftPerMinute = 0.02;
    private const double UnstatedAccuracy = 0.01, SpeedChange = 0.02;

    // Waves and a draining riser follow every start and stop.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(10);

    private readonly LevelTrend filling = new(TimeSpan.FromMinutes(3)), emptying = new(TimeSpan.FromMinutes(1));
    private readonly Sensor sensor;
    private readonly Signal level, running;
    private readonly Signal? speed;
    private readonly Signal[] othersRunning;
    private readonly Signal[] range;
    private readonly double area;
    private readonly double? nominalFlow;
    private readonly Reading noInflow, tooEarly, unsettled, notAlone;
    private (double Rise, double HalfWidth, TimeSpan At) inflow = (double.NaN, double.NaN, default);
    private double earlierRise = double.NaN, speedOfRun;
    private (double ThisRun, double RunBefore) firstFlows = (double.NaN, double.NaN);
    private (Phase Phase, TimeSpan Since) state;

    private Drawdown(StationModel model, StationPump pump, Sensor sensor, double area)
    {
        (this.sensor, level, this.area) = (sensor, new Signal(sensor.Index), area);
        (running, speed, nominalFlow) = (model.Motions[pump.Name].Running, model.Motions[pump.Name].Speed, model.Curves.GetValueOrDefault(pump.Name)?.NominalFlow);
        othersRunning =
        [
            .. from other in model.Station.Pumps
               where model.Station.LeadOf(other) != pump && (other.Source?.Level.Name == sensor.Name || other.Destination?.Level.Name == sensor.Name)
               select model.Motions[other.Name].Running,
        ];
        noInflow = Reading.Bad($"the inflow to '{sensor.Name}' is not known until its pumps have stood still for a while");
        tooEarly = Reading.Bad($"'{sensor.Name}' has not fallen enough to tell the flow of {pump.Name}");
        unsettled = Reading.Bad($"the flow of {pump.Name} is ambiguous: it has changed, or the inflow to '{sensor.Name}' has");
        notAlone = Reading.Bad($"'{sensor.Name}' tells the flow of {pump.Name} only while it runs alone");
        range = [.. Enumerable.Range(0, FlowRange.Signals).Select(_ => model.Graph.Input(noInflow))];
    }

    private enum Phase
    {
        Unknown,
        Filling,
        Alone,
        Shared,
    }

    public IEnumerable<Signal> Inputs => othersRunning.Append(running).Concat(speed is null ? [] : [speed.Value]);

    public IEnumerable<Signal> Outputs => range;

    /// <returns>The signals of a <see cref="FlowRange"/>; null when the pump has no wet well.</returns>
    public static Signal[]? Add(StationModel model, StationPump pump)
    {
        if (pump.Source is not { Area: { } area } source || model.Station.SensorOf(source.Level) is not { } sensor)
        {
            return null;
        }

        Drawdown well = new(model, pump, sensor, area);
        model.Trackers.Add(well);
        return model.Graph.Decide([.. well.range, well.running, model.AddError($"{pump.Name}'s drawdown")], FlowRange.Signals, (x, results) =>
            (PumpMotion.IsStopped(x[^2]) ? FlowRange.Exactly(0) : FlowRange.In(x).OffBy(x[^1].Value)).WriteTo(results));
    }

    public void Update(Reading[] signals, SampleClock clock)
    {
        Reading height = signals[level.Index];
        Phase phase = PhaseOf(signals, out Reading unknown);
        double speedNow = speed is null ? 1 : signals[speed.Value.Index].Value;
        if (phase != state.Phase || clock.Step != clock.SinceLast || (phase == Phase.Alone && Math.Abs(speedNow - speedOfRun) > SpeedChange))
        {
            if (phase == Phase.Alone)
            {
                double latest = double.IsNaN(firstFlows.ThisRun) ? firstFlows.RunBefore : firstFlows.ThisRun;
                (firstFlows, speedOfRun) = ((double.NaN, Math.Abs(speedNow - speedOfRun) > SpeedChange ? double.NaN : latest), speedNow);
            }

            (state, earlierRise) = ((phase, clock.Now), phase == Phase.Filling ? inflow.Rise : earlierRise);
            filling.Clear();
            emptying.Clear();
        }

        double accuracy = sensor.Accuracy?.At(height.Value) ?? UnstatedAccuracy;
        if (height.IsUsable && clock.Now - state.Since >= Settling && phase is Phase.Filling or Phase.Alone)
        {
            (phase == Phase.Filling ? filling : emptying).Add(clock.Now, height.Value);
            inflow = phase == Phase.Filling && !double.IsNaN(filling.Slope) ? (filling.Slope, filling.HalfWidth(accuracy), clock.Now) : inflow;
        }

        FlowRange found = !height.IsUsable ? FlowRange.Exactly(height)
            : phase == Phase.Unknown ? FlowRange.Exactly(unknown)
            : phase == Phase.Shared ? FlowRange.Exactly(notAlone)
            : Estimate(clock.Now, accuracy);
        found.WriteTo(signals.AsSpan(range[0].Index));
    }

    private Phase PhaseOf(Reading[] signals, out Reading worst)
    {
        worst = signals[running.Index];
        bool isOtherRunning = false;
        foreach (Signal other in othersRunning)
        {
            (worst, isOtherRunning) = (Reading.Worst(worst, signals[other.Index]), isOtherRunning || !PumpMotion.IsStopped(signals[other.Index]));
        }

        return !worst.IsUsable ? Phase.Unknown : isOtherRunning ? Phase.Shared : PumpMotion.IsStopped(signals[running.Index]) ? Phase.Filling : Phase.Alone;
    }

    private FlowRange Estimate(TimeSpan now, double accuracy)
    {
        // An inflow that changed from one filling to the next may go on changing.
        double drift = double.MaxNumber(
            Math.Abs(inflow.Rise) * (InflowTolerance + (InflowDriftPerMinute * (now - inflow.At).TotalMinutes)), Math.Abs(inflow.Rise - earlierRise));
        double flow = area * (inflow.Rise - emptying.Slope);
        double spread = double.Hypot(area * double.Hypot(double.Hypot(inflow.HalfWidth, drift), emptying.HalfWidth(accuracy)), WellTolerance * flow);
        double widest = FlowRange.WidestUseful * Math.Max(flow, nominalFlow ?? 0);
        if (!(spread <= widest))
        {
            return FlowRange.Exactly(double.IsNaN(inflow.Rise) ? noInflow : tooEarly);
        }

        // A pump is steadier than its inflow, so a flow that has moved within this run or since the last is likelier a storm than a fault.
        firstFlows.ThisRun = double.IsNaN(firstFlows.ThisRun) ? flow : firstFlows.ThisRun;
        spread = double.Hypot(spread, double.MaxNumber(Math.Abs(flow - firstFlows.ThisRun), Math.Abs(flow - firstFlows.RunBefore)));
        return spread <= widest ? new FlowRange(flow, spread, flow - spread, flow + spread) : FlowRange.Exactly(unsettled);
    }
}
