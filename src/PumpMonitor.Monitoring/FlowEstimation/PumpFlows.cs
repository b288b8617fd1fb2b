using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>Finds every pump's estimates and its <see cref="PumpFlow"/>. While its meter has failed, the estimate stands in.</summary>
internal static class PumpFlows
{
    public static void AddTo(StationModelBuilder model)
    {
        Station station = model.Station;
        foreach (PumpModel pump in model.Pumps)
        {
            model.AddOrReplace(pump with { Estimates = FlowEstimates.AddTo(model, pump) });
        }

        foreach (StationPump pump in station.Pumps.Where(pump => station.LeadOf(pump) == pump))
        {
            IReadOnlyList<StationPump> sharing = station.SharingFlowWith(pump);
            if (sharing.Count == 1)
            {
                SetOwnFlow(model, model.ModelOf(pump));
            }
            else if (sharing[0] == pump)
            {
                ShareCommonMeter(model, [.. sharing.Select(model.ModelOf)]);
            }
        }

        // Pumps in series all carry the flow of the first.
        foreach (PumpModel pump in model.Pumps)
        {
            if (model.ModelOf(station.LeadOf(pump.Settings)).Flow is { } flow)
            {
                model.AddOrReplace(pump with { Flow = flow });
                model.Name(pump.Name, flow.Working);
            }
        }
    }

    private static void SetOwnFlow(StationModelBuilder model, PumpModel pump)
    {
        if (pump.State.MeasuredFlow is not { } measured)
        {
            SetFlow(model, pump, pump.Estimates.Combined);
            return;
        }

        if (pump.Estimates.Combined is not { } estimate || pump.Settings.Flow!.Name is not { } meter)
        {
            SetFlow(model, pump, estimate: null);
            return;
        }

        string standsIn = StandInReason(pump);
        Signal[] used = model.Graph.WithStandIns(measured, estimate, outputCount: 4, (inputs, outputs) =>
        {
            FlowRange range = FlowRange.Read(inputs[1..]);
            if (inputs[0].IsUsable || !range.Centre.IsUsable)
            {
                outputs.Fill(inputs[0]);
                return;
            }

            WriteEstimate(range with { Centre = StandIns.Mark(range.Centre, standsIn) }, outputs, standsIn);
        });
        PumpFlow flow = new(model.UnratedWhileStandingIn(meter, used[0]), model.UnratedWhileStandingIn(meter, used[1]), Min: used[2], Max: used[3]);
        model.AddOrReplace(pump with { Flow = flow });
    }

    private static string StandInReason(PumpModel pump) => $"{pump.Settings.Flow!.Name}: bad, so the estimated flow of {pump.Name} stands in";

    private static void ShareCommonMeter(StationModelBuilder model, PumpModel[] pumps)
    {
        Signal metered = model.SignalOf(pumps[0].Settings.Flow!);
        Signal[][]? estimates = pumps.All(pump => pump.Estimates.Combined is not null)
            ? [.. pumps.Select(pump => pump.Estimates.Combined!)]
            : CommonHeader.AddTo(model, pumps, metered);
        for (int i = 0; i < pumps.Length; i++)
        {
            SetFlow(model, pumps[i], estimates is null ? null : AddShare(model.Graph, pumps[i], metered, estimates, i));
        }
    }

    private static Signal[] AddShare(Graph graph, PumpModel pump, Signal metered, Signal[][] estimates, int position)
    {
        double maxSpread = FlowRange.MaxUsefulSpread * pump.Curve?.NominalFlow ?? double.PositiveInfinity;
        string ambiguous = $"the share of {pump.Name} in '{pump.Settings.Flow!.Name}' is ambiguous: the pumps' curves are too flat here";
        string standsIn = StandInReason(pump);
        return graph.Decide([metered, .. estimates.SelectMany(range => range)], FlowRange.SignalCount, (inputs, outputs) =>
        {
            FlowRange own = FlowRange.Read(inputs[(1 + (FlowRange.SignalCount * position))..]);
            if (!inputs[0].IsUsable && own.Centre.IsUsable)
            {
                (own with { Centre = StandIns.Mark(own.Centre, standsIn) }).WriteTo(outputs);
                return;
            }

            FlowRange share = Reconciliation.Share(metered: inputs[0], estimates: inputs[1..], position);
            (share with { Ambiguity = share.Spread > maxSpread ? ambiguous : null }).WriteTo(outputs);
        });
    }

    /// <param name="estimate">The signals of a <see cref="FlowRange"/>; null when only a meter can tell the flow.</param>
    private static void SetFlow(StationModelBuilder model, PumpModel pump, Signal[]? estimate)
    {
        Graph graph = model.Graph;
        Signal? measured = pump.State.MeasuredFlow;
        if (estimate is null)
        {
            model.AddOrReplace(pump with { Flow = measured is null ? null : PumpFlow.Measured(measured.Value) });
            return;
        }

        string estimated = $"the flow of {pump.Name} is estimated";
        Signal[] used = graph.Decide(
            [.. estimate, measured ?? graph.Constant(Reading.Bad("no meter")), pump.State.Running],
            outputCount: 4,
            (inputs, outputs) => ChooseFlow(inputs, outputs, estimated));
        PumpFlow flow = new(Working: used[0], Firm: used[1], Min: used[2], Max: used[3]);

        // Its key says that it is an estimate, so that alone does not make it uncertain.
        Signal best = graph.Decide(flow.Firm, firm => firm.IsOnlyEstimated ? firm.Value : firm);
        model.AddOrReplace(pump with { Flow = flow, Estimates = pump.Estimates with { Best = best } });
    }

    private static void ChooseFlow(ReadOnlySpan<Reading> inputs, Span<Reading> outputs, string estimated)
    {
        InputReader input = new(inputs);
        FlowRange range = FlowRange.Read(input.Next(FlowRange.SignalCount));
        Reading measured = input.Next();
        Reading running = input.Next();
        if (measured.IsUsable)
        {
            outputs.Fill(measured);
            return;
        }

        if (running.IsOff || !range.Centre.IsUsable)
        {
            outputs.Fill(range.Centre);
            return;
        }

        WriteEstimate(range, outputs, estimated);
    }

    // The outputs are in the order of PumpFlow's signals.
    private static void WriteEstimate(FlowRange range, Span<Reading> outputs, string estimated)
    {
        Reading working = Reading.Uncertain(range.Centre.Value, estimated, QualityReasons.Estimated)
            .UncertainIf(range.Ambiguity is not null, range.Ambiguity!, QualityReasons.Ambiguous)
            .UncertainIf(range.Centre.Status == Status.Uncertain, range.Centre.Reason!, range.Centre.Reasons);
        outputs[0] = working;
        outputs[1] = range.Ambiguity is null ? working : range.Firm;
        outputs[2] = Reading.Uncertain(range.Min, estimated, QualityReasons.Estimated);
        outputs[3] = Reading.Uncertain(range.Max, estimated, QualityReasons.Estimated);
    }
}
