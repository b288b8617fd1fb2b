using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>Finds the duty points of pumps that share pipes.</summary>
internal sealed class DutyPrediction(StationPump[] pumps, double gravity)
{
    // As a part of the flow. A longer step comes from a level curve, where the point is marked as ambiguous.
    private const double MaxStep = 1e-3;

    private readonly Pipe[][] pipes = [.. pumps.Select(pump => pump.Pipes.Select(pipe => pipe.Pipe).ToArray())];
    private readonly DutySensitivity sensitivity = new(pumps, gravity);
    private readonly double[] flows = new double[pumps.Length];
    private readonly double[] speeds = new double[pumps.Length];
    private readonly double[] staticHeads = new double[pumps.Length];

    /// <summary>The inputs of <see cref="Search"/>. <see cref="Refine"/> takes the same, followed by the flows that the search found.</summary>
    public static Signal[] InputsOf(FluidSignals fluid, IEnumerable<PumpStateSignals> pumps) =>
        [fluid.Density, fluid.Viscosity, .. pumps.SelectMany(pump => new[] { pump.Running, pump.Speed!.Value, pump.StaticHead!.Value })];

    /// <summary>Gives each pump's flow. A stopped pump's speed and levels do not matter, so quality is gathered here and not by the graph.</summary>
    public void Search(ReadOnlySpan<Reading> inputs, Span<Reading> solvedFlows)
    {
        InputReader input = new(inputs);
        Reading density = input.Next();
        Reading viscosity = input.Next();
        Reading worstInput = Reading.Worst(density, viscosity);
        List<int> running = [];
        for (int i = 0; i < pumps.Length; i++)
        {
            Reading state = input.Next();
            Reading speed = input.Next();
            Reading staticHead = input.Next();
            speeds[i] = speed.Value;
            staticHeads[i] = staticHead.Value;
            worstInput = Reading.Worst(worstInput, state);
            if (state.IsOff || speed.Value < PumpStateSignals.MinSpeed)
            {
                solvedFlows[i] = Reading.Idle($"{pumps[i].Name} is stopped");
            }
            else
            {
                worstInput = Reading.Worst(worstInput, speed, staticHead);
                running.Add(i);
            }
        }

        if (!worstInput.IsUsable)
        {
            SetAll(solvedFlows, running, Reading.Bad(worstInput.Reason!, worstInput.Reasons));
            return;
        }

        Fluid fluid = new(density.Value, viscosity.Value);
        Solve(running, fluid, worstInput, solvedFlows);
        if (LoadFlows(solvedFlows))
        {
            sensitivity.LineariseAt(flows, speeds, fluid);
        }
    }

    /// <summary>Gives each pump's flow and then each pump's head, moved from the solved point by what the inputs have changed since.</summary>
    public void Refine(ReadOnlySpan<Reading> inputs, Span<Reading> flowsThenHeads)
    {
        InputReader input = new(inputs);
        double density = input.NextValue();
        double viscosity = input.NextValue();
        for (int i = 0; i < pumps.Length; i++)
        {
            // The search has already taken account of whether the pump runs.
            _ = input.Next();
            speeds[i] = input.NextValue();
            staticHeads[i] = input.NextValue();
        }

        ReadOnlySpan<Reading> solved = input.Next(pumps.Length);

        // When no pump delivers, every flow is zero and so is every step.
        ReadOnlySpan<double> steps = LoadFlows(solved) ? sensitivity.StepsFor(speeds, staticHeads, new Fluid(density, viscosity)) : flows;
        for (int i = 0; i < pumps.Length; i++)
        {
            double step = Math.Abs(steps[i]) < MaxStep * flows[i] ? steps[i] : 0;
            double flow = solved[i].Value + step;
            flowsThenHeads[i] = solved[i] with { Value = flow };
            flowsThenHeads[pumps.Length + i] = solved[i].IsUsable ? solved[i] with { Value = pumps[i].Curve!.HeadAt(flow, speeds[i]).Value } : solved[i];
        }
    }

    private static void SetAll(Span<Reading> solvedFlows, List<int> running, Reading reading)
    {
        foreach (int i in running)
        {
            solvedFlows[i] = reading;
        }
    }

    private void Solve(List<int> running, Fluid fluid, Reading worstInput, Span<Reading> solvedFlows)
    {
        InstalledPump[] installed = [.. running.Select(i => new InstalledPump(pumps[i].Curve!, new SystemCurve(staticHeads[i], pipes[i]), speeds[i]))];
        Result<IReadOnlyList<DutyPoint>> points = DutyPoint.InParallel(installed, fluid, gravity);
        if (!points.HasValue)
        {
            SetAll(solvedFlows, running, Reading.Bad(points.Reason));
            return;
        }

        // The pumps work against each other, so a doubt about one is a doubt about all.
        Reading quality = worstInput;
        for (int n = 0; n < running.Count; n++)
        {
            quality = Reading.Worst(quality, QualityOf(pumps[running[n]], points.Value[n]));
        }

        for (int n = 0; n < running.Count; n++)
        {
            solvedFlows[running[n]] = quality with { Value = points.Value[n].Flow };
        }
    }

    /// <returns>Whether any pump delivers.</returns>
    private bool LoadFlows(ReadOnlySpan<Reading> solved)
    {
        bool delivers = false;
        for (int i = 0; i < pumps.Length; i++)
        {
            flows[i] = solved[i].IsUsable ? solved[i].Value : 0;
            delivers |= flows[i] > 0;
        }

        return delivers;
    }

    private Reading QualityOf(StationPump pump, DutyPoint point)
    {
        if (point.IsAmbiguous)
        {
            return Reading.Uncertain(point.Flow, $"{CurveName(pump)} has the predicted head at another flow too", QualityReasons.Ambiguous);
        }

        return point.IsExtrapolated
            ? Reading.Uncertain(point.Flow, $"the predicted duty point is beyond the points of {CurveName(pump)}", QualityReasons.Extrapolated)
            : point.Flow;
    }

    private string CurveName(StationPump pump) => pumps.Length == 1 ? "the pump's curve" : $"{pump.Name}'s curve";
}
