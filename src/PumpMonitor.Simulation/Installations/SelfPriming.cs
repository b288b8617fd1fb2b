using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A pump that drains whenever it stops. At each start it churns air for a while, and then catches.</summary>
internal sealed class SelfPriming(PumpConditions pump) : IPlantProcess
{
    // As parts of the time that its file allows: when it begins to catch, and when it is full.
    private const double Catches = 0.4;
    private const double Primed = 0.5;

    // The water left in its casing keeps it from running quite dry.
    private const double AirAtStart = 0.9;

    private double secondsRun;

    public double MaxStep => 1;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        secondsRun = pumps[pump.Pump.Index].Speed > 0 ? secondsRun + seconds : 0;
        double part = secondsRun / pump.Pump.Pump.PrimingTime.TotalSeconds;
        pump.Air = AirAtStart * Math.Clamp((Primed - part) / (Primed - Catches), 0, 1);
    }
}
