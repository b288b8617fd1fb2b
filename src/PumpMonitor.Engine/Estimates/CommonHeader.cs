using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Estimates;

/// <summary>
/// For pumps that share a meter and have no instruments of their own: they work against one header, so the head there is the one
/// at which their curves add up to the metered flow.
/// </summary>
internal sealed class CommonHeader
{
    // The inputs are the metered flow, then these three for each pump.
    private const int Running = 1, Speed = 2, Level = 3, InputsPerPump = 3;

    private readonly CurveEstimate[] curves;
    private readonly double highestHead;
    private readonly Reading[] inputs;
    private readonly Func<double, double> surplus;

    private CommonHeader(CurveEstimate[] curves, double highestHead)
    {
        (this.curves, this.highestHead, inputs) = (curves, highestHead, new Reading[1 + (InputsPerPump * curves.Length)]);
        surplus = SurplusAt;
    }

    /// <returns>The signals of a <see cref="FlowRange"/> for each pump; null when one lacks a curve, or their sources cannot be compared.</returns>
    public static Signal[][]? Add(StationModel model, IReadOnlyList<StationPump> pumps, Signal metered)
    {
        if (pumps.Any(pump => pump.Curve is null || model.Motions[pump.Name].Speed is null || pump.Source?.Pressure != pumps[0].Source?.Pressure))
        {
            return null;
        }

        CurveEstimate[] curves =
        [
            .. pumps.Select(pump => CurveEstimate.ByHead(
                pump, model.Curves[pump.Name], PumpFlows.ResistanceOf(model, pump, pump.Pipes.Where(pipe => !pumps.All(other => other.Pipes.Contains(pipe)))))),
        ];
        Signal[] levels = [.. pumps.Select(pump => model.Find(pump.Source?.Level) ?? model.Graph.Constant(0))];
        Signal[] inputs =
            [metered, .. pumps.SelectMany((pump, i) => (Signal[])[model.Motions[pump.Name].Running, model.Motions[pump.Name].Speed!.Value, levels[i]])];

        // The shares are made to add up afterwards, which carries the sensors' errors, so the search need not run for each of them.
        CommonHeader header = new(curves, pumps.Max(pump => model.Curves[pump.Name].HighestHead));
        Signal head = model.Graph.Discrete(model.Graph.Decide(inputs, 1, header.Calculate)[0]);
        return
        [
            .. pumps.Select((pump, i) => curves[i].Add(
                model, $"{pump.Name}'s curve", model.Graph.Derive(head, levels[i], (total, level) => total - level), model.Motions[pump.Name])),
        ];
    }

    private void Calculate(ReadOnlySpan<Reading> x, Span<Reading> results)
    {
        x.CopyTo(inputs);
        Reading worst = x[0];
        double lowest = double.MaxValue, highest = double.MinValue;
        for (int i = 0; i < curves.Length; i++)
        {
            ReadOnlySpan<Reading> own = x[(InputsPerPump * i)..];
            if (!PumpMotion.IsStopped(own[Running]))
            {
                worst = Reading.Worst(worst, own[Running], own[Speed], own[Level]);
                (lowest, highest) =
                    (Math.Min(lowest, own[Level].Value), Math.Max(highest, own[Level].Value + (highestHead * Math.Pow(own[Speed].Value, 2))));
            }
        }

        results[0] = !worst.IsUsable ? worst
            : worst with
            {
                Value = highest <= lowest ? 0 : Roots.Find(surplus, lowest, highest) is { HasValue: true } head ? head.Value
                : SurplusAt(highest) > 0 ? highest : lowest
            };
    }

    private double SurplusAt(double head)
    {
        double flow = -inputs[0].Value;
        for (int i = 0; i < curves.Length; i++)
        {
            ReadOnlySpan<Reading> own = inputs.AsSpan(InputsPerPump * i);
            flow += PumpMotion.IsStopped(own[Running]) || own[Speed].Value < CurveEstimate.MinSpeed
                ? 0
                : curves[i].FlowAt(head - own[Level].Value, own[Speed].Value);
        }

        return flow;
    }
}
