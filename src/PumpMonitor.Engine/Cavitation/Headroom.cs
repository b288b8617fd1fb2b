using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Cavitation;

/// <summary>
/// How far the level may fall, and the flow or the speed rise, before a pump's NPSH available meets its limit. Today's losses are
/// scaled to other flows, while the other pumps' flows stay as they are.
/// </summary>
internal sealed class Headroom
{
    public const string MoreMayBeNeeded = "a higher level also brings more flow, so more may be needed";

    // The inputs. The flow, Reynolds number and loss of each pipe follow them, the source's first.
    private const int Available = 0, Required = 1, Ratio = 2, Margin = 3, Flow = 4, Speed = 5, Unlisted = 6, Head = 7, StaticHead = 8, Pipes = 9;
    private const int InputsPerPipe = 3, Scans = 12;

    // A loss at less of the usual flow than this is too small to scale up.
    private const double MinTellingFlow = 0.25;

    private readonly PumpCurve curve;
    private readonly double nominalFlow, minimumFlow;
    private readonly int suctionPipes, allPipes;
    private readonly Varied varied;
    private readonly double[] x;
    private readonly Func<double, double> spare, headSurplus;
    private readonly Reading tooLittleFlow, offCurve, noneIsSafe;
    private double trialSpeed, trialFall, headScale, unlistedOfSystem;

    private Headroom(StationPump pump, CurveFacts facts, int allPipes, Varied varied)
    {
        (curve, nominalFlow, suctionPipes, this.allPipes, this.varied) = (pump.Curve!, facts.NominalFlow, pump.Source!.Pipes.Count, allPipes, varied);
        minimumFlow = pump.MinimumFlow ?? 0;
        x = new double[Pipes + (InputsPerPipe * allPipes) + 2];
        spare = varied switch
        {
            Varied.Flow => flow => Spare(flow, x[Speed]),
            Varied.Speed => speed => Spare(FlowAt(speed, fall: 0), speed),
            _ => fall => Spare(FlowAt(x[Speed], fall), x[Speed]) - fall,
        };
        headSurplus = HeadSurplus;
        tooLittleFlow = Reading.Idle($"{pump.Name} delivers too little to tell its losses");
        offCurve = Reading.Idle($"{pump.Name} is too far off its curve to tell what a change would do");
        noneIsSafe = Reading.Idle($"no usable {varied.ToString().ToLowerInvariant()} gives {pump.Name} its NPSH margin now");
    }

    private enum Varied
    {
        Flow,
        Speed,

        /// <summary>By the metres that it falls.</summary>
        Level,
    }

    /// <param name="unlistedLoss">Null unless the pump has both a source and a suction gauge.</param>
    public static void Add(StationModel model, StationPump pump, Signal flow, Signal? unlistedLoss)
    {
        // Without a source, nobody knows how the suction pressure falls with flow.
        if (pump.Source is not { } source || (pump.Suction is not null && unlistedLoss is null))
        {
            return;
        }

        Graph graph = model.Graph;
        NpshLimit limit = model.NpshLimits[pump.Name] = NpshLimit.Add(graph);
        Signal[] npsh = [model.Find(pump.Name, Keys.NpshAvailable)!.Value, model.Find(pump.Name, Keys.NpshRequired)!.Value, limit.Ratio, limit.Margin];
        Signal? head = model.StaticHeads.ContainsKey(pump.Name) && pump.Pipes.All(pipe => model.PipeLosses[pipe.Name] is not null)
            ? model.Find(pump.Name, Keys.Head)
            : null;

        Signal Highest(Varied varied)
        {
            StationPipe[] pipes = [.. varied == Varied.Flow ? source.Pipes : pump.Pipes];
            Signal[] inputs =
            [
                .. npsh, flow, model.Motions[pump.Name].Speed!.Value, unlistedLoss ?? graph.Constant(0),
                .. varied == Varied.Flow ? [graph.Constant(0), graph.Constant(0)] : (Signal[])[head!.Value, model.StaticHeads[pump.Name]],
                .. from pipe in pipes from key in (ValueDefinition[])[Keys.Flow, Keys.Reynolds, Keys.HeadLoss] select model.Find(pipe.Name, key)!.Value,
            ];

            // The search runs once. The sensors' errors then move its answer by one Newton step, which is exact to first order.
            Headroom headroom = new(pump, model.Curves[pump.Name], pipes.Length, varied);
            Signal[] found = [.. graph.Derive(inputs, 2, headroom.Search).Select(graph.Discrete)];
            return graph.Derive([.. inputs, .. found], 1, headroom.Refine)[0];
        }

        // A lower level takes flow, but a controlled pump wins that back. A higher one brings flow, which needs more NPSH. The worse case counts.
        Signal fallAtThisFlow =
            graph.Derive([.. npsh, flow], 1, (x, result) => result[0] =
                x[Available].Value - NpshLimit.Of(x[Required].Value, x[Ratio].Value, x[Margin].Value))[0];
        Signal fall = graph.Decide(fallAtThisFlow, head is null ? graph.Constant(Reading.Bad("no system")) : Highest(Varied.Level), (atThisFlow, onSystem) =>
            !(atThisFlow.Value < 0) ? atThisFlow
            : onSystem.IsUsable ? onSystem.Value < atThisFlow.Value ? onSystem : atThisFlow
            : Reading.Uncertain(atThisFlow.Value, MoreMayBeNeeded, QualityReasons.LowerBound));
        model.Publish(pump.Name, Keys.LowestSafeLevel, graph.Derive(model.Of(source.Level), fall, (level, metres) => level - metres));
        model.Publish(pump.Name, Keys.HighestSafeFlow, Highest(Varied.Flow));
        model.Publish(pump.Name, Keys.HighestSafeSpeed, pump.Speed?.Name is null || head is null ? null : Highest(Varied.Speed));
    }

    // Gives the highest safe value, and how it moves with the spare NPSH there. NPSH required may rise towards low flow too, so the search comes from above.
    private void Search(ReadOnlySpan<Reading> inputs, Span<Reading> results)
    {
        Load(inputs);
        if (x[Flow] < MinTellingFlow * nominalFlow * x[Speed])
        {
            results.Fill(tooLittleFlow);
            return;
        }

        if (varied != Varied.Flow && x[Head] / curve.HeadAt(x[Flow], x[Speed]).Value is not (>= 0.5 and <= 1.5))
        {
            results.Fill(offCurve);
            return;
        }

        var (min, max) = varied switch
        {
            Varied.Flow => (0, Math.Max(x[Flow], x[Speed] * curve.Head.LastX)),
            Varied.Speed => (0.3, Math.Max(1, x[Speed])),
            _ => (-24.0, 0.0),
        };
        double step = (max - min) / Scans;
        int below = 0;
        while (below < Scans && !(spare(max - (below * step)) >= 0))
        {
            below++;
        }

        Result<double> root = below == 0 ? max : Roots.Find(spare, max - (below * step), max - ((below - 1) * step));
        if (!root.HasValue || (below > 0 && IsTooLittle(root.Value)))
        {
            results.Fill(noneIsSafe);
            return;
        }

        double nudge = 1e-4 * step, drop = below == 0 ? 0 : spare(root.Value - nudge) - spare(root.Value + nudge);
        (results[0], results[1]) = (root.Value, drop > 0 ? 2 * nudge / drop : 0);
    }

    // To starve a pump of flow is no cure.
    private bool IsTooLittle(double found) => varied switch
    {
        Varied.Flow => found < minimumFlow,
        Varied.Speed => FlowAt(found, fall: 0) < Math.Max(minimumFlow, MinTellingFlow * nominalFlow * found),
        _ => false,
    };

    private void Refine(ReadOnlySpan<Reading> inputs, Span<Reading> results)
    {
        Load(inputs);
        results[0] = x[^2] + (x[^1] == 0 ? 0 : x[^1] * spare(x[^2]));
    }

    private void Load(ReadOnlySpan<Reading> inputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            x[i] = inputs[i].Value;
        }
    }

    private double Spare(double flow, double speed) =>
        x[Available] - AddedLoss(flow, suctionPipes, x[Unlisted]) - NpshLimit.Of(curve.NpshRequiredAt(flow, speed)!.Value.Value, x[Ratio], x[Margin]);

    // The pump's curve and the system's are both drawn through today's point. A cavitating pump will get its head back, though.
    private double FlowAt(double speed, double fall)
    {
        double ofCurve = x[Head] / curve.HeadAt(x[Flow], x[Speed]).Value;
        (trialSpeed, trialFall, headScale) = (speed, fall, x[Available] < x[Required] ? Math.Max(1, ofCurve) : ofCurve);
        if (speed == x[Speed] && fall == 0 && headScale == ofCurve)
        {
            return x[Flow];
        }

        unlistedOfSystem = x[Head] - x[StaticHead];
        for (int pipe = 0; pipe < allPipes; pipe++)
        {
            unlistedOfSystem -= x[Pipes + (InputsPerPipe * pipe) + 2];
        }

        double max = 2 * speed * Math.Max(curve.Head.LastX, x[Flow] / x[Speed]);
        return Roots.Find(headSurplus, 0, max) is { HasValue: true } flow ? flow.Value : HeadSurplus(0) > 0 ? max : 0;
    }

    private double HeadSurplus(double flow) =>
        (headScale * curve.HeadAt(flow, trialSpeed).Value) - x[Head] - trialFall - AddedLoss(flow, allPipes, unlistedOfSystem);

    private double AddedLoss(double flow, int pipes, double unlisted)
    {
        double added = Math.Max(0, unlisted) * ((flow * flow / (x[Flow] * x[Flow])) - 1);
        for (int at = Pipes; at < Pipes + (InputsPerPipe * pipes); at += InputsPerPipe)
        {
            var (carried, reynolds, loss) = (x[at], x[at + 1], x[at + 2]);
            double ratio = carried > 0 ? Math.Max(0, carried - x[Flow] + flow) / carried : 1;
            added += loss * ((reynolds < Friction.LaminarLimit ? ratio : ratio * ratio) - 1);
        }

        return added;
    }
}
