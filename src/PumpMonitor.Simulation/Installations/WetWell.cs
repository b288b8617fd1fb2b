using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A well that fills by itself, and floats that switch its pumps in turn.</summary>
internal sealed class WetWell : IPlantProcess
{
    // The inflow is this part of one pump's flow, or less where a pump would then start more often than this.
    private const double InflowShare = 1.0 / 3;
    private const double MinSecondsBetweenStarts = 360;

    // It swings by this part either way.
    private const double Swing = 0.15;
    private const double SwingSeconds = 2400;

    private const double SecondsToFirstStart = 10;

    private readonly FloatLevels floats;
    private readonly WellShape shape;
    private readonly IReadOnlyList<PumpConditions> drawing;
    private readonly int switchedCount;
    private readonly Alternator alternator;
    private readonly double usualInflow;
    private double level;
    private double elapsed;

    /// <param name="switched">Those of the pumps that obey the floats. With none it is a break tank, which takes in what is drawn.</param>
    /// <param name="pumpFlow">Of one pump.</param>
    public WetWell(FloatLevels floats, WellShape? shape, IReadOnlyList<PumpConditions> drawing, IReadOnlyList<PumpConditions> switched, double pumpFlow)
    {
        this.floats = floats;
        this.shape = shape ?? WellShape.Upright(pumpFlow * Nominal.RunSeconds / (floats.Start - floats.Stop));
        this.drawing = drawing;
        switchedCount = switched.Count;
        alternator = new Alternator(switched);
        double volume = this.shape.VolumeAt(floats.Start) - this.shape.VolumeAt(floats.Stop);
        usualInflow = Math.Min(InflowShare * pumpFlow, volume * switchedCount / ((1 - InflowShare) * MinSecondsBetweenStarts));
        level = Math.Max(floats.Normal, floats.Start - (usualInflow * SecondsToFirstStart / this.shape.AreaAt(floats.Start)));
    }

    public double MaxStep => 1;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        elapsed += seconds;
        double outflow = drawing.Sum(pump => pumps[pump.Pump.Index].Flow);
        double usual = switchedCount == 0 ? outflow : usualInflow * (1 + (Swing * Math.Sin(Math.Tau * elapsed / SwingSeconds)));
        level += ((controls[Control.Inflow] * usual) - outflow) * seconds / shape.AreaAt(level);
        level = Math.Clamp(level, floats.Floor, floats.Brim);

        // A scenario that sets the level holds it there.
        double change = controls[Control.LevelChange];
        if (change != 0)
        {
            level = floats.Normal + change;
        }

        if (level <= floats.Stop)
        {
            alternator.StopAll();
        }

        alternator.CallAtLeast(floats.PumpsCalledAt(level, switchedCount));
        alternator.Switch();
        foreach (PumpConditions pump in drawing)
        {
            pump.SourceLevel = level - change;
            pump.Air = level <= floats.Floor ? 1 : 0;
        }
    }
}
