using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>A pump with all that a simulation needs. What its station file leaves out is made up, so that it runs near its best point.</summary>
internal sealed class PlantPump
{
    private const double DefaultMotorEfficiency = 0.92;
    private const double BestEfficiency = 0.75;

    // Losses at the design flow for each unit of (1/open² − 1).
    private const double ValvePartOfHead = 0.05;
    private const double StrainerMetres = 0.3;

    private readonly double gravity;
    private readonly double designHead;
    private readonly double unlistedResistance;

    public PlantPump(Station station, StationPump pump, Nominal nominal)
    {
        Pump = pump;
        gravity = station.Site.Gravity;
        Fluid fluid = nominal.Fluid;
        double HeadOf(double pascals) => Head.OfPressure(pascals, fluid.Density, gravity);

        Curve? points = pump.Curve?.Head;
        DesignFlow = pump.Curve?.BestEfficiencyFlow?.Value ?? (points is null ? nominal.FlowOf(pump) : double.Lerp(points.FirstX, points.LastX, 0.6));
        SourcePressure = nominal.AbsoluteOf(pump.Source?.Pressure);
        DestinationPressure = nominal.AbsoluteOf(pump.Destination?.Pressure);
        double pipeLosses = new SystemCurve(0, pump.Pipes.Select(pipe => pipe.Pipe)).HeadAt(DesignFlow, fluid, gravity);
        double suctionLosses = new SystemCurve(0, (pump.Source?.Pipes ?? []).Select(pipe => pipe.Pipe)).HeadAt(DesignFlow, fluid, gravity);

        double safeHead = (1.3 * NpshRequired(DesignFlow, 1)) + 2 + suctionLosses - PlantNpsh.AtSurface(SourcePressure, fluid, gravity);
        double flooded = station.Fluid.IsGas ? 0 : Math.Max(1, safeHead);
        if (pump is { Source: null, Suction.Pressure: var suction })
        {
            double zero = suction.Measurand == Measurand.AbsolutePressure ? SourcePressure : 0;
            flooded = HeadOf(nominal.Within(suction, zero + Head.ToPressure(flooded, fluid.Density, gravity)) - zero);
        }

        SourceLevel = (pump.Source is null ? null : nominal.Of(pump.Source.Level)) ?? pump.Elevation + flooded;
        double pressureHead = HeadOf(DestinationPressure - SourcePressure);
        double? destination = pump.Destination is null ? null : nominal.Of(pump.Destination.Level);
        double? ofGauge = pump.Discharge is null || nominal.Of(pump.Discharge.Pressure) is null
            ? null
            : HeadOf(nominal.AbsoluteOf(pump.Discharge.Pressure) - SourcePressure) - flooded;
        designHead = Math.Max(0.1, points?.At(DesignFlow) ?? (destination - SourceLevel + pressureHead + pipeLosses) ?? ofGauge ?? 20 + pipeLosses);
        Curve = pump.Curve ?? new PumpCurve(new Curve(Enumerable.Range(0, 9).Select(i => (i * DesignFlow / 4, designHead * (1.25 - (i * i / 64.0))))));

        double spare = designHead - pipeLosses;
        unlistedResistance = pump.Destination is null ? Math.Max(0, 0.4 * spare) : 0;
        DestinationLevel = destination ?? SourceLevel + spare - unlistedResistance - pressureHead;
        NormalSpeed = pump switch
        {
            { Running: { Name: null, Constant: 0 } } => 0,
            { Speed.Name: null, RatedSpeed: { } rated } => pump.Speed.Constant / rated,
            _ => 1,
        };
    }

    public StationPump Pump { get; }

    public PumpCurve Curve { get; }

    public double DesignFlow { get; }

    public double NormalSpeed { get; }

    public double SourceLevel { get; }

    public double DestinationLevel { get; }

    /// <summary>Absolute.</summary>
    public double SourcePressure { get; }

    /// <summary>Absolute.</summary>
    public double DestinationPressure { get; }

    public double ElectricalPower(double shaftPower) => shaftPower / (Pump.MotorEfficiency ?? DefaultMotorEfficiency);

    public double NpshRequired(double flow, double speed) =>
        Pump.Curve?.NpshRequiredAt(flow, speed)?.Value ?? (2 * speed * speed) + Math.Pow(flow / DesignFlow, 2);

    /// <summary>The curve's head, less the drop in cavitation: 3 % at NPSH required, and steeply more below it.</summary>
    public double HeadAt(double flow, double speed, double npshAvailable)
    {
        double head = Curve.HeadAt(flow, speed).Value;
        double drop = Math.Min(1, 0.03 * Math.Exp(12 * (1 - (npshAvailable / Math.Max(1e-6, NpshRequired(flow, speed))))));
        return head > 0 ? head * (1 - drop) : head;
    }

    public double StrainerLoss(double flow, double blocked) => StrainerMetres * Throttling(flow, 1 - blocked);

    public double DischargeLoss(double flow, double valve) =>
        (ValvePartOfHead * designHead * Throttling(flow, valve)) + (unlistedResistance * Math.Pow(flow / DesignFlow, 2));

    public double ShaftPower(double flow, double speed, double density)
    {
        if (Curve.ShaftPowerAt(flow, speed) is { } stated)
        {
            return Math.Max(0, stated.Value * (density > 100 ? density / 998.2 : 1));
        }

        // Near shut-off an efficiency of zero says nothing of the power, which is then about half of that at the best point.
        double atBest = Power.Hydraulic(DesignFlow, designHead, density, gravity) / Math.Max(0.05, Curve.EfficiencyAt(DesignFlow)?.Value ?? BestEfficiency);
        return Curve.EfficiencyAt(flow, speed)?.Value is > 0.15 and var efficiency && Curve.HeadAt(flow, speed).Value is > 0 and var head
            ? Power.Hydraulic(flow, head, density, gravity) / efficiency
            : atBest * speed * speed * ((0.45 * speed) + (0.55 * flow / DesignFlow));
    }

    private double Throttling(double flow, double open) => Math.Pow(flow / DesignFlow, 2) * ((1 / Math.Max(1e-12, open * open)) - 1);
}
