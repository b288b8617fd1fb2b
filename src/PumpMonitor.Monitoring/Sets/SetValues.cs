using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Sets;

namespace PumpMonitor.Monitoring.Sets;

/// <summary>What a set's pumps do together.</summary>
public static class SetValues
{
    // Of a flow that is summed from estimates: for the sensors, whose errors are not traced through the sum.
    private const double SensorAllowance = 0.04;

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition PumpsRunning { get; } = Group.Add(new("pumps_running", ValueUnit.None)
    {
        Label = "pumps running",
        Help = "How many of its pumps run",
        Parts = [PartKind.Set],
        IsCount = true,
        IsExact = true,
        Decimals = 0,
        Metric = "pumps_running",
        Tiles = [new(PartKind.Set, Rank: 2)],
    });

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (StationSet set in model.Station.Sets)
        {
            SetWatch watch = new(model, set);
            model.AddTracker(set.Name, "usual_supply", watch);
            model.Sets.Add(set.Name, watch);

            Signal? power = SumOfSensors(model, set, pump => pump.ElectricalPower, pump => pump.State.ElectricalPower, model.Station.SharingPowerWith);
            Signal? metered = SumOfSensors(model, set, pump => pump.Flow, pump => pump.State.MeasuredFlow, model.Station.SharingFlowWith);
            Signal? estimated = metered is null ? SumOfEstimates(model, set.Name, watch.Pumps) : null;
            Reading noFlow = Reading.Idle($"{set.Name} delivers nothing");
            Signal? perVolume = model.Graph.DeriveIfKnown(power, metered ?? estimated, (watts, flow) => flow > 0 ? watts / flow : noFlow);
            model.Publish(set.Name, PumpsRunning, model.Graph.Discrete(model.Graph.Sum(watch.Pumps.Select(pump => pump.State.Running))));
            model.Publish(set.Name, MeasuredValues.GaugePressure, watch.Pressure);
            model.Publish(set.Name, MeasuredValues.Power, power);
            model.Publish(set.Name, MeasuredValues.Flow, metered);
            model.Publish(set.Name, EstimateValues.EstimatedFlow, estimated);
            model.Publish(set.Name, EnergyValues.SpecificEnergy, perVolume, inputPower: power);
            if (set.Holds is not null && watch.Pressure is null)
            {
                model.Add(new Omission(set.Name, "the alarms on its pressure", "a 'discharge' gauge on its pumps"));
            }
        }
    }

    /// <summary>A sensor that only the set's pumps share counts once. Null unless every pump has one.</summary>
    private static Signal? SumOfSensors(
        StationModelBuilder model,
        StationSet set,
        Func<StationPump, Measured?> sensorOf,
        Func<PumpModel, Signal?> ownShareOf,
        Func<StationPump, IReadOnlyList<StationPump>> sharingWith)
    {
        List<Signal> terms = [];
        foreach (StationPump pump in set.Pumps.Select(model.Station.LeadOf).Distinct())
        {
            IReadOnlyList<StationPump> sharing = sharingWith(pump);
            if (sensorOf(pump) is not { } sensor)
            {
                return null;
            }

            if (sharing.Count == 1 || !sharing.All(set.Pumps.Contains))
            {
                terms.Add(ownShareOf(model.ModelOf(pump))!.Value);
            }
            else if (sharing[0] == pump)
            {
                terms.Add(model.SignalOf(sensor));
            }
        }

        return model.Graph.Sum(terms);
    }

    // The pumps of a set share one catalogue, so their errors do not cancel, and their half-widths are added as they are.
    private static Signal? SumOfEstimates(StationModelBuilder model, string set, PumpModel[] pumps)
    {
        if (pumps.Any(pump => pump.Flow is null || model.Station.IsInSeries(pump.Settings)))
        {
            return null;
        }

        Graph graph = model.Graph;
        Signal[] flows = [.. pumps.SelectMany(pump => new[] { model.Find(pump.Name, EstimateValues.EstimatedFlow) ?? pump.Flow!.Firm, pump.Flow!.Min, pump.Flow.Max })];
        Signal[] sumAndSpread = [.. graph.Decide(flows, outputCount: 2, AddUp).Select(graph.Discrete)];
        return graph.Derive(sumAndSpread[0], sumAndSpread[1], model.AddError($"{set}'s curves"), (sum, spread, error) => sum + (error * spread));
    }

    private static void AddUp(ReadOnlySpan<Reading> inputs, Span<Reading> sumAndSpread)
    {
        InputReader input = new(inputs);
        Reading quality = 0;
        double sum = 0;
        double spread = 0;
        for (int pump = 0; pump < inputs.Length / 3; pump++)
        {
            Reading flow = input.Next();
            quality = Reading.Worst(quality, flow);
            sum += flow.Value;
            spread += FlowRange.Between(flow, min: input.NextValue(), max: input.NextValue()).Spread;
        }

        sumAndSpread[0] = quality with { Value = sum };
        sumAndSpread[1] = quality.IsUsable ? double.Hypot(spread, SensorAllowance * sum) : quality;
    }
}
