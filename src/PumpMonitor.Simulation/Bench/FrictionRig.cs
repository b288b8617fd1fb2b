using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>The station's one pipe, roughened with age.</summary>
public sealed class FrictionRig : BenchRig
{
    private readonly Func<double, PlantState> at;
    private readonly double maxFlow;

    public FrictionRig(Station station, SeededRandom random)
    {
        Pipe built = station.Pipes[0].Pipe;
        Pipe = new Pipe(built.Length, built.Diameter, built.Diameter * Math.Pow(10, random.Between(-3, -2.1)), built.LossCoefficient);
        station = station with { Pipes = [station.Pipes[0] with { Pipe = Pipe }] };
        at = Driven(station);
        maxFlow = MaxFlow(station);
    }

    public Pipe Pipe { get; }

    public override IReadOnlyList<double> Plan { get; } = Steps(1, 0.3, 8);

    public override IReadOnlyList<double> Sense(double dial, double position) => at(dial * maxFlow).Sensors;
}
