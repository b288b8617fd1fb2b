using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Bench;

/// <summary>The station's one pump, somewhat worn, on a loop that can take any flow. A measured speed is a little under rated.</summary>
public class PumpRig : BenchRig
{
    // Metres. So far down that the discharge valve alone decides the flow.
    private const double Outfall = -3000;

    private readonly HydraulicPlant plant;
    private readonly double maxFlow;

    /// <param name="catalogue">Null for a pump of which nothing is known.</param>
    /// <param name="catalogueSpeed">The rated speed over that of the catalogue.</param>
    public PumpRig(Station station, PumpCurve? catalogue, double catalogueSpeed, SeededRandom random)
        : this(station, catalogue, catalogueSpeed, random, cavitates: false)
    {
    }

    private protected PumpRig(Station station, PumpCurve? catalogue, double catalogueSpeed, SeededRandom random, bool cavitates)
    {
        StationPump pump = station.Pumps[0];
        Wear = random.Between(0.02, 0.08);
        Curve? Scaled(Curve? curve, int power, double factor = 1) => curve is null
            ? null
            : new Curve(curve.Points.Select(point => (point.X * catalogueSpeed, point.Y * factor * Math.Pow(catalogueSpeed, power))));
        PumpCurve worn = catalogue is null ? MadeUp(station) : new PumpCurve(
            Scaled(catalogue.Head, 2, 1 - Wear)!, Scaled(catalogue.Efficiency, 0, 1 - Wear), Scaled(catalogue.ShaftPower, 3),
            Scaled(catalogue.NpshRequired, 2, random.Between(0.9, 1.25)));
        Surface outfall = new(Measured.Fixed(Measurand.Level, Outfall), Measured.Fixed(Measurand.GaugePressure, 0), []);
        plant = new HydraulicPlant(station with { Pumps = [pump with { Curve = worn, Destination = outfall }] }, cavitates);
        Speed = pump.Speed?.Name is null ? plant.Normal()[Control.Speed] : random.Between(0.96, 0.99);
        Density = FluidOf(station with { Pumps = [] }).Density;
        Gravity = station.Site.Gravity;
        maxFlow = WithinRanges(station, flow => Settle(flow), 0.98 * Speed * worn.Head.LastX);
    }

    /// <summary>The part of the catalogue's head that is lost.</summary>
    public double Wear { get; }

    public override IReadOnlyList<double> Plan { get; } = [1, 0.92, 0.84, 0.76, 0.68, 0.6, 0.52, 0.44, 0.34, 0.24, 0];

    /// <summary>At rated speed.</summary>
    public double ShutOffHead => Settle(0).Pumps[0].Head / (Speed * Speed);

    /// <summary>At rated speed, by the shaft's power.</summary>
    public (double Flow, double Head, double Efficiency) Best
    {
        get
        {
            double Efficiency(double flow)
            {
                PumpState at = Settle(flow).Pumps[0];
                return Power.Hydraulic(at.Flow, at.Head, Density, Gravity) / at.ShaftPower;
            }

            double best = maxFlow / 2;
            for (double step = maxFlow / 10; step > maxFlow / 2000; step /= 4)
            {
                double middle = best;
                double apart = step;
                best = Enumerable.Range(-4, 9).Select(i => middle + (i * apart)).MaxBy(Efficiency);
            }

            return (best / Speed, Settle(best).Pumps[0].Head / (Speed * Speed), Efficiency(best));
        }
    }

    /// <summary>Relative to rated.</summary>
    private protected double Speed { get; }

    private protected double MaxDelivery => maxFlow;

    private double Density { get; }

    private double Gravity { get; }

    public override IReadOnlyList<double> Sense(double dial, double position) => Settle(dial * maxFlow).Sensors;

    /// <summary>The plant, once the discharge valve has been turned until it gives this flow.</summary>
    private protected PlantState Settle(double flow, double levelChange = 0)
    {
        Controls controls = plant.Normal();
        controls[Control.Speed] = Speed;
        controls[Control.LevelChange] = levelChange;
        PlantState At(double valve)
        {
            controls[Control.Valve] = valve;
            return plant.Settle(controls);
        }

        if (flow <= 0)
        {
            return At(0);
        }

        Result<double> opening = Roots.Find(valve => Math.Round((At(valve).Flow / flow) - 1, 7), 0, 1);
        return At(opening.HasValue ? opening.Value : 1);
    }

    // One that suits the sensors' ranges.
    private static PumpCurve MadeUp(Station station)
    {
        StationPump pump = station.Pumps[0];
        Station meters = station with { Pumps = [], Pipes = [] };
        bool isBounded = station.Meters.Count > 0 || station.Sensors.Any(sensor => sensor is { Measurand: Measurand.Flow, Range: not null });
        double flow = isBounded ? MaxFlow(meters) : Bore.Flow(3.5, pump.Discharge!.Diameter);
        double head = Head.OfPressure(0.6 * station.SensorOf(pump.Discharge!.Pressure)?.Range?.Span ?? 2e5, FluidOf(meters).Density);
        return new PumpCurve(new Curve(Enumerable.Range(0, 9).Select(step => (flow * step / 8, head * (1 - (0.55 * step * step / 64))))));
    }
}
