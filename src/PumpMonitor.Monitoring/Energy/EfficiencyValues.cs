using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Monitoring.Energy;

/// <summary>The power that a pump gives to the liquid, and its part of the power put in. They use only a measured flow.</summary>
public static class EfficiencyValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition HydraulicPower { get; } = Group.Add(new("hydraulic_power_kw", ValueUnit.Kilowatts with { UsSymbol = "hp" })
    {
        Label = "hydraulic power",
        Help = "What the pump gives to the liquid",
        Metric = "hydraulic_power_watts",

        // With no class, it cannot be picked for Home Assistant's energy dashboard in place of the electrical power.
        DeviceClass = null,
        Prominence = Prominence.Disabled,
    });

    public static ValueDefinition Efficiency { get; } = Group.Add(new("efficiency_pct", ValueUnit.Percent)
    {
        Label = "pump efficiency",
        Help = "Hydraulic power over shaft power",
        Kind = ValueKind.Efficiency,
        Decimals = 0,
        Metric = "efficiency_ratio",
        Tiles = [new(PartKind.Pump, Rank: 50)],
    });

    public static ValueDefinition WireToWater { get; } = Group.Add(new("wire_to_water_pct", ValueUnit.Percent)
    {
        Label = "wire-to-water efficiency",
        Help = "Hydraulic power over electrical power",
        Kind = ValueKind.Efficiency,
        Decimals = 0,
        Metric = "wire_to_water_ratio",
        Tiles = [new(PartKind.Pump, Rank: 60)],
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        if (model.Find(pump.Name, DutyValues.Head) is not { } head || pump.State.MeasuredFlow is not { } flow)
        {
            return;
        }

        double gravity = model.Gravity;
        Signal hydraulic =
            model.Graph.Derive(flow, head, model.Fluid.Density, (delivered, metres, density) => Power.Hydraulic(delivered, metres, density, gravity));
        Signal? shaft = pump.State.ShaftPower;
        Signal? electrical = pump.State.ElectricalPower;
        model.Publish(pump.Name, HydraulicPower, hydraulic);
        model.Publish(pump.Name, Efficiency, model.Graph.DeriveIfKnown(hydraulic, shaft, EfficiencyOf), inputPower: shaft);
        model.Publish(pump.Name, WireToWater, model.Graph.DeriveIfKnown(hydraulic, electrical, EfficiencyOf), inputPower: electrical);
    }

    private static Reading EfficiencyOf(double output, double input)
    {
        Result<double> fraction = Power.Efficiency(output, input);
        if (!fraction.HasValue)
        {
            return Reading.Bad("the pump runs, but its power reads zero");
        }

        Reading efficiency = fraction.Value;
        const string Impossible = "an efficiency outside 0 to 100 % means that a reading or a setting is wrong";
        return efficiency.UncertainIf(fraction.Value is < 0 or > 1, Impossible, QualityReasons.Implausible);
    }
}
