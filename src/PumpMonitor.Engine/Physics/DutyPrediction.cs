using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Physics;

/// <summary>Where the curves of pumps that share pipes meet their system.</summary>
internal sealed class DutyPrediction(StationPump[] pumps, double gravity)
{
    // The inputs are density and viscosity, then these three for each pump.
    private const int Running = 2, Speed = 3, StaticHead = 4, InputsPerPump = 3;

    // Of the flow. A longer one comes from a level curve, where the point is marked as ambiguous.
    private const double LongestStep = 1e-3;

    private readonly Pipe[][] pipes = [.. pumps.Select(pump => pump.Pipes.Select(pipe => pipe.Pipe).ToArray())];
    private readonly DutySensitivity sensitivity = new(pumps, gravity);
    private readonly double[] flows = new double[pumps.Length], speeds = new double[pumps.Length], staticHeads = new double[pumps.Length];

    public static Dictionary<string, (Signal Flow, Signal Head)> AddAll(StationModel model)
    {
        Dictionary<string, (Signal, Signal)> predictions = [];
        foreach (StationPump[] group in GroupsThatSharePipes(model.Station.Pumps))
        {
            if (Array.Find(group, pump => Need(model.Station, pump) is not null) is { } incomplete)
            {
                model.Omissions.AddRange(group.Select(pump =>
                    new Omission(pump.Name, "predicted duty point", Need(model.Station, pump) ?? $"the same of '{incomplete.Name}', which shares its pipes")));
                continue;
            }

            Signal[] inputs = [model.Fluid.Density, model.Fluid.Viscosity, .. group.SelectMany(pump => InputsOf(model, pump))];
            DutyPrediction prediction = new(group, model.Gravity);
            Signal[] solved = [.. model.Graph.Decide(inputs, group.Length, prediction.Search).Select(model.Graph.Discrete)];
            Signal[] results = model.Graph.Decide([.. inputs, .. solved], 2 * group.Length, prediction.Refine);
            for (int i = 0; i < group.Length; i++)
            {
                predictions[group[i].Name] = (results[2 * i], results[(2 * i) + 1]);
            }
        }

        return predictions;
    }

    private static string? Need(Station station, StationPump pump)
    {
        string?[] missing =
            [pump.Curve is null ? "a 'curve'" : null, pump.Source is null ? "a 'source'" : null, pump.Destination is null ? "a 'destination'" : null];
        return station.IsInSeries(pump) ? "pumps in parallel, not in series"
            : missing.Any(need => need is not null) ? Words.List(missing.OfType<string>(), "and")
            : null;
    }

    private static Signal[] InputsOf(StationModel model, StationPump pump) =>
        [model.Motions[pump.Name].Running, model.Motions[pump.Name].Speed!.Value, model.StaticHeads[pump.Name]];

    private static List<StationPump[]> GroupsThatSharePipes(IEnumerable<StationPump> pumps)
    {
        List<StationPump[]> groups = [];
        foreach (StationPump pump in pumps)
        {
            StationPump[][] linked = [.. groups.Where(group => group.Any(other => other.Pipes.Intersect(pump.Pipes).Any()))];
            groups.RemoveAll(linked.Contains);
            groups.Add([.. linked.SelectMany(group => group), pump]);
        }

        return groups;
    }

    // A stopped pump's speed and levels do not matter, so quality is gathered here and not by the graph.
    private void Search(ReadOnlySpan<Reading> x, Span<Reading> results)
    {
        Reading worst = Reading.Worst(x[0], x[1]);
        List<int> running = [];
        for (int i = 0; i < pumps.Length; i++)
        {
            ReadOnlySpan<Reading> own = x[(InputsPerPump * i)..];
            worst = Reading.Worst(worst, own[Running]);
            if (PumpMotion.IsStopped(own[Running]) || own[Speed].Value < PumpMotion.MinSpeed)
            {
                results[i] = Reading.Idle($"{pumps[i].Name} is stopped");
            }
            else
            {
                worst = Reading.Worst(worst, own[Speed], own[StaticHead]);
                running.Add(i);
            }
        }

        Result<IReadOnlyList<DutyPoint>> points = worst.IsUsable ? Solve(x, running) : Result.None<IReadOnlyList<DutyPoint>>(worst.Reason!);
        string? doubt = worst.Reason
            ?? (points.HasValue ? running.Select((pump, n) => Doubt(pump, points.Value[n])).FirstOrDefault(reason => reason is not null) : null);
        for (int n = 0; n < running.Count; n++)
        {
            results[running[n]] = points.HasValue ? ((Reading)points.Value[n].Flow).UncertainIf(doubt is not null, doubt!, QualityReasons.Extrapolated) : Reading.Bad(points.Reason);
        }

        if (Load(x, results) is { } fluid)
        {
            sensitivity.LineariseAt(flows, speeds, fluid);
        }
    }

    // The sensors' errors reach the duty points only through this.
    private void Refine(ReadOnlySpan<Reading> x, Span<Reading> results)
    {
        ReadOnlySpan<Reading> solved = x[^pumps.Length..];
        ReadOnlySpan<double> steps = Load(x, solved) is { } fluid ? sensitivity.StepsFor(speeds, staticHeads, fluid) : flows;
        for (int i = 0; i < pumps.Length; i++)
        {
            double flow = solved[i].Value + (Math.Abs(steps[i]) < LongestStep * flows[i] ? steps[i] : 0);
            results[2 * i] = solved[i] with { Value = flow };
            results[(2 * i) + 1] = solved[i].IsUsable ? solved[i] with { Value = pumps[i].Curve!.HeadAt(flow, speeds[i]).Value } : solved[i];
        }
    }

    /// <returns>Null when no pump delivers.</returns>
    private Fluid? Load(ReadOnlySpan<Reading> x, ReadOnlySpan<Reading> solved)
    {
        bool delivers = false;
        for (int i = 0; i < pumps.Length; i++)
        {
            ReadOnlySpan<Reading> own = x[(InputsPerPump * i)..];
            (flows[i], speeds[i], staticHeads[i]) = (solved[i].IsUsable ? solved[i].Value : 0, own[Speed].Value, own[StaticHead].Value);
            delivers |= flows[i] > 0;
        }

        return delivers ? new Fluid(x[0].Value, x[1].Value) : null;
    }

    private string? Doubt(int pump, DutyPoint point) =>
        point.IsAmbiguous ? $"{CurveOf(pump)} has the predicted head at another flow too"
        : point.IsExtrapolated ? $"the predicted duty point is beyond the points of {CurveOf(pump)}"
        : null;

    private string CurveOf(int pump) => pumps.Length == 1 ? "the pump's curve" : $"{pumps[pump].Name}'s curve";

    private Result<IReadOnlyList<DutyPoint>> Solve(ReadOnlySpan<Reading> x, List<int> running)
    {
        List<InstalledPump> installed = [];
        foreach (int i in running)
        {
            ReadOnlySpan<Reading> own = x[(InputsPerPump * i)..];
            installed.Add(new InstalledPump(pumps[i].Curve!, new SystemCurve(own[StaticHead].Value, pipes[i]), own[Speed].Value));
        }

        return DutyPoint.InParallel(installed, new Fluid(x[0].Value, x[1].Value), gravity);
    }
}
