using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>Where the running pumps' curves meet their system.</summary>
public static class PredictedDutyValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Flow { get; } = Group.Add(new("predicted_flow_m3_h", ValueUnit.CubicMetresPerHour)
    {
        Label = "predicted flow",
        Help = "Where the running pumps' curves meet the system. It uses no measured flow",
        Metric = "predicted_flow_cubic_meters_per_second",
        Prominence = Prominence.Disabled,
        Trend = new("Flow", "Predicted"),
    });

    public static ValueDefinition Head { get; } = Group.Add(new("predicted_head_m", ValueUnit.Metres)
    {
        Label = "predicted head",
        Help = "The curve's head at the predicted flow",
        Decimals = 1,
        Metric = "predicted_head_meters",
        Prominence = Prominence.Disabled,
    });

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (StationPump[] group in GroupsThatSharePipes(model.Station.Pumps))
        {
            if (Array.Find(group, pump => NeedOf(model.Station, pump) is not null) is not { } incomplete)
            {
                AddGroup(model, group);
                continue;
            }

            foreach (StationPump pump in group.Where(pump => MissingInputs.IsWorthPredicting(model.Station, pump)))
            {
                string need = NeedOf(model.Station, pump) ?? $"the same of '{incomplete.Name}', which shares its pipes";
                model.Add(new Omission(pump.Name, "predicted duty point", need));
            }
        }
    }

    private static void AddGroup(StationModelBuilder model, StationPump[] group)
    {
        DutyPrediction prediction = new(group, model.Gravity);
        Signal[] inputs = DutyPrediction.InputsOf(model.Fluid, group.Select(pump => model.ModelOf(pump).State));

        // The search runs once for a frame. The sensors' errors reach its answer only through the cheaper second step.
        Signal[] solvedFlows = [.. model.Graph.Decide(inputs, group.Length, prediction.Search).Select(model.Graph.Discrete)];
        Signal[] flowsThenHeads = model.Graph.Decide([.. inputs, .. solvedFlows], 2 * group.Length, prediction.Refine);
        for (int i = 0; i < group.Length; i++)
        {
            model.Publish(group[i].Name, Flow, flowsThenHeads[i]);
            model.Publish(group[i].Name, Head, flowsThenHeads[group.Length + i]);
        }
    }

    /// <returns>Null when the pump has all that a prediction needs.</returns>
    private static string? NeedOf(Station station, StationPump pump)
    {
        if (station.IsInSeries(pump))
        {
            return "pumps in parallel, not in series";
        }

        (string Name, object? Value)[] needs = [("a 'curve'", pump.Curve), ("a 'source'", pump.Source), ("a 'destination'", pump.Destination)];
        string[] missing = [.. needs.Where(need => need.Value is null).Select(need => need.Name)];
        return missing.Length == 0 ? null : Words.List(missing, "and");
    }

    private static List<StationPump[]> GroupsThatSharePipes(IEnumerable<StationPump> pumps)
    {
        List<StationPump[]> groups = [];
        foreach (StationPump pump in pumps)
        {
            StationPump[][] linked = [.. groups.Where(group => group.Any(other => other.Pipes.Intersect(pump.Pipes).Any()))];
            groups.RemoveAll(linked.Contains);
            groups.Add([.. linked.SelectMany(group => group), pump]);
        }

        return groups;
    }
}
