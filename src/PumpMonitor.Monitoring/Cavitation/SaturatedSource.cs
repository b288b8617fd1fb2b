using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>
/// Follows the water from a saturated vessel down to its pump. It keeps the vapour pressure that it left with. So when the vessel's pressure falls,
/// the hotter water that is still in the pipes is short of NPSH until it has passed.
/// </summary>
internal sealed class SaturatedSource : ITracker
{
    private const int Slices = 32;

    // Water that has stood in the pipes for this long has cooled, and is no hotter than the vessel's.
    private static readonly TimeSpan Cooling = TimeSpan.FromMinutes(30);

    private readonly Signal vessel;
    private readonly Signal flow;
    private readonly Signal excess;
    private readonly double sliceVolume;

    // A ring with the vapour pressure of each slice of the pipes. The oldest is at the pump.
    private readonly double[] pressures = new double[Slices];
    private int oldest;
    private double moved;
    private double lastVessel = double.NaN;
    private TimeSpan stoodFor;

    private SaturatedSource(Signal vessel, Signal flow, Signal excess, double volume)
    {
        this.vessel = vessel;
        this.flow = flow;
        this.excess = excess;
        sliceVolume = volume / Slices;
    }

    public IEnumerable<Signal> Inputs => [vessel, flow];

    public IEnumerable<Signal> Outputs => [excess];

    public static void AddTo(StationModelBuilder model)
    {
        foreach (PumpModel pump in model.Pumps.Where(pump => pump.Settings.Source is { IsSaturated: true }))
        {
            Surface source = pump.Settings.Source!;
            Signal vessel = model.Absolute(source.Pressure);
            double volume = source.Pipes.Sum(pipe => pipe.Pipe.Length * Bore.Area(pipe.Pipe.Diameter));
            if (volume == 0 || pump.Flow is null || source.Pressure.Name is null)
            {
                model.AddOrReplace(pump with { VapourPressure = vessel });
                continue;
            }

            // Only the change is tracked, so that the error of the vessel's sensor cancels out of the NPSH, as it really does.
            Signal excess = model.Graph.Input(0);
            Signal flow = model.Graph.Sum(model.Pumps.Where(other => other.Settings.Pipes.Contains(source.Pipes[0])).Select(other => other.Flow?.Working).OfType<Signal>());
            model.AddTracker(pump.Name, "suction_pipes", new SaturatedSource(vessel, flow, excess, volume));
            model.AddOrReplace(pump with { VapourPressure = model.Graph.Derive(vessel, excess, (pressure, more) => Math.Max(0, pressure + more)) });
        }
    }

    public void Update(SignalValues signals, SampleClock clock)
    {
        double pressure = signals[vessel].Value;
        double added = double.MaxNumber(0, signals[flow].Value) * clock.Step.TotalSeconds;
        stoodFor = added > 0 ? TimeSpan.Zero : stoodFor + clock.Step;
        if (double.IsNaN(lastVessel) || clock.FollowsGap || stoodFor > Cooling)
        {
            Array.Fill(pressures, pressure);
        }
        else if (!double.IsNaN(pressure))
        {
            Move(added, pressure);
        }

        lastVessel = pressure;
        signals[excess] = double.IsNaN(pressure) ? 0 : pressures[oldest] - pressure;
    }

    // Each slice that has entered since the sample before gets the pressure of its own moment.
    private void Move(double added, double pressure)
    {
        double entered = (moved + added) / sliceVolume;
        moved = (moved + added) % sliceVolume;
        for (int later = (int)Math.Min(entered, Slices) - 1; later >= 0; later--)
        {
            double partOfStepAgo = Math.Min(1, (moved + (later * sliceVolume)) / added);
            pressures[oldest] = double.Lerp(pressure, lastVessel, partOfStepAgo);
            oldest = (oldest + 1) % Slices;
        }
    }
}
