using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>
/// The plant of one experiment, with a person's hand on its valve. The part under test differs from its file by a seeded amount,
/// as a real one does, so that there is something to find.
/// </summary>
public abstract class BenchRig
{
    /// <summary>Whether the dial is the NPSH available, in metres. Otherwise it is the part of the greatest flow.</summary>
    public virtual bool DialsNpsh => false;

    /// <summary>The dial at each point of a sound experiment.</summary>
    public abstract IReadOnlyList<double> Plan { get; }

    /// <summary>What perfect sensors would read, in the station's order.</summary>
    /// <param name="position">Of a probe or a valve under test, from 0 to 1.</param>
    public abstract IReadOnlyList<double> Sense(double dial, double position);

    /// <summary>The fluid, at the temperature and pressure that the plant keeps.</summary>
    public static Fluid FluidOf(Station station) => new DesignPoint(station).Fluid;

    /// <summary>A station without pumps, at a flow in m³/s.</summary>
    private protected static Func<double, PlantState> Driven(Station station)
    {
        HydraulicPlant plant = new(station);
        double nominalFlow = plant.Settle(plant.Normal()).Flow;
        return flow =>
        {
            Controls controls = plant.Normal();
            controls[Control.Speed] = flow / nominalFlow;
            return plant.Settle(controls);
        };
    }

    /// <summary>A good flow for a station without pumps that its differentials and flow sensors can all follow.</summary>
    private protected static double MaxFlow(Station station)
    {
        HydraulicPlant plant = new(station);
        return WithinRanges(station, Driven(station), 1.3 * plant.Settle(plant.Normal()).Flow);
    }

    private protected static double WithinRanges(Station station, Func<double, PlantState> at, double flow)
    {
        Sensor[] ranged = [.. station.Sensors.Where(sensor => sensor is { Measurand: Measurand.Differential or Measurand.Flow, Range.Max: > 0 })];
        bool IsBeyond(PlantState state) => ranged.Any(sensor => state.Sensors[sensor.Index] > 0.92 * sensor.Range!.Value.Max);
        for (int trial = 0; trial < 200 && IsBeyond(at(flow)); trial++)
        {
            flow *= 0.96;
        }

        return flow;
    }

    private protected static double[] Steps(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(step => Math.Round(double.Lerp(from, to, step / (count - 1.0)), 2))];
}
