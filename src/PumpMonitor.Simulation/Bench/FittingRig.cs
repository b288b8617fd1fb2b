using PumpMonitor.Hydraulics;

namespace PumpMonitor.Simulation.Bench;

/// <summary>A fitting in the station's one pipe, or a valve whose loss grows as it closes.</summary>
/// <param name="outletDiameter">Null when it is the pipe's.</param>
public sealed class FittingRig(Station station, double? outletDiameter, bool isValve, SeededRandom random) : BenchRig
{
    // The rest of the loop, as a loss coefficient: it shares the pump's head with the valve.
    private const double Loop = 20;

    private readonly double open = random.Between(2, 8);
    private readonly Pipe straight = station.Pipes[0].Pipe;

    public override IReadOnlyList<double> Plan { get; } = isValve ? [1, 0.7, 1, 0.7, 1, 0.7, 1, 0.7] : Steps(1, 0.4, 7);

    /// <summary>The part that the valve is open at each point of the <see cref="Plan"/>.</summary>
    public IReadOnlyList<double> Openings { get; } = [1, 1, 0.8, 0.8, 0.6, 0.6, 0.4, 0.4];

    public double CoefficientAt(double opening) => open / Math.Pow(isValve ? Math.Clamp(opening, 0.02, 1) : 1, 3);

    /// <summary>Kv, in m³/s.</summary>
    public double FlowCoefficientAt(double opening) => Bore.Flow(Math.Sqrt(2e5 / (1000 * CoefficientAt(opening))), straight.Diameter);

    public override IReadOnlyList<double> Sense(double dial, double position)
    {
        // A change of bore shows between the tappings as a loss or a gain of its own.
        double shown = CoefficientAt(position) + Math.Pow(straight.Diameter / (outletDiameter ?? straight.Diameter), 4) - 1;
        Station built = station with { Pipes = [station.Pipes[0] with { Pipe = new Pipe(straight.Length, straight.Diameter, straight.Roughness, shown) }] };
        double maxFlow = MaxFlow(built);
        double pumped = MaxFlow(station) * Math.Sqrt((Loop + open) / (Loop + CoefficientAt(position)));
        return Driven(built)(dial * Math.Min(maxFlow, pumped)).Sensors;
    }
}
