using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Running;

/// <summary>Tells whether a pump runs. When the sensor that decides has failed, the next witness stands in.</summary>
internal static class RunningSignal
{
    // A flow of over this part of the nominal one shows that a pump runs. No flow shows nothing, since the pump may be dry.
    private const double PartOfNominalFlow = 0.2;

    public static Signal AddTo(StationModelBuilder model, StationPump pump, CurveFacts? curve)
    {
        if (pump.Source?.Well is { } well && RunningRule.AllOf(model.Station, pump).Count == 0)
        {
            return ByLevel(model, well);
        }

        Graph graph = model.Graph;
        RunningRule first = RunningRule.Of(model.Station, pump);
        Signal running = ByRule(model, first);
        foreach (RunningRule next in RunningRule.AllOf(model.Station, pump).Skip(1).Where(rule => rule.Evidence.Name is not null))
        {
            running = graph.Discrete(graph.OrElse(running, ByRule(model, next), Reason(first, next.Evidence)));
        }

        bool hasOwnMeter = pump.Flow?.Name is not null && model.Station.SharingFlowWith(pump).Count == 1 && !model.Station.IsInSeries(pump);
        if (!hasOwnMeter || curve is null)
        {
            return running;
        }

        Reading provesNothing = Reading.Bad("no flow");
        Signal byFlow = graph.Derive(model.SignalOf(pump.Flow!), flow => flow > PartOfNominalFlow * curve.NominalFlow ? 1 : provesNothing);
        return graph.Discrete(graph.OrElse(running, byFlow, Reason(first, pump.Flow!)));

        string Reason(RunningRule failed, Measured witness) => $"{failed.Evidence.Name}: bad, so '{witness.Name}' tells whether {pump.Name} runs";
    }

    private static Signal ByLevel(StationModelBuilder model, StationWell well)
    {
        Signal falls = model.FallOf(well).Falls;
        return model.Station.PumpsOf(well).Count == 1
            ? falls
            : model.Graph.Constant(Reading.Bad($"the level of {well.Name} cannot tell which of its pumps runs; give each a 'current' or a 'running'"));
    }

    // A power or a current that is pinned at the top of its range leaves no doubt that the pump runs.
    private static Signal ByRule(StationModelBuilder model, RunningRule rule) => model.Graph.Discrete(model.Graph.Decide(
        model.SignalOf(rule.Evidence),
        evidence =>
        {
            double state = rule.Holds(evidence.Value) ? 1 : 0;
            if (evidence.Has(QualityReasons.LowerBound))
            {
                return state;
            }

            return evidence.IsUsable ? evidence with { Value = state } : evidence;
        }));
}
