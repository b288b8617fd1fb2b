using PumpMonitor.Engine.Baselines;
using PumpMonitor.Engine.Cavitation;
using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Physics;

/// <summary>Everything that a frame says of one pump. What would judge the pump against its own curve uses only a measured flow.</summary>
internal sealed class PumpSignals(StationModel model, StationPump pump)
{
    private readonly Graph graph = model.Graph;
    private readonly PumpMotion motion = model.Motions[pump.Name];
    private readonly PumpFlow? flow = model.Flows.GetValueOrDefault(pump.Name);

    public void Add((Signal Flow, Signal Head)? predicted)
    {
        PumpSides sides = new(model, pump, flow?.Working);
        model.HeadsAcross[pump.Name] = sides.AddHead();
        Signal? head = IdleWhenStopped(DoubtLevelsWhenStateUnknown(model.HeadsAcross[pump.Name])), available = sides.AddNpshAvailable();
        Signal? required = pump.Curve?.NpshRequired is null ? null : OnCurve(flow?.Working, NpshRequired);
        Signal? margin = Combine(available, required, (has, needs) => has - needs);
        Signal? hydraulic = head is null || motion.Flow is null
            ? null
            : graph.Derive(motion.Flow.Value, head.Value, model.Fluid.Density, (q, h, density) => Power.Hydraulic(q, h, density, model.Gravity));

        Publish(Keys.Running, motion.Running);
        Publish(Keys.Flow, motion.Flow);
        PublishEstimates(margin);
        Publish(Keys.RelativeSpeed, motion.Speed);
        Publish(Keys.Head, head);
        Publish(Keys.CurveHead, pump.Curve is null ? null : OnCurve(motion.Flow, CurveHead));
        Publish(Keys.BepFlow, pump.Curve?.BestEfficiencyFlow is null ? null : OnCurve(flow?.Firm, PartOfBestFlow));
        Publish(Keys.PredictedFlow, predicted?.Flow);
        Publish(Keys.PredictedHead, predicted?.Head);
        Publish(Keys.NpshAvailable, available);
        Publish(Keys.NpshRequired, required);
        Publish(Keys.NpshMargin, margin);
        Publish(Keys.NpshRatio, Combine(available, required, (has, needs) => has / needs));
        Publish(Keys.HydraulicPower, hydraulic);
        Publish(Keys.Efficiency, Combine(hydraulic, motion.ShaftPower, Efficiency));
        Publish(Keys.WireToWater, Combine(hydraulic, motion.ElectricalPower, Efficiency));
        AddDiagnosis(sides, hasMargin: margin is not null);
        AddTotals();
        EnergySignals.Add(model, pump);
        model.Omissions.AddRange(PumpNeeds.Of(model, pump));
    }

    private static Reading Efficiency(double output, double input) => Power.Efficiency(output, input) is { HasValue: true, Value: var fraction }
        ? ((Reading)fraction).UncertainIf(fraction is < 0 or > 1, "an efficiency outside 0 to 100 % means that a reading or a setting is wrong", QualityReasons.Implausible)
        : Reading.Bad("the pump runs, but its power reads zero");

    private void PublishEstimates(Signal? margin)
    {
        Reading cavitates = Reading.Bad($"{pump.Name} cavitates, so its curve does not tell its flow");
        var own = model.Estimates.FindAll(each => each.Pump == pump.Name);
        bool isAllByWell = pump.Flow is null && own.TrueForAll(each => each.Key == Keys.EstimatedFlow || each.Key == Keys.FlowFromDrawdown);
        foreach (var (_, key, estimate) in own.OrderBy(each => each.Key != Keys.EstimatedFlow))
        {
            // A pump that is alone on a common meter has its flow measured.
            Signal measured = key == Keys.EstimatedFlow ? motion.Flow ?? graph.Constant(cavitates) : graph.Constant(cavitates);
            Publish(key, margin is null || key == Keys.FlowFromDrawdown || isAllByWell
                ? estimate
                : graph.Decide([estimate, margin.Value, measured], 1, (x, result) => result[0] = x[1].Value < 0 && !x[2].IsUsable ? cavitates : x[0])[0]);
        }
    }

    private void AddDiagnosis(PumpSides sides, bool hasMargin)
    {
        if (flow is null)
        {
            return;
        }

        Signal? unlistedSuctionLoss = sides.AddUnlistedSuctionLoss();
        Subject subject = PumpComparisons.AddSubject(model, pump, flow);
        if (hasMargin)
        {
            // An estimate is withheld when it is ambiguous or the pump cavitates, and so is all advice that would rest on it.
            Signal trusted = model.Find(pump.Name, Keys.EstimatedFlow) is { } estimate ? graph.Derive(flow.Working, estimate, (q, _) => q) : flow.Working;
            subject.Margin = new MarginChange(model, pump, flow.Working, trusted, unlistedSuctionLoss);
            Headroom.Add(model, pump, trusted, unlistedSuctionLoss);
        }

        new PumpComparisons(model, pump, subject).Add(unlistedSuctionLoss, sides.AddUnlistedDischargeLoss());
    }

    private void AddTotals()
    {
        if (graph.ConstantOf(motion.Running) is null)
        {
            Signal recent = graph.Discrete(graph.Input(0));
            model.Trackers.Add(new RecentStarts(motion.Running, recent));
            Publish(Keys.StartsLastHour, recent);
        }

        if (motion.Flow is { } measured)
        {
            StationPump lead = model.Station.LeadOf(pump);
            model.Publish(
                pump.Name, Keys.Volume, model.VolumeOf(model.Station.SharingFlowWith(lead).Count == 1 ? model.Station.SensorOf(lead.Flow) : null, measured));
        }

        if (motion.ElectricalPower is { } power)
        {
            model.Publish(pump.Name, Keys.Energy, new Integral(power));
        }

        model.Publish(pump.Name, Keys.RunHours, new Integral(motion.Running, isExact: true));
        model.Publish(pump.Name, Keys.Starts, new StartCounter(motion.Running));
    }

    private Reading CurveHead(double q, double speed) => Read(pump.Curve!.HeadAt(q, speed), "the flow is beyond the points of the pump's curve");

    private Reading NpshRequired(double q, double speed) => Read(
        pump.Curve!.NpshRequiredAt(q, speed)!.Value,
        speed < 0.5 ? "below half speed a pump needs more NPSH than the affinity laws say" : "the flow is beyond the points of the pump's NPSH curve");

    private Reading PartOfBestFlow(double q, double speed)
    {
        CurveReading best = pump.Curve!.BestEfficiencyFlow!.Value;
        return Read(best with { Value = q / (speed * best.Value) }, "the curve's best efficiency is at its end, so the true peak may lie beyond");
    }

    private static Reading Read(CurveReading reading, string whyExtrapolated) => ((Reading)reading.Value).UncertainIf(reading.IsExtrapolated, whyExtrapolated, QualityReasons.Extrapolated);

    private Signal? OnCurve(Signal? at, Func<double, double, Reading> read) => IdleWhenStopped(Combine(at, motion.Speed, (q, speed) =>
        speed >= PumpMotion.MinSpeed ? read(q, speed) : Reading.Bad("the pump runs, but its speed reads zero")));

    private Signal? IdleWhenStopped(Signal? value) => value is null ? null : motion.IdleWhenStopped(graph, value.Value);

    // Levels give the same lift whether or not the pump turns.
    private Signal? DoubtLevelsWhenStateUnknown(Signal? head) => head is null || pump.Discharge is not null
        ? head
        : graph.Decide(head.Value, motion.Running, (reading, running) => reading.UncertainIf(!running.IsUsable, running.Reason!, QualityReasons.Ambiguous));

    private Signal? Combine(Signal? a, Signal? b, Func<double, double, Reading> formula) =>
        a is null || b is null ? null : graph.Derive(a.Value, b.Value, formula);

    private void Publish(ValueDefinition key, Signal? signal) => model.Publish(pump.Name, key, signal);
}
