using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Health;

/// <summary>
/// Finds each pump's curves and limits for a frame. It uses the frame's own sensor values with the engine's own formulas and alarm conditions,
/// so that the page agrees with them. It shares nothing with the running engine, and serves one caller at a time.
/// </summary>
public sealed class PumpChartBuilder
{
    private const int Intervals = 32;

    private readonly StationModel model;
    private readonly ILookup<string, AlarmWatch> alarmsByPump;
    private readonly Dictionary<string, PumpCoverage> coverage;
    private readonly GraphStep[] steps;
    private readonly SignalValues signals;

    public PumpChartBuilder(Station station)
    {
        MonitorPlan plan = new(station);
        AlarmWatch[] alarms = [.. plan.Engine.Alarms.Where(alarm => ShowsBeforeDelay(alarm) || alarm.Condition is DutyCondition)];
        model = plan.Model;
        alarmsByPump = alarms.ToLookup(alarm => alarm.Rule.Part);
        coverage = station.Pumps.ToDictionary(pump => pump.Name, pump => PumpCoverage.Of(plan, pump.Name));
        signals = plan.Engine.Graph.NewValues();
        steps = plan.Engine.Graph.StepsFor(
        [
            model.Fluid.Density,
            model.Fluid.Viscosity,
            .. model.Pumps.Values.Select(pump => pump.State.StaticHead).OfType<Signal>(),
            .. alarms.SelectMany(alarm => alarm.Condition.Inputs),
        ]);
    }

    /// <returns>In the order of the station's pumps.</returns>
    public PumpChartData[] Of(Frame frame)
    {
        foreach (Sensor sensor in model.Station.Sensors)
        {
            signals[Signal.Of(sensor)] = InSi(frame, sensor.Name, MeasuredValues.Of(sensor.Measurand));
        }

        GraphStep.RunAll(steps, signals);
        return [.. model.Station.Pumps.Select(pump => WithCurves(WithAlarmLimits(pump, frame), frame))];
    }

    private static bool ShowsBeforeDelay(AlarmWatch alarm) => alarm.Rule.Definition is BuiltInAlarm { ShowsBeforeDelay: true };

    private static Reading InSi(Frame frame, string part, ValueDefinition value) =>
        frame[part, value] is { } reading ? reading with { Value = reading.Value / value.PerSi } : Reading.Bad("not supplied");

    /// <summary>Evenly spaced flows from zero, with some that must be among them exactly.</summary>
    private static IEnumerable<double> FlowsUpTo(double max, params double[] included) =>
        Enumerable.Range(0, Intervals + 1).Select(i => max * i / Intervals).Concat(included.Where(flow => flow >= 0)).Distinct().Order();

    private PumpChartData WithAlarmLimits(StationPump pump, Frame frame)
    {
        bool isStopped = InSi(frame, pump.Name, RunningValues.Running).IsOff;
        AlarmWatch[] met =
        [
            .. alarmsByPump[pump.Name]
                .Where(alarm => !isStopped || alarm.Condition.OnlyWhileRunning is null)
                .Where(alarm => alarm.Condition.Evaluate(signals, TimeSpan.Zero) == ConditionState.Present),
        ];
        NpshCondition[] onNpsh = [.. alarmsByPump[pump.Name].Select(alarm => alarm.Condition).OfType<NpshCondition>()];
        return new PumpChartData(model.Station, pump, coverage[pump.Name])
        {
            NpshLimit = onNpsh.Select(condition => condition.LimitIn(signals)).Aggregate(double.NaN, double.MaxNumber),
            Causes = [.. met.Where(ShowsBeforeDelay).Select(alarm => alarm.Rule.Id)],
            FlowOutsideLimits = met.Select(alarm => alarm.Condition).OfType<DutyCondition>().LastOrDefault()?.DescribeSide(signals),
            WhyUnwatched = WhyUnwatched(pump, hasCavitationAlarm: onNpsh.Length > 0),
        };
    }

    private string? WhyUnwatched(StationPump pump, bool hasCavitationAlarm)
    {
        if (!hasCavitationAlarm && model.Find(pump.Name, NpshValues.Margin) is not null)
        {
            return "The station file turns its cavitation alarms off.";
        }

        return coverage[pump.Name].Readiness == Readiness.Never
            ? "No alarm would tell that it runs dry or delivers nothing. 'pumpmonitor check' says which sensor would add the most."
            : null;
    }

    private PumpChartData WithCurves(PumpChartData data, Frame frame)
    {
        if (data.Settings.Curve is not { } curve)
        {
            return data;
        }

        double speed = InSi(frame, data.Pump, RunningValues.Running).IsOff ? 1 : InSi(frame, data.Pump, DutyValues.RelativeSpeed).Value;
        double measured = InSi(frame, data.Pump, MeasuredValues.Flow).Value;
        double predicted = InSi(frame, data.Pump, PredictedDutyValues.Flow).Value;
        double systemEnd = double.MaxNumber(curve.Head.LastX * double.MaxNumber(1, speed), predicted);
        data = data with { System = SystemCurveOf(data.Settings, frame, FlowsUpTo(systemEnd, predicted)) };
        if (double.IsNaN(speed) || speed < PumpStateSignals.MinSpeed)
        {
            return data;
        }

        double firstFlow = speed * curve.Head.FirstX;
        double lastFlow = speed * curve.Head.LastX;
        CurvePoint PointAt(double flow) => new(
            flow,
            curve.HeadAt(flow, speed).Value,
            curve.NpshRequiredAt(flow, speed)?.Value ?? double.NaN,
            IsExtrapolated: flow < firstFlow || flow > lastFlow * (1 + 1e-12));

        double bestFlow = speed * curve.BestEfficiencyFlow?.Value ?? double.NaN;
        var offBep = alarmsByPump[data.Pump].FirstOrDefault(alarm => alarm.Rule.Definition == DutyAlarms.OffBep)?.Condition as DutyCondition;
        return data with
        {
            Speed = speed,
            Curve = [.. FlowsUpTo(lastFlow, firstFlow, measured, predicted).Select(PointAt)],
            BestFlow = bestFlow,
            PreferredFlows = offBep is null
                ? (bestFlow * PreferredRange.Min, bestFlow * PreferredRange.Max)
                : (speed * offBep.MinFlow!.Value, speed * offBep.MaxFlow),
        };
    }

    private (double Flow, double Head)[] SystemCurveOf(StationPump pump, Frame frame, IEnumerable<double> flows)
    {
        if (model.Find(pump.Name, PredictedDutyValues.Flow) is null)
        {
            return [];
        }

        double lift = signals.ValueOf(model.Pumps[pump.Name].State.StaticHead);
        double density = signals[model.Fluid.Density].Value;
        double viscosity = signals[model.Fluid.Viscosity].Value;
        (Pipe Pipe, double OthersFlow)[] pipes = [.. pump.Pipes.Select(pipe => (pipe.Pipe, PredictedFlowOfOthers(pump, pipe, frame)))];
        bool areAllKnown = double.IsFinite(lift + density + viscosity + pipes.Sum(pipe => pipe.OthersFlow));
        if (!areAllKnown)
        {
            return [];
        }

        Fluid fluid = new(density, viscosity);
        double LossAt(double flow) => pipes.Sum(pipe => pipe.Pipe.AtFlow(flow + pipe.OthersFlow, fluid, model.Station.Site.Gravity).HeadLoss);
        return [.. flows.Select(flow => (flow, lift + LossAt(flow)))];
    }

    private double PredictedFlowOfOthers(StationPump pump, StationPipe pipe, Frame frame) => model.Station.Pumps
        .Where(other => other != pump && other.Pipes.Contains(pipe))
        .Select(other => InSi(frame, other.Name, PredictedDutyValues.Flow))
        .Sum(flow => flow.Status == Status.Idle ? 0 : flow.Value);
}
