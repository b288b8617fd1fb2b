namespace PumpMonitor.Web.Api;

/// <summary>One control of a simulated plant, in the unit that its key names.</summary>
/// <param name="Pump">Null for one that the whole plant has once.</param>
public sealed record SimulationControl(string Key, string? Pump, double Min, double Max, double Value);

/// <summary>The simulated plant, as the page works it. A real station has none.</summary>
public interface ISimulationControls
{
    bool IsManual { get; }

    string Caption { get; }

    IReadOnlyList<SimulationControl> Controls { get; }

    /// <summary>Takes over from the scenario, and sets these controls to their values.</summary>
    void Move(IEnumerable<SimulationControl> controls);

    void HandBack();
}
