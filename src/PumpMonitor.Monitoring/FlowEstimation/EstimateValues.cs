using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A pump's flow where no meter tells it.</summary>
public static class EstimateValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition EstimatedFlow { get; } = Group.Add(new("estimated_flow_m3_h", ValueUnit.CubicMetresPerHour)
    {
        Label = "estimated flow",
        Help = "Only for a pump with no meter of its own: [the best estimate](diagnosis.md#flow-without-a-meter)",
        Decimals = 1,
        Parts = [PartKind.Pump, PartKind.Set],
        Metric = "estimated_flow_cubic_meters_per_second",
        Tiles = [new(PartKind.Set, Rank: 3)],
        Trend = new("Flow", "Estimated"),
    });

    public static ValueDefinition FlowFromHead { get; } = Method("flow_from_head_m3_h", "flow_from_head_cubic_meters_per_second", "head");

    public static ValueDefinition FlowFromPower { get; } = Method("flow_from_power_m3_h", "flow_from_power_cubic_meters_per_second", "power");

    public static ValueDefinition FlowFromDrawdown { get; } = Method("flow_from_drawdown_m3_h", "flow_from_drawdown_cubic_meters_per_second", "drawdown");

    /// <summary>The ways to find a flow that can be checked against a meter, each with a word for what it rests on.</summary>
    public static IReadOnlyList<(ValueDefinition Value, string Source)> Methods { get; } =
        [(FlowFromHead, "head"), (FlowFromPower, "power"), (FlowFromDrawdown, "drawdown"), (PredictedDutyValues.Flow, "prediction")];

    /// <summary>A cavitating pump is off its curve, so what is estimated from the curve is withheld while the NPSH margin is negative.</summary>
    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        Graph graph = model.Graph;
        FlowEstimates estimates = pump.Estimates;
        Signal? margin = model.Find(pump.Name, NpshValues.Margin);
        Reading cavitates = Reading.Bad($"{pump.Name} cavitates, so its curve does not tell its flow");
        Signal? UnlessCavitating(Signal? estimate, Signal? measured = null)
        {
            if (estimate is null || margin is null)
            {
                return estimate;
            }

            return graph.Decide(estimate.Value, margin.Value, measured ?? graph.Constant(cavitates), (flow, spare, meter) =>
                spare.Value < 0 && !meter.IsUsable ? cavitates : flow);
        }

        // A pump that runs alone on a common meter has its flow measured.
        bool restsOnCurve = pump.Settings.Flow is not null || estimates.FromHead is not null || estimates.FromPower is not null;
        model.Publish(pump.Name, EstimatedFlow, restsOnCurve ? UnlessCavitating(estimates.Best, pump.State.MeasuredFlow) : estimates.Best);
        model.Publish(pump.Name, FlowFromHead, UnlessCavitating(estimates.FromHead));
        model.Publish(pump.Name, FlowFromPower, UnlessCavitating(estimates.FromPower));
        model.Publish(pump.Name, FlowFromDrawdown, estimates.FromDrawdown);
    }

    /// <summary>The pump's working flow, but bad while its estimate is withheld. Advice must rest on this.</summary>
    internal static Signal TrustedFlow(StationModelBuilder model, PumpModel pump)
    {
        Signal working = pump.Flow!.Working;
        return model.Find(pump.Name, EstimatedFlow) is { } estimate ? model.Graph.Derive(working, estimate, (flow, _) => flow) : working;
    }

    private static ValueDefinition Method(string key, string metric, string source) => Group.Add(new(key, ValueUnit.CubicMetresPerHour)
    {
        Label = $"flow estimated from {source}",
        Help = $"The estimate from {source} alone, also beside a meter",
        IsAlternative = true,
        Decimals = 1,
        Metric = metric,
        Prominence = Prominence.Disabled,
    });
}
