using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A time switch. It runs for minutes where a real one runs for hours, so that starts can be watched.</summary>
internal sealed class PumpTimer(PumpConditions pump) : IPlantProcess
{
    private const double SecondsToFirstStart = 5;
    private const double RestSeconds = 60;
    private const double MinRunSeconds = 360;
    private const double RunInPrimingTimes = 5;

    private readonly double runSeconds = Math.Max(MinRunSeconds, RunInPrimingTimes * pump.Pump.Pump.PrimingTime.TotalSeconds);
    private double secondsOfRound = RestSeconds - SecondsToFirstStart;

    public double MaxStep => 1;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        secondsOfRound = (secondsOfRound + seconds) % (RestSeconds + runSeconds);
        pump.Call = secondsOfRound >= RestSeconds ? 1 : 0;
    }
}
