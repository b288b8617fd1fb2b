using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>The station's first meter, with a discharge coefficient a few percent under its file's.</summary>
public sealed class MeterRig : BenchRig
{
    private readonly Func<double, PlantState> at;
    private readonly double maxFlow;

    /// <param name="onFile">Its coefficient's course against the Reynolds number is kept.</param>
    public MeterRig(Station station, DifferentialMeter onFile, SeededRandom random)
    {
        CalibratedMeter built = (CalibratedMeter)station.Meters[0].Throat!;
        double factor = random.Between(0.95, 0.995);
        IEnumerable<double> reynolds = Enumerable.Range(0, 41).Select(step => Math.Pow(10, 3 + (step / 8.0)));
        Meter = new CalibratedMeter(
            built.PipeDiameter, built.ThroatDiameter, reynolds.Select(each => (each, Math.Min(2, factor * onFile.DischargeCoefficientAt(each)))), built.Shape);
        station = station with { Meters = [station.Meters[0] with { Throat = Meter }, .. station.Meters.Skip(1)] };
        at = Driven(station);
        maxFlow = MaxFlow(station);
    }

    public DifferentialMeter Meter { get; }

    public override IReadOnlyList<double> Plan { get; } = Steps(1, 0.3, 8);

    public override IReadOnlyList<double> Sense(double dial, double position) => at(dial * maxFlow).Sensors;
}
