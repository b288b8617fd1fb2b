using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Physics;

/// <summary>Says what a pump's entry would need for each value that it lacks.</summary>
internal static class PumpNeeds
{
    public static IEnumerable<Omission> Of(StationModel model, StationPump pump)
    {
        bool Lacks(ValueDefinition key) => model.Find(pump.Name, key) is null;
        Omission Needs(string what, params string?[] needs) =>
            new(pump.Name, what, needs.OfType<string>().ToArray() is { Length: > 0 } known ? Words.List(known, "and") : "a flow for each of its pipes");

        string? flow = Lacks(Keys.Flow) ? "a 'flow'" : null, anyFlow = Lacks(Keys.EstimatedFlow) ? flow : null;
        string? suction = pump is { Suction: null, Source: null } ? "a 'suction' or 'source'" : null;
        if (Lacks(Keys.Head))
        {
            yield return Needs(
                "head and efficiency", anyFlow, suction, pump is { Discharge: null, Destination: null } ? "a 'discharge' or 'destination'" : null);
        }
        else if (Lacks(Keys.Efficiency) && Lacks(Keys.WireToWater))
        {
            string power = pump.Torque is null ? "a 'shaft_power', 'torque' or 'electrical_power'" : "a speed in rpm for its 'torque'";
            yield return Needs("efficiency", flow ?? power);
        }

        if (Lacks(Keys.NpshMargin) && !model.Station.Fluid.IsGas)
        {
            yield return Needs(
                "NPSH margin and cavitation alarms",
                anyFlow,
                suction,
                pump.Curve?.NpshRequired is null ? "a 'curve' with npsh_required" : null,
                model.Station.Fluid.HasVapourPressure ? null : "the fluid's 'vapour_pressure'");
        }

        if (pump is { Flow: null, ElectricalPower.Name: not null } && model.Curves.GetValueOrDefault(pump.Name)?.Power is not null && Lacks(Keys.FlowFromPower))
        {
            yield return Needs("flow from its power", "a 'motor_efficiency'");
        }

        if (pump.Curve is not null && Lacks(Keys.HeadDeficit))
        {
            yield return Needs(
                "wear", flow, pump.Discharge is null ? "a 'discharge' gauge" : null, suction, pump.Flow is { Name: null } ? "a measured 'flow'" : null);
        }

        if (model.Station.SharingPowerWith(pump).Count > 1)
        {
            yield return Needs($"energy and efficiency while another pump on '{pump.ElectricalPower!.Name}' runs too", "a power meter of its own");
        }

        if (model.Station.SharingFlowWith(pump).Count > 1 && Lacks(Keys.EstimatedFlow))
        {
            yield return Needs(
                $"flow and cavitation alarms while another pump on '{pump.Flow!.Name}' runs too", "a meter of its own, or a 'curve' for each of them");
        }
    }
}
