using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Baselines;

/// <summary>Tells the pump from its system: what it gives at a measured flow, and what each side asks at that flow, against the baseline.</summary>
internal sealed class PumpComparisons(StationModel model, StationPump pump, Subject subject)
{
    // Parts of the usual flow.
    private const double MinForLosses = 0.1, MinForCurve = 0.3;

    // A curve may not start at no flow.
    private const double MaxOverCurve = 1.15;

    // A pump starts to lose head a little above its NPSH required.
    private const double MinNpshRatio = 1.1;

    private readonly Graph graph = model.Graph;
    private readonly PumpMotion motion = model.Motions[pump.Name];
    private readonly CurveFacts? curve = model.Curves.GetValueOrDefault(pump.Name);

    public static Subject AddSubject(StationModel model, StationPump pump, PumpFlow flow)
    {
        Signal sound = Delivering(model, pump, flow.Working, MinForCurve);
        if (model.Find(pump.Name, Keys.NpshRatio) is { } ratio)
        {
            Reading isShort = Reading.Idle($"{pump.Name} is short of NPSH");
            sound = model.Graph.Discrete(model.Graph.Derive(sound, ratio, (_, has) => has >= MinNpshRatio ? 1 : isShort));
        }

        IEnumerable<StationPump> linked = model.Station.Pumps.Where(other =>
            other.Pipes.Intersect(pump.Pipes).Any() || model.Station.LeadOf(other) == model.Station.LeadOf(pump)
            || model.Station.SharingFlowWith(pump).Contains(other));
        Subject subject = new(pump.Name, model.Agenda.AddSteadiness(pump.Name, [flow.Working], model.Motions[pump.Name].Speed, linked), sound);
        model.Agenda.Subjects.Add(subject);
        return subject;
    }

    public void Add(Signal? unlistedSuctionLoss, Signal? unlistedDischargeLoss)
    {
        // An estimated flow comes from the very curve that would be judged.
        if (motion.Flow is not { } flow || pump.Flow?.Name is null)
        {
            return;
        }

        // The losses of pumps on a common meter hardly depend on how they share its flow.
        Signal carried = model.Flows[pump.Name].Firm;
        Signal onCurve = Steady(subject.Sound), flowing = Steady(Delivering(model, pump, carried, MinForLosses));
        double sourceSwing = pump.Suction is null ? pump.Source?.Swing ?? 0 : 0;
        bool isInSeries = model.Station.IsInSeries(pump);
        if (curve is not null && model.Find(pump.Name, Keys.Head) is { } head && model.Find(pump.Name, Keys.CurveHead) is { } curveHead)
        {
            if (pump.Discharge is not null)
            {
                Signal ratio = graph.Derive(head, curveHead, (measured, drawn) => drawn > 0 ? measured / drawn : Reading.Bad("the curve has no head here"));
                Compare(Keys.HeadDeficit, ratio, flow, curveHead, onCurve, Carry.Head(curve.NominalFlow, pump.CurveTolerance, sourceSwing));
                AddEfficiency(onCurve, sourceSwing / pump.Curve!.Head.At(curve.NominalFlow));
            }
            else if (!isInSeries)
            {
                Compare(Keys.UnexplainedLoss, graph.Derive(curveHead, head, (drawn, asked) => drawn - asked), flow, curveHead, onCurve,
                    Carry.Shortfall(curve.NominalFlow, pump.CurveTolerance, double.Hypot(sourceSwing, pump.Destination!.Swing)));
            }
        }

        (ValueDefinition, Signal?, Surface?)[] sides =
            [(Keys.ExtraSuctionLoss, unlistedSuctionLoss, pump.Source), (Keys.ExtraDischargeLoss, unlistedDischargeLoss, pump.Destination)];
        foreach (var (key, unlisted, surface) in sides.Where(side => side.Item2 is not null && !isInSeries))
        {
            Signal listed = graph.Sum(surface!.Pipes.Select(pipe => model.PipeLosses[pipe.Name]!.Value));
            Compare(key, unlisted!.Value, carried, listed, flowing, Carry.Loss(surface.Swing));
        }
    }

    private static Signal Delivering(StationModel model, StationPump pump, Signal flow, double minPart)
    {
        PumpMotion motion = model.Motions[pump.Name];
        double min = minPart * model.Curves.GetValueOrDefault(pump.Name)?.NominalFlow ?? 0;
        Reading tooLittle = Reading.Idle($"{pump.Name} delivers too little to be judged");
        Signal enough = model.Graph.Derive(flow, motion.Speed ?? model.Graph.Constant(1), motion.Running, (q, speed, _) =>
            speed >= CurveEstimate.MinSpeed && q > min * speed ? 1 : tooLittle);
        if (model.Find(pump.Name, Keys.Head) is { } head && model.Curves.GetValueOrDefault(pump.Name) is { } curve)
        {
            // A row of a log that averages running with standing has more head than its mean speed could make.
            Reading impossible = Reading.Idle($"{pump.Name} has more head than its speed can make, so this is not steady running");
            Signal possible = model.Graph.Decide(head, motion.Speed!.Value, (metres, speed) =>
                metres.Value > (1 + pump.CurveTolerance) * MaxOverCurve * speed.Value * speed.Value * curve.HighestHead ? impossible : 1);
            enough = model.Graph.Derive(model.Graph.Discrete(enough), model.Graph.Discrete(possible), (_, _) => 1);
        }

        return model.Graph.Discrete(motion.IdleWhenStopped(model.Graph, model.Graph.Discrete(enough)));
    }

    private void AddEfficiency(Signal gate, double swing)
    {
        Signal? onShaft = model.Find(pump.Name, Keys.Efficiency);
        if ((onShaft ?? model.Find(pump.Name, Keys.WireToWater)) is { } efficiency && (pump.ShaftPower ?? pump.Torque ?? pump.ElectricalPower)!.Name is not null
            && model.Find(pump.Name, Keys.BepFlow) is { } partOfBest)
        {
            Signal drawn = graph.Derive(partOfBest, part =>
                curve!.PartOfBestEfficiency(part * curve.NominalFlow) is > 0 and var best ? best : Reading.Bad("the curve has no efficiency here"));
            Compare(
                Keys.EfficiencyDeficit, efficiency, motion.Flow!.Value, drawn, gate,
                Carry.Efficiency(curve!.NominalFlow, pump.CurveTolerance, onShaft is null, swing));
        }
    }

    private Signal Steady(Signal gate) => graph.Discrete(graph.Derive(gate, subject.Steadiness.Gate, (_, _) => 1));

    private void Compare(ValueDefinition key, Signal value, Signal flow, Signal modelled, Signal gate, Compare compare) => subject.Comparisons.Add(
        new Comparison(model, pump.Name, key, (value, flow, motion.Speed ?? graph.Constant(1), modelled), gate, compare));
}
