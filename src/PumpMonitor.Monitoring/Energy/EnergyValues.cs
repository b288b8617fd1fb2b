using PumpMonitor.Engine.Totals;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Monitoring.Energy;

/// <summary>What a pump's water costs in energy, where on its curve it spends its time, and what that place costs.</summary>
public static class EnergyValues
{
    private const string Topic = "Energy";

    private static readonly ValueUnit EnergyPerVolume = new("kWh/m³", 1 / 3.6e6) { UsSymbol = "kWh/kgal" };

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition SpecificEnergy { get; } = Group.Add(new("specific_energy_kwh_m3", EnergyPerVolume)
    {
        Label = "specific energy",
        Help = "Electrical power over flow",
        Parts = [PartKind.Pump, PartKind.Set],
        Kind = ValueKind.EnergyPerVolume,
        Decimals = 3,
        Metric = "specific_energy_joules_per_cubic_meter",
        Topic = Topic,
    });

    public static ValueDefinition BelowPreferredHours { get; } = Group.Add(new("below_preferred_hours", ValueUnit.Hours)
    {
        Label = "time below preferred flow",
        Help = $"A total of the time under {PreferredRange.Min:P0} of the best flow",
        Kind = ValueKind.Total,
        Metric = "below_preferred_seconds_total",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    public static ValueDefinition PreferredHours { get; } = Group.Add(new("preferred_hours", ValueUnit.Hours)
    {
        Label = "time at preferred flow",
        Help = $"A total of the time from {PreferredRange.Min:P0} to {PreferredRange.Max:P0} of the best flow",
        Kind = ValueKind.Total,
        Metric = "preferred_seconds_total",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    public static ValueDefinition AbovePreferredHours { get; } = Group.Add(new("above_preferred_hours", ValueUnit.Hours)
    {
        Label = "time above preferred flow",
        Help = $"A total of the time above {PreferredRange.Max:P0} of the best flow",
        Kind = ValueKind.Total,
        Metric = "above_preferred_seconds_total",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    public static ValueDefinition OffBepEnergy { get; } = Group.Add(new("off_bep_energy_kwh", ValueUnit.KilowattHours)
    {
        Label = "energy lost off best efficiency",
        Help = "A total of power × (1 − the curve's efficiency at this duty / its best). It leaves out wear. The power is electrical, or else the shaft's",
        Kind = ValueKind.Total,
        Decimals = 1,
        Metric = "off_bep_energy_joules_total",

        // With no class, Home Assistant's energy dashboard cannot count it on top of the energy that it is a part of.
        DeviceClass = null,
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        Graph graph = model.Graph;
        Signal? electrical = pump.State.ElectricalPower;
        Reading noFlow = Reading.Idle($"{pump.Name} delivers nothing");
        Signal? perVolume = graph.DeriveIfKnown(electrical, pump.Flow?.Firm, (watts, flow) => flow > 0 ? watts / flow : noFlow);
        model.Publish(pump.Name, SpecificEnergy, model.IdleWhenStopped(pump, perVolume), inputPower: electrical);
        if (model.Find(pump.Name, DutyValues.BepFlow) is not { } partOfBest)
        {
            return;
        }

        model.Publish(pump.Name, BelowPreferredHours, TimeWhere(graph, partOfBest, part => part < PreferredRange.Min));
        model.Publish(pump.Name, PreferredHours, TimeWhere(graph, partOfBest, part => part is >= PreferredRange.Min and <= PreferredRange.Max));
        model.Publish(pump.Name, AbovePreferredHours, TimeWhere(graph, partOfBest, part => part > PreferredRange.Max));
        if ((electrical ?? pump.State.ShaftPower) is { } power)
        {
            CurveFacts curve = pump.Curve!;
            Signal wasted = graph.Derive(power, partOfBest, (watts, part) => Math.Max(0, watts) * (1 - curve.PartOfBestEfficiency(part * curve.NominalFlow)));
            model.Publish(pump.Name, OffBepEnergy, new Integral(ZeroWhenIdle(graph, wasted)));
        }
    }

    private static Integral TimeWhere(Graph graph, Signal partOfBest, Func<double, bool> isInRange)
    {
        Signal inRange = graph.Discrete(graph.Derive(partOfBest, part => isInRange(part) ? 1 : 0));
        return new Integral(graph.Discrete(ZeroWhenIdle(graph, inRange)), isExact: true);
    }

    private static Signal ZeroWhenIdle(Graph graph, Signal rate) => graph.Decide(rate, reading => reading.Status == Status.Idle ? 0 : reading);
}
