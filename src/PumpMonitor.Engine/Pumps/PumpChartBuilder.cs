using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Pumps;

/// <summary>
/// Finds each pump's curves for a frame, from the frame's own sensor values and the engine's own formulas, so that they agree with it.
/// It shares nothing with the running engine, and serves one caller at a time.
/// </summary>
public sealed class PumpChartBuilder
{
    private const int Intervals = 32;

    private readonly Station station;
    private readonly StationModel model;
    private readonly Dictionary<string, Signal> staticHeads;
    private readonly (AlarmRule Rule, IAlarmCondition Condition)[] watches;
    private readonly Step[] steps;
    private readonly Reading[] signals;

    public PumpChartBuilder(Station station)
    {
        (this.station, model) = (station, new StationModel(station));
        staticHeads = station.Pumps.Where(pump => model.Find(pump.Name, Keys.PredictedFlow) is not null)
            .ToDictionary(pump => pump.Name, pump => model.StaticHeads[pump.Name]);
        watches =
        [
            .. from rule in station.Settings<AlarmSettings>().Rules
               where rule.IsEnabled && AlarmKind.All.Any(kind => kind.Watches == PartKind.Pump && rule.Id == $"{rule.Part}/{kind.Name}")
               let condition = rule.MakeCondition(model, rule.Part)
               where condition is NpshCondition or LowFlowCondition or RunningMismatchCondition
               select (rule, condition),
        ];
        steps = model.Graph.StepsFor(
            [model.Fluid.Density, model.Fluid.Viscosity, .. staticHeads.Values, .. watches.SelectMany(watch => watch.Condition.Inputs)]);
        signals = model.Graph.NewSignals();
    }

    /// <returns>In the order of the station's pumps.</returns>
    public PumpChartData[] Of(Frame frame)
    {
        foreach (Sensor sensor in station.Sensors)
        {
            signals[sensor.Index] = Si(frame, sensor.Name, Keys.Of(sensor.Measurand));
        }

        Step.RunAll(steps, signals);
        return [.. station.Pumps.Select(pump => WithCurves(Watched(pump, frame), pump, frame))];
    }

    private static Reading Si(Frame frame, string part, ValueDefinition key) =>
        frame[part, key] is { } value ? value with { Value = value.Value / key.PerSi } : Reading.Bad("not supplied");

    private static IEnumerable<double> FlowsUpTo(double max, params double[] also) =>
        Enumerable.Range(0, Intervals + 1).Select(i => max * i / Intervals).Concat(also.Where(flow => flow >= 0)).Distinct().Order();

    private PumpChartData Watched(StationPump pump, Frame frame)
    {
        var own = watches.Where(watch => watch.Rule.Part == pump.Name).ToArray();
        NpshCondition[] onNpsh = [.. own.Select(watch => watch.Condition).OfType<NpshCondition>()];
        bool isStopped = PumpMotion.IsStopped(Si(frame, pump.Name, Keys.Running));
        return new PumpChartData(pump.Name)
        {
            HasDischargeGauge = pump.Discharge is not null,
            MinimumFlow = pump.MinimumFlow ?? double.NaN,
            NpshLimit = onNpsh.Select(condition => condition.LimitAt(signals)).Aggregate(double.NaN, double.MaxNumber),
            Causes =
            [
                .. from watch in own
                   where !(isStopped && watch.Condition.AppliesOnlyWhileRunning) && watch.Condition.Judge(signals, TimeSpan.Zero) == Verdict.Present
                   select watch.Rule.Id,
            ],
            WhyUnwatched = onNpsh.Length > 0 || station.Fluid.IsGas ? null
                : model.Find(pump.Name, Keys.NpshMargin) is null
                    ? "The station file does not give all that its NPSH margin needs; 'pumpmonitor check' says what."
                : "The station file turns its cavitation alarms off.",
        };
    }

    private PumpChartData WithCurves(PumpChartData picture, StationPump pump, Frame frame)
    {
        if (pump.Curve is not { } curve)
        {
            return picture;
        }

        double speed = PumpMotion.IsStopped(Si(frame, pump.Name, Keys.Running)) ? 1 : Si(frame, pump.Name, Keys.RelativeSpeed).Value;
        double measured = Si(frame, pump.Name, Keys.Flow).Value, predicted = Si(frame, pump.Name, Keys.PredictedFlow).Value;
        double ratedEnd = curve.Head.Points[^1].X;
        picture = picture with { System = SystemOf(pump, frame, FlowsUpTo(double.MaxNumber(ratedEnd * double.MaxNumber(1, speed), predicted), predicted)) };
        if (!(speed >= PumpMotion.MinSpeed))
        {
            return picture;
        }

        CurvePoint At(double flow) => new(
            flow,
            curve.HeadAt(flow, speed).Value,
            curve.NpshRequiredAt(flow, speed)?.Value ?? double.NaN,
            flow < speed * curve.Head.Points[0].X || flow > speed * ratedEnd * (1 + 1e-12));
        return picture with
        {
            Speed = speed,
            Curve = [.. FlowsUpTo(speed * ratedEnd, speed * curve.Head.Points[0].X, measured, predicted).Select(At)],
            BestFlow = speed * curve.BestEfficiencyFlow?.Value ?? double.NaN,
        };
    }

    private (double, double)[] SystemOf(StationPump pump, Frame frame, IEnumerable<double> flows)
    {
        if (!staticHeads.TryGetValue(pump.Name, out Signal signal))
        {
            return [];
        }

        double OthersIn(StationPipe pipe) => station.Pumps.Where(other => other != pump && other.Pipes.Contains(pipe))
            .Select(other => Si(frame, other.Name, Keys.PredictedFlow))
            .Sum(flow => flow.Status == Status.Idle ? 0 : flow.Value);
        (Pipe Pipe, double Others)[] pipes = [.. pump.Pipes.Select(pipe => (pipe.Pipe, OthersIn(pipe)))];
        var (lift, density, viscosity) = (signals[signal.Index].Value, signals[model.Fluid.Density.Index].Value, signals[model.Fluid.Viscosity.Index].Value);
        if (!double.IsFinite(lift + density + viscosity + pipes.Sum(pipe => pipe.Others)))
        {
            return [];
        }

        Fluid fluid = new(density, viscosity);
        return [.. flows.Select(flow => (flow, lift + pipes.Sum(pipe => pipe.Pipe.AtFlow(flow + pipe.Others, fluid, model.Gravity).HeadLoss)))];
    }
}
