using PumpMonitor.Simulation;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Service;

/// <summary>A simulated plant's dials, under the names and in the units of the API.</summary>
internal sealed class SimulationControls(SimulatedStation plant) : ISimulationControls
{
    public bool IsManual => plant.Manual.IsManual;

    public string Caption => plant.Caption;

    public IReadOnlyList<SimulationControl> Controls =>
    [
        .. from dial in plant.Manual.Dials
           let key = KeyOf(dial)
           select new SimulationControl(key.Name, dial.Pump, dial.Min * key.PerSi, dial.Max * key.PerSi, plant.Manual[dial] * key.PerSi),
    ];

    public void Move(IEnumerable<SimulationControl> controls) => plant.Manual.Move(
        from control in controls
        from dial in plant.Manual.Dials
        where dial.Pump == control.Pump && KeyOf(dial).Name == control.Key
        select (dial, control.Value / KeyOf(dial).PerSi));

    public void HandBack() => plant.Manual.HandBack();

    private static (string Name, double PerSi) KeyOf(Dial dial) => dial.Control switch
    {
        Control.LevelChange => ("level_m", 1),
        Control.Temperature => ("temperature_c", 1),
        Control.SourcePressure => ("source_pressure_pct", 100),
        Control.Inflow => ("inflow_pct", 100),
        Control.Demand => ("demand_pct", 100),
        Control.Draw => ("draw_pct", 100),
        Control.Valve => ("valve_pct", 100),
        Control.Speed => ("speed_pct", 100),
        Control.Strainer => ("strainer_blocked_pct", 100),
        _ => throw new ArgumentOutOfRangeException(nameof(dial)),
    };
}
