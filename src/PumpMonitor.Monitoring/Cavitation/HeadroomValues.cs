using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>How far the level may fall, and the flow or the speed rise, before a pump's NPSH available meets its limit.</summary>
public static class HeadroomValues
{
    internal const string Topic = "NPSH headroom";

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition LowestSafeLevel { get; } = Group.Add(new("lowest_safe_level_m", ValueUnit.Metres)
    {
        Label = "lowest safe level",
        Help = "The source's level at which `cavitation_risk` would raise",
        Metric = "lowest_safe_level_meters",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
    });

    public static ValueDefinition HighestSafeFlow { get; } = Group.Add(new("highest_safe_flow_m3_h", ValueUnit.CubicMetresPerHour)
    {
        Label = "highest safe flow",
        Help = "The flow at which `cavitation_risk` would raise",
        Decimals = 1,
        Metric = "highest_safe_flow_cubic_meters_per_second",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    public static ValueDefinition HighestSafeSpeed { get; } = Group.Add(new("highest_safe_speed_pct", ValueUnit.Percent)
    {
        Label = "highest safe speed",
        Help = "The speed at which `cavitation_risk` would raise",
        Decimals = 0,
        Metric = "highest_safe_speed_ratio",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump, NpshLimit limit)
    {
        // Without a source, nobody knows how the suction pressure falls with flow.
        StationPump settings = pump.Settings;
        bool knowsSuctionSide = settings.Source is not null && (settings.Suction is null || pump.Heads.UnlistedSuctionLoss is not null);
        if (model.Find(pump.Name, NpshValues.Margin) is null || !knowsSuctionSide)
        {
            return;
        }

        Signal flow = EstimateValues.TrustedFlow(model, pump);
        bool knowsSystem = pump.State.StaticHead is not null
            && model.Find(pump.Name, DutyValues.Head) is not null
            && settings.Pipes.All(pipe => model.SignalsOf(pipe).Loss is not null);

        Signal fallOnSystem = knowsSystem
            ? HeadroomSearch.AddTo(model, pump, flow, limit, HeadroomVariable.Level)
            : model.Graph.Constant(Reading.Bad("the system is not known"));
        Signal fallAtThisFlow = model.Graph.Derive(
            model.Find(pump.Name, NpshValues.Available)!.Value,
            model.Find(pump.Name, NpshValues.Required)!.Value,
            flow,
            (available, required, _) => available - limit.For(required));
        Signal fall = model.Graph.Decide(fallAtThisFlow, fallOnSystem, SaferFall);
        model.Publish(pump.Name, LowestSafeLevel, model.Graph.Derive(model.SignalOf(settings.Source!.Level), fall, (level, metres) => level - metres));
        model.Publish(pump.Name, HighestSafeFlow, HeadroomSearch.AddTo(model, pump, flow, limit, HeadroomVariable.Flow));
        if (knowsSystem && settings.Speed?.Name is not null)
        {
            model.Publish(pump.Name, HighestSafeSpeed, HeadroomSearch.AddTo(model, pump, flow, limit, HeadroomVariable.Speed));
        }
    }

    /// <summary>
    /// The metres by which the level may fall; negative when it must rise. A lower level takes flow, but a controlled pump wins that back,
    /// so today's flow counts. A higher level brings flow, which needs more NPSH, so then the worse of the two counts.
    /// </summary>
    private static Reading SaferFall(Reading atThisFlow, Reading onSystem)
    {
        bool mustRise = atThisFlow.Value < 0;
        if (!mustRise)
        {
            return atThisFlow;
        }

        if (!onSystem.IsUsable)
        {
            return atThisFlow.UncertainIf(true, "a higher level also brings more flow, so more may be needed", QualityReasons.LowerBound);
        }

        return onSystem.Value < atThisFlow.Value ? onSystem : atThisFlow;
    }
}
