using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A part of an installation that changes with time, such as a well with its floats.</summary>
internal interface IPlantProcess
{
    /// <summary>The longest step, in seconds, over which the pumps' flows may be taken as constant.</summary>
    double MaxStep { get; }

    /// <summary>Moves on while the pumps do this, and then sets their conditions.</summary>
    /// <param name="pumps">All of the station's, in their order.</param>
    void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds);
}
