using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>Where the NPSH margin that a pump had at a sound moment has gone. The four shares add up.</summary>
public static class MarginLossValues
{
    private const string Help = "[Where the margin has gone](diagnosis.md#cavitation)";

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition ToLevel { get; } =
        Share("npsh_lost_to_level_m", "npsh_lost_to_level_meters", "level", "a lower level or pressure at the source");

    public static ValueDefinition ToSuction { get; } =
        Share("npsh_lost_to_suction_m", "npsh_lost_to_suction_meters", "suction losses", "a suction side that loses more at the same flow");

    public static ValueDefinition ToTemperature { get; } =
        Share("npsh_lost_to_temperature_m", "npsh_lost_to_temperature_meters", "temperature", "the liquid's temperature");

    public static ValueDefinition ToFlow { get; } = Share("npsh_lost_to_flow_m", "npsh_lost_to_flow_meters", "flow", "a change of flow or speed");

    public static IReadOnlyList<ValueDefinition> Shares { get; } = [ToLevel, ToSuction, ToTemperature, ToFlow];

    /// <returns>Null for a pump with no NPSH margin.</returns>
    internal static MarginLoss? AddTo(StationModelBuilder model, PumpModel pump)
    {
        if (model.Find(pump.Name, NpshValues.Margin) is null)
        {
            return null;
        }

        MarginLoss loss = new(model, pump);
        Signal? estimate = model.Find(pump.Name, EstimateValues.EstimatedFlow);

        // An estimate is withheld when it is ambiguous or the pump cavitates. The flow, and the losses that it causes, cannot be blamed then.
        Signal WhileFlowIsTrusted(Signal share) => estimate is null ? share : model.Graph.Derive(share, estimate.Value, (metres, _) => metres);

        bool hasThermometer = model.Graph.ConstantOf(pump.VapourPressure!.Value) is null;
        model.Publish(pump.Name, ToLevel, loss.KnowsSource ? loss.ToLevel : null);
        model.Publish(pump.Name, ToSuction, pump.Settings.Suction is null ? null : WhileFlowIsTrusted(loss.ToSuction));
        model.Publish(pump.Name, ToTemperature, hasThermometer ? loss.ToTemperature : null);
        model.Publish(pump.Name, ToFlow, WhileFlowIsTrusted(loss.ToFlow));
        return loss;
    }

    private static ValueDefinition Share(string key, string metric, string label, string cause) => Group.Add(new(key, ValueUnit.Metres)
    {
        Label = $"NPSH lost to {label}",
        Help = $"{Help}: {cause}",
        Metric = metric,
        Prominence = Prominence.Disabled,
        Topic = HeadroomValues.Topic,
    });
}
