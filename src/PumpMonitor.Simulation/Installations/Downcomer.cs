using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>The pipes from a saturated vessel to a pump. Water keeps the vapour pressure that it left with, all the way through them.</summary>
/// <param name="all">The station's pumps, since others may draw through the same pipes.</param>
internal sealed class Downcomer(PumpConditions pump, IReadOnlyList<PlantPump> all) : IPlantProcess
{
    // Parcels of water are this part of the way apart.
    private const double Spacing = 0.005;

    private readonly (double Volume, int[] Users)[] pipes =
    [
        .. from pipe in pump.Pump.Pump.Source!.Pipes
           let users = all.Where(other => other.Pump.Pipes.Contains(pipe)).Select(other => other.Index).ToArray()
           select (Bore.Area(pipe.Pipe.Diameter) * pipe.Pipe.Length, users),
    ];

    private readonly Queue<(double LeftAt, double VapourPressure)> parcels = [];
    private double arriving = pump.Pump.SourcePressure;

    // How many times the pipes have been flushed: now, and when the last parcel left.
    private double flushes;
    private double lastLeftAt = -1;

    public double MaxStep => 1;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        double transit = pipes.Sum(pipe => pipe.Volume / Math.Max(0, pipe.Users.Sum(user => pumps[user].Flow)));
        if (transit == 0)
        {
            return;
        }

        flushes += seconds / transit;
        if (flushes - lastLeftAt >= Spacing)
        {
            parcels.Enqueue((flushes, pump.Pump.SourcePressure * controls[Control.SourcePressure]));
            lastLeftAt = flushes;
        }

        while (parcels.TryPeek(out var parcel) && flushes - parcel.LeftAt >= 1)
        {
            arriving = parcels.Dequeue().VapourPressure;
        }

        pump.VapourPressure = arriving;
    }
}
