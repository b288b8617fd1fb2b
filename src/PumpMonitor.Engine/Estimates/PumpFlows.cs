using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Estimates;

/// <summary>The flow that the monitor works with: the measured one, or where there is no meter an estimate, which makes all that uses it uncertain.</summary>
/// <param name="Working">The likeliest, even while it is ambiguous, so that cavitation stays watched.</param>
/// <param name="Firm">Bad while it is ambiguous.</param>
/// <param name="Min">With <paramref name="Max"/>, what the flow could be. An alarm needs all of that range beyond its limit.</param>
internal sealed record PumpFlow(Signal Working, Signal Firm, Signal Min, Signal Max);

/// <summary>Finds every pump's estimates and its <see cref="PumpFlow"/>. A meter that has failed is not replaced: that must be seen.</summary>
internal sealed class PumpFlows(StationModel model)
{
    private readonly Graph graph = model.Graph;
    private readonly Station station = model.Station;
    private readonly Dictionary<string, PumpFlow> flows = [];

    /// <summary>The reason of every value that rests on an estimate.</summary>
    public static string RestsOnEstimate(string pump) => $"the flow of {pump} is estimated";

    /// <summary>The pipes' loss over flow², taken at the pump's usual flow and an ordinary temperature.</summary>
    public static double ResistanceOf(StationModel model, StationPump pump, IEnumerable<StationPipe> pipes)
    {
        double flow = model.Curves[pump.Name].NominalFlow;
        return new SystemCurve(0, pipes.Select(pipe => pipe.Pipe)).HeadAt(flow, model.Station.Fluid.Ordinary, model.Gravity) / (flow * flow);
    }

    /// <returns>By name; a pump whose flow can neither be measured nor estimated is left out.</returns>
    public Dictionary<string, PumpFlow> AddAll()
    {
        Dictionary<string, Signal[]?> own = model.OwnEstimates;
        foreach (StationPump pump in station.Pumps)
        {
            own[pump.Name] = AddOwnEstimate(pump);
        }

        foreach (StationPump pump in station.Pumps.Where(pump => station.LeadOf(pump) == pump && station.SharingFlowWith(pump)[0] == pump))
        {
            IReadOnlyList<StationPump> sharing = station.SharingFlowWith(pump);
            Signal[][]? estimates = sharing.All(each => own[each.Name] is not null) ? [.. sharing.Select(each => own[each.Name]!)]
                : sharing.Count > 1 ? CommonHeader.Add(model, sharing, model.Of(pump.Flow!))
                : null;
            foreach (var (i, each) in sharing.Index())
            {
                Signal? measured = model.Motions[each.Name].Flow;

                // Beside a meter of its own, a pump's estimates are shown, and serve only the alarms on no flow.
                Use(each, measured, estimates is null || (measured is not null && sharing.Count == 1) ? null
                    : sharing.Count == 1 ? estimates[0] : AddShare(sharing, estimates, i));
            }
        }

        foreach (StationPump pump in station.Pumps.Where(pump => flows.ContainsKey(station.LeadOf(pump).Name)))
        {
            model.Name(pump.Name, (flows[pump.Name] = flows[station.LeadOf(pump).Name]).Working);
        }

        return flows;
    }

    private void Use(StationPump pump, Signal? measured, Signal[]? estimate)
    {
        if (estimate is null)
        {
            if (measured is { } flow)
            {
                flows[pump.Name] = new PumpFlow(flow, flow, flow, flow);
            }

            return;
        }

        string estimated = RestsOnEstimate(pump.Name);
        Signal[] used = graph.Decide([.. estimate, measured ?? graph.Constant(Reading.Bad("no meter")), model.Motions[pump.Name].Running], 4, (x, results) =>
        {
            FlowRange range = FlowRange.In(x);
            if (x[^2].IsUsable || PumpMotion.IsStopped(x[^1]) || !range.Centre.IsUsable)
            {
                results.Fill(x[^2].IsUsable ? x[^2] : range.Centre);
                return;
            }

            results[0] = Reading.Uncertain(range.Centre.Value, range.Ambiguity ?? range.Centre.Reason ?? estimated, QualityReasons.Estimated);
            results[1] = range.Ambiguity is null ? results[0] : range.Firm;
            (results[2], results[3]) = (Reading.Uncertain(range.Min, estimated, QualityReasons.Estimated), Reading.Uncertain(range.Max, estimated, QualityReasons.Estimated));
        });
        flows[pump.Name] = new PumpFlow(used[0], used[1], used[2], used[3]);
        model.Estimates.Add(
            (pump.Name, Keys.EstimatedFlow, graph.Decide([used[1]], 1, (x, result) => result[0] = x[0].Reason == estimated ? x[0].Value : x[0])[0]));
    }

    private Signal[] AddShare(IReadOnlyList<StationPump> sharing, Signal[][] estimates, int index)
    {
        StationPump pump = sharing[index];
        double widest = FlowRange.WidestUseful * model.Curves.GetValueOrDefault(pump.Name)?.NominalFlow ?? double.PositiveInfinity;
        string ambiguous = $"the share of {pump.Name} in '{pump.Flow!.Name}' is ambiguous: the pumps' curves are too flat here";
        return graph.Decide([model.Of(pump.Flow), .. estimates.SelectMany(estimate => estimate)], FlowRange.Signals, (x, results) =>
        {
            FlowRange share = Reconciliation.Share(x[0], x[1..], index);
            (share with { Ambiguity = share.Spread > widest ? ambiguous : null }).WriteTo(results);
        });
    }

    private Signal[]? AddOwnEstimate(StationPump pump)
    {
        (ValueDefinition Key, Signal[]? Range)[] methods =
            [(Keys.FlowFromHead, AddFromHead(pump)), (Keys.FlowFromPower, AddFromPower(pump)), (Keys.FlowFromDrawdown, Drawdown.Add(model, pump))];
        List<Signal> all = [];
        foreach (var (key, range) in methods.Where(method => method.Range is not null))
        {
            model.Estimates.Add((pump.Name, key, graph.Decide(range!, 1, (x, result) => result[0] = FlowRange.In(x).Firm)[0]));
            all.AddRange(range!);
        }

        string disagree = $"the flow of {pump.Name} is ambiguous: its estimates disagree";
        return all.Count == 0 ? null
            : all.Count == FlowRange.Signals ? [.. all]
            : graph.Decide([.. all], FlowRange.Signals, (x, results) => Reconciliation.Mean(x, disagree).WriteTo(results));
    }

    // What the gauges show is the head less the change in velocity head, or less the suction pipes' loss. Both go with flow².
    private Signal[]? AddFromHead(StationPump pump)
    {
        PumpMotion motion = model.Motions[pump.Name];
        IEnumerable<StationPipe> suctionPipes = pump.Suction is null ? pump.Source?.Pipes ?? [] : [];
        if (pump.Curve is null || motion.GaugeHead is not { } head || station.Pumps.Any(other => other != pump && other.Pipes.Intersect(suctionPipes).Any()))
        {
            return null;
        }

        double VelocityHead(Gauge? gauge) => gauge is null ? 0 : Head.OfVelocity(Bore.Velocity(1, gauge.Diameter), model.Gravity);
        double resistance = VelocityHead(pump.Discharge) - VelocityHead(pump.Suction) + ResistanceOf(model, pump, suctionPipes);
        return CurveEstimate.ByHead(pump, model.Curves[pump.Name], resistance).Add(model, $"{pump.Name}'s head curve", head, motion);
    }

    private Signal[]? AddFromPower(StationPump pump)
    {
        PumpMotion motion = model.Motions[pump.Name];
        Signal? shaft = motion.ShaftPower
            ?? (motion.ElectricalPower is { } electrical && pump.MotorEfficiency is { } motor ? graph.Derive(electrical, watts => motor * watts) : null);
        if (shaft is null || model.Curves.GetValueOrDefault(pump.Name) is not { Power: not null } facts)
        {
            return null;
        }

        Signal asOnCurve = graph.Derive(shaft.Value, model.Fluid.Density, (watts, density) => watts * facts.Density / density);
        return CurveEstimate.ByPower(pump, facts, isElectrical: motion.ShaftPower is null).Add(model, $"{pump.Name}'s power curve", asOnCurve, motion);
    }
}
