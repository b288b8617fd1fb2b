using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>
/// Estimates the flows of pumps that share a meter and have no instruments of their own. They work against one header,
/// so the head there is the one at which their curves add up to the metered flow.
/// </summary>
internal sealed class CommonHeader
{
    private readonly CurveEstimate[] curves;
    private readonly double highestHead;
    private readonly PumpState[] states;
    private readonly Func<double, double> surplusFlow;
    private double meteredFlow;

    private CommonHeader(CurveEstimate[] curves, double highestHead)
    {
        this.curves = curves;
        this.highestHead = highestHead;
        states = new PumpState[curves.Length];
        surplusFlow = SurplusFlowAt;
    }

    /// <returns>The signals of a <see cref="FlowRange"/> for each pump; null when one lacks a curve, or their sources cannot be compared.</returns>
    public static Signal[][]? AddTo(StationModelBuilder model, PumpModel[] pumps, Signal metered)
    {
        Measured? sourcePressure = pumps[0].Settings.Source?.Pressure;
        if (pumps.Any(pump => pump.Curve is null || pump.State.Speed is null || pump.Settings.Source?.Pressure != sourcePressure))
        {
            return null;
        }

        Graph graph = model.Graph;
        IEnumerable<StationPipe> OwnPipes(PumpModel pump) => pump.Settings.Pipes.Where(pipe => !pumps.All(other => other.Settings.Pipes.Contains(pipe)));
        CurveEstimate[] curves = [.. pumps.Select(pump => CurveEstimate.ByHead(pump, FlowEstimates.ResistanceOf(model, pump, OwnPipes(pump))))];
        Signal[] levels = [.. pumps.Select(pump => model.Find(pump.Settings.Source?.Level) ?? graph.Constant(0))];
        Signal[] inputs = [metered, .. pumps.SelectMany((pump, i) => new[] { pump.State.Running, pump.State.Speed!.Value, levels[i] })];

        // The shares are made to add up afterwards, which carries the sensors' errors, so the search need not run for each of them.
        CommonHeader header = new(curves, pumps.Max(pump => pump.Curve!.HighestHead));
        Signal headerHead = graph.Discrete(graph.Decide(inputs, outputCount: 1, header.Calculate)[0]);
        Signal[][] estimates = new Signal[pumps.Length][];
        for (int i = 0; i < pumps.Length; i++)
        {
            Signal ownHead = graph.Derive(headerHead, levels[i], (total, level) => total - level);
            estimates[i] = curves[i].AddTo(model, $"{pumps[i].Name}'s curve", ownHead);
        }

        return estimates;
    }

    private void Calculate(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        Reading quality = input.Next();
        meteredFlow = quality.Value;
        double lowest = double.MaxValue;
        double highest = double.MinValue;
        for (int i = 0; i < states.Length; i++)
        {
            Reading running = input.Next();
            Reading speed = input.Next();
            Reading level = input.Next();
            states[i] = new PumpState(Delivers: !running.IsOff && speed.Value >= CurveEstimate.MinSpeed, speed.Value, level.Value);
            if (!running.IsOff)
            {
                quality = Reading.Worst(quality, running, speed, level);
                lowest = Math.Min(lowest, level.Value);
                highest = Math.Max(highest, level.Value + (highestHead * Math.Pow(speed.Value, 2)));
            }
        }

        outputs[0] = quality.IsUsable ? quality with { Value = FindHead(lowest, highest) } : quality;
    }

    private double FindHead(double lowest, double highest)
    {
        bool doesAnyPumpTurn = highest > lowest;
        if (!doesAnyPumpTurn)
        {
            return 0;
        }

        Result<double> balanced = Roots.Find(surplusFlow, lowest, highest);
        if (balanced.HasValue)
        {
            return balanced.Value;
        }

        return SurplusFlowAt(highest) > 0 ? highest : lowest;
    }

    private double SurplusFlowAt(double head)
    {
        double surplus = -meteredFlow;
        for (int i = 0; i < curves.Length; i++)
        {
            if (states[i].Delivers)
            {
                surplus += curves[i].FlowAt(head - states[i].Level, states[i].Speed);
            }
        }

        return surplus;
    }

    private readonly record struct PumpState(bool Delivers, double Speed, double Level);
}
