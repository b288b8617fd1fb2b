using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Sets up what a pump gives at a measured flow, and what each side asks at that flow, to be held against the baseline.</summary>
internal sealed class PumpComparisons(StationModelBuilder model, PumpModel pump)
{
    // Parts of the nominal flow. Below them a loss is too small to tell, and the curve too unsure.
    private const double MinFlowForLosses = 0.1;
    private const double MinFlowForCurve = 0.3;

    // A curve may not start at no flow, so a pump can make this much more than its highest point.
    private const double MaxOverCurve = 1.15;

    // A pump starts to lose head a little above its NPSH required.
    private const double MinNpshRatio = 1.1;

    private readonly Graph graph = model.Graph;
    private readonly StationPump settings = pump.Settings;
    private readonly List<Comparison> comparisons = [];
    private SuctionVacuum? vacuum;

    // A level that the file gives as a constant really moves. A suction gauge sees that, but a head from the level does not.
    private double SourceSwing => settings is { Suction: null, Differential: null } ? settings.Source?.Swing ?? 0 : 0;

    private Signal Speed => pump.State.Speed ?? graph.Constant(1);

    public MonitoredPart AddAll(MarginLoss? marginLoss)
    {
        Signal isSound = graph.Discrete(graph.Decide(AddIsSound(), Substitutes.Refuse));
        SteadyStateDetector steadiness = new(graph, pump.Name, [pump.Flow!.Working], pump.State.Speed, LinkedPumps().Select(other => other.State.Running));

        // An estimated flow comes from the very curve that would be judged.
        if (pump.State.MeasuredFlow is { } flow && settings.Flow?.Name is not null)
        {
            AddPumpItself(flow, steadiness.WhileSteady(graph, isSound));

            // The losses of pumps on a common meter hardly depend on how they share its flow, so an estimated share will do.
            Signal isFlowing = steadiness.WhileSteady(graph, AddDelivers(pump.Flow.Firm, MinFlowForLosses));
            AddSide(BaselineValues.ExtraSuctionLoss, pump.Heads.UnlistedSuctionLoss, settings.Source, isFlowing);
            AddSide(BaselineValues.ExtraDischargeLoss, pump.Heads.UnlistedDischargeLoss, settings.Destination, isFlowing);
        }

        return new MonitoredPart(pump.Name, steadiness, isSound, comparisons, marginLoss) { Vacuum = vacuum };
    }

    // The pumps whose starts and stops unsettle this one, itself included.
    private IEnumerable<PumpModel> LinkedPumps()
    {
        Station station = model.Station;
        return model.Pumps.Where(other => other.Settings.Pipes.Intersect(settings.Pipes).Any()
            || station.LeadOf(other.Settings) == station.LeadOf(settings)
            || station.SharingFlowWith(settings).Contains(other.Settings));
    }

    private Signal AddIsSound()
    {
        Signal delivers = AddDelivers(pump.Flow!.Working, MinFlowForCurve);
        if (model.Find(pump.Name, NpshValues.Ratio) is not { } npshRatio)
        {
            return delivers;
        }

        Reading isShort = Reading.Idle($"{pump.Name} is short of NPSH");
        return graph.Discrete(graph.Derive(delivers, npshRatio, (_, ratio) => ratio >= MinNpshRatio ? 1 : isShort));
    }

    /// <returns>Usable while the pump delivers over this part of its nominal flow, and idle otherwise.</returns>
    private Signal AddDelivers(Signal flow, double minPart)
    {
        double minFlow = minPart * pump.Curve?.NominalFlow ?? 0;
        Reading tooLittle = Reading.Idle($"{pump.Name} delivers too little to be judged");
        Signal delivers = graph.Discrete(graph.Derive(flow, Speed, pump.State.Running, (delivered, speed, _) =>
            speed >= CurveEstimate.MinSpeed && delivered > minFlow * speed ? 1 : tooLittle));

        // With no discharge gauge the head holds the listed pipes' loss, which a burst takes away. Only the lift is certain then.
        Signal? certainHead = settings.IsHeadMeasured ? null : pump.State.StaticHead;
        if ((certainHead ?? model.Find(pump.Name, DutyValues.Head)) is { } head && pump.Curve is { } curve)
        {
            // A row of a log that averages running with standing has more head than its mean speed could make.
            Reading impossible = Reading.Idle($"{pump.Name} has more head than its speed can make, so this is not steady running");
            double allowance = (1 + settings.CurveTolerance) * MaxOverCurve;
            Signal isPossible = graph.Discrete(graph.Decide(head, pump.State.Speed!.Value, (made, speed) =>
                made.Value > allowance * speed.Value * speed.Value * curve.HighestHead ? impossible : 1));
            delivers = graph.Discrete(graph.Derive(delivers, isPossible, (_, _) => 1));
        }

        return graph.Discrete(model.IdleWhenStopped(pump, delivers)!.Value);
    }

    private void AddPumpItself(Signal flow, Signal gate)
    {
        if (pump.Curve is not { } curve || model.Find(pump.Name, DutyValues.Head) is not { } head || pump.State.Speed is not { } speed)
        {
            return;
        }

        BaselineCorrection correction = new(curve, settings.CurveTolerance);
        CurveReach reach = new(graph, pump.Name, flow, speed);
        Curve headCurve = settings.Curve!.Head;
        Signal curveHead = reach.HeldHead(headCurve);
        Signal isPastCurve = reach.IsPastEnd(headCurve);
        if (settings.IsHeadMeasured)
        {
            Signal partOfCurve = graph.Derive(head, curveHead, (made, drawn) => drawn > 0 ? made / drawn : Reading.Bad("the curve has no head here"));
            Add(BaselineValues.HeadDeficit, new(partOfCurve, flow, speed, curveHead, isPastCurve), gate, correction.Head(SourceSwing));
            AddEfficiency(curve, flow, reach, reach.WhileOn(headCurve, gate), correction);
            vacuum = SuctionVacuum.Create(model, pump);
        }
        else if (!model.Station.IsInSeries(settings))
        {
            Signal shortfall = graph.Derive(curveHead, head, (drawn, asked) => drawn - asked);
            double swing = double.Hypot(SourceSwing, settings.Destination!.Swing);
            Add(BaselineValues.UnexplainedLoss, new(shortfall, flow, speed, curveHead, isPastCurve), gate, correction.Shortfall(swing));
            vacuum = SuctionVacuum.Create(model, pump);
        }
    }

    private void AddEfficiency(CurveFacts curve, Signal flow, CurveReach reach, Signal gate, BaselineCorrection correction)
    {
        Signal? onShaft = model.Find(pump.Name, EfficiencyValues.Efficiency);
        bool isPowerMeasured = (settings.ShaftPower ?? settings.Torque ?? settings.ElectricalPower)?.Name is not null;
        if ((onShaft ?? model.Find(pump.Name, EfficiencyValues.WireToWater)) is not { } efficiency
            || model.Find(pump.Name, DutyValues.BepFlow) is not { } partOfBestFlow
            || !isPowerMeasured)
        {
            return;
        }

        Signal onCurve = graph.Derive(partOfBestFlow, part =>
        {
            double partOfBest = curve.PartOfBestEfficiency(part * curve.NominalFlow);
            return partOfBest > 0 ? partOfBest : Reading.Bad("the curve has no efficiency here");
        });
        double swingOverHead = SourceSwing / settings.Curve!.Head.At(curve.NominalFlow);
        Add(
            BaselineValues.EfficiencyDeficit,
            new(efficiency, flow, Speed, onCurve),
            reach.WhileOn(settings.Curve.Efficiency ?? settings.Curve.ShaftPower!, gate),
            correction.Efficiency(isElectrical: onShaft is null, swingOverHead));
    }

    // In series, what lies between a pump's gauge and the surface includes the other pump.
    private void AddSide(ValueDefinition value, Signal? unlistedLoss, Surface? surface, Signal gate)
    {
        if (unlistedLoss is not null && !model.Station.IsInSeries(settings))
        {
            Signal listedLoss = PipeValues.TotalLoss(model, surface!.Pipes)!.Value;
            Add(value, new(unlistedLoss.Value, pump.Flow!.Firm, Speed, listedLoss), gate, BaselineCorrection.Loss(surface.Swing));
        }
    }

    private void Add(ValueDefinition value, ObservedSignals observed, Signal gate, Compare compare) =>
        comparisons.Add(new Comparison(model, pump.Name, value, observed, gate, compare));
}
