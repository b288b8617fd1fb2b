using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>A turbulent flow, u ∝ y^(1/n), across a station whose Pitot meter has a profile factor of 1.</summary>
public sealed class TraverseRig(Station station, SeededRandom random) : BenchRig
{
    private readonly Func<double, PlantState> at = Driven(station);
    private readonly double asOnAxis = MaxFlow(station);
    private readonly double n = random.Between(6, 9);

    /// <summary>The mean velocity over that on the axis.</summary>
    public double ProfileFactor => 2 * n * n / ((n + 1) * ((2 * n) + 1));

    /// <summary>With the dial at 1.</summary>
    public double Flow => ProfileFactor * asOnAxis;

    /// <summary>The experiment plans the probe's depths; the flow stays.</summary>
    public override IReadOnlyList<double> Plan { get; } = [];

    public override IReadOnlyList<double> Sense(double dial, double position) =>
        at(dial * asOnAxis * Math.Pow(Math.Max(0, 1 - Math.Abs((2 * position) - 1)), 1 / n)).Sensors;
}
