using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Installations;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>A pump with all that a simulation needs. What its station file leaves out is made up, so that it runs near its best point.</summary>
internal sealed class PlantPump
{
    private const double BestEfficiency = 0.75;
    private const double DefaultHead = 20;

    // The shut-off head of a made-up curve, over its design head.
    private const double Rise = 1.25;

    // Losses at the design flow for each unit of (1/open² − 1).
    private const double ValvePartOfHead = 0.05;
    private const double StrainerMetres = 0.3;

    // Of the head that a pump with no destination has to spare, this part goes to friction and the rest to lift.
    // One that primes itself is taken to circulate a pool, a little below it.
    private const double FrictionShare = 0.4;
    private const double PoolFrictionShare = 0.9;
    private const double PoolLevel = -1.5;

    // Where the supply or the lift is made up, a pump reaches its cut-out at this part of its shut-off head,
    // and the pressure that it holds at this part of its design head.
    private const double HeadReserve = 0.9;

    private readonly Station station;
    private readonly Nominal nominal;
    private readonly double gravity;
    private readonly double unlistedResistance;
    private readonly double? powerOfPlate;

    public PlantPump(Station station, StationPump pump, int index, Nominal nominal)
    {
        this.station = station;
        this.nominal = nominal;
        gravity = station.Site.Gravity;
        Pump = pump;
        Index = index;
        double? holds = station.SetOf(pump)?.Holds is > 0 and var held ? held : null;
        Destination = holds is null ? pump.Destination : null;
        FillsVessel = holds is not null || Destination?.Tank is not null;
        VesselGauge = holds is null ? Destination?.Tank?.Pressure : pump.Discharge?.Pressure;

        Curve? points = pump.Curve?.Head;
        DesignFlow = points is null ? nominal.FlowOf(pump) : BestFlowOf(pump);
        double? statedHead = points?.At(DesignFlow) ?? pump.Nameplate?.Head ?? pump.Nameplate?.ShutOffHead / Rise;
        DestinationPressure = holds + nominal.Atmosphere ?? nominal.AbsoluteOf(Destination?.Pressure);
        bool isFedByMain = holds is not null && pump.Source is null;
        SourcePressure = isFedByMain ? SupplyPressure(holds!.Value, statedHead) : nominal.AbsoluteOf(pump.Source?.Pressure);
        double flooded = isFedByMain ? 0 : MadeUpSuctionHead();
        SourceLevel = (pump.Source is null ? null : nominal.Of(pump.Source.Level)) ?? pump.Elevation + flooded;

        double pipeLosses = LossIn((pump.Source?.Pipes ?? []).Concat(Destination?.Pipes ?? []));
        double pressureHead = HeadOf(DestinationPressure - SourcePressure);
        double? destination = holds is null ? LevelOf(Destination) : pump.Discharge?.Height ?? pump.Elevation;
        double upToCutOut = Destination?.Tank is { } tank ? HeadOf(SwitchPressures.Of(station, tank).CutOut + nominal.Atmosphere - DestinationPressure) : 0;
        double? ofSystem = destination - SourceLevel + pressureHead + pipeLosses + upToCutOut;
        double? ofGauge = pump.Discharge is null || nominal.Of(pump.Discharge.Pressure) is null
            ? null
            : HeadOf(nominal.AbsoluteOf(pump.Discharge.Pressure) - SourcePressure) - flooded;
        DesignHead = Math.Max(0.1, statedHead ?? ofSystem ?? ofGauge ?? DefaultHead + pipeLosses);
        Curve = pump.Curve ?? new PumpCurve(new Curve(Enumerable.Range(0, 9).Select(i => (i * DesignFlow / 4, DesignHead * (Rise - (i * i / 64.0))))));

        double spare = DesignHead - pipeLosses;
        if (Destination?.Tank is not null && pump is { Source: null, Suction: null, Destination.Level.Name: null })
        {
            // How deep its well is, nobody has said.
            destination = null;
            spare = Math.Min(spare, (HeadReserve * Curve.HeadAt(0).Value) - upToCutOut);
        }

        double frictionShare = pump.PrimingTime > TimeSpan.Zero ? PoolFrictionShare : FrictionShare;
        unlistedResistance = Destination is null && !FillsVessel ? Math.Max(0, frictionShare * spare) : 0;
        DestinationLevel = destination ?? SourceLevel + spare - unlistedResistance - pressureHead;
        NormalSpeed = pump switch
        {
            { Running: { Name: null, Constant: 0 } } => 0,
            { Speed.Name: null, RatedSpeed: { } rated } => pump.Speed.Constant / rated,
            _ => 1,
        };
        powerOfPlate = pump.Curve?.Efficiency is null ? PlantMotor.DesignLoad * PlantMotor.RatedPowerOf(pump) : null;
        Motor = new PlantMotor(station, pump, ShaftPower(DesignFlow, 1, nominal.Fluid.Density));
    }

    /// <summary>Its position among the station's pumps.</summary>
    public int Index { get; }

    public PlantMotor Motor { get; }

    /// <summary>Null also in a set that holds a pressure, since the demand then decides the flow.</summary>
    public Surface? Destination { get; }

    /// <summary>Whether it delivers to a pressure tank, or to the main of a set that holds a pressure.</summary>
    public bool FillsVessel { get; }

    /// <summary>The sensor of that tank or main. It is beyond the check valve.</summary>
    public Measured? VesselGauge { get; }

    public double DesignHead { get; }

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
        (ValvePartOfHead * DesignHead * Throttling(flow, valve)) + (unlistedResistance * Math.Pow(flow / DesignFlow, 2));

    public double ShaftPower(double flow, double speed, double density)
    {
        if (Curve.ShaftPowerAt(flow, speed) is { } stated)
        {
            return Math.Max(0, stated.Value * (density > 100 ? density / 998.2 : 1));
        }

        // Near shut-off an efficiency of zero says nothing of the power, which is then about half of that at the best point.
        double atBest = Power.Hydraulic(DesignFlow, DesignHead, density, gravity) / Math.Max(0.05, Curve.EfficiencyAt(DesignFlow)?.Value ?? BestEfficiency);
        atBest = Math.Max(atBest, powerOfPlate ?? 0);
        return Curve.EfficiencyAt(flow, speed)?.Value is > 0.15 and var efficiency && Curve.HeadAt(flow, speed).Value is > 0 and var head
            ? Power.Hydraulic(flow, head, density, gravity) / efficiency
            : atBest * speed * speed * speed * PartOfBestPower(flow / speed / DesignFlow);
    }

    // A small pump, known by its nameplate, is built so that its power levels off and cannot overload its motor.
    private double PartOfBestPower(double partOfFlow)
    {
        if (Pump.Nameplate is null)
        {
            return 0.45 + (0.55 * partOfFlow);
        }

        double part = Math.Min(partOfFlow, 1.6);
        return 0.45 + (0.8 * part) - (0.25 * part * part);
    }

    private static double BestFlowOf(StationPump pump)
    {
        Curve points = pump.Curve!.Head;
        return pump.Curve.BestEfficiencyFlow?.Value ?? pump.Nameplate?.Flow ?? double.Lerp(points.FirstX, points.LastX, 0.6);
    }

    /// <summary>How far the water stands above a pump whose file does not say: enough that it does not cavitate, and within its gauge's range.</summary>
    private double MadeUpSuctionHead()
    {
        Fluid fluid = Pump.Source is { IsSaturated: true } ? PlantNpsh.BoilingAt(SourcePressure, nominal.Fluid) : nominal.Fluid;
        double safeHead = (1.3 * NpshRequired(DesignFlow, 1)) + 2 + LossIn(Pump.Source?.Pipes ?? []) - PlantNpsh.AtSurface(SourcePressure, fluid, gravity);
        double head = station.Fluid.IsGas ? 0 : Math.Max(Pump.PrimingTime > TimeSpan.Zero ? PoolLevel : 1, safeHead);
        return Pump.Source is null ? HeadOf(WithinSuctionGauge(Head.ToPressure(head, fluid.Density, gravity))) : head;
    }

    /// <summary>The absolute pressure of the main that feeds a booster set.</summary>
    private double SupplyPressure(double holds, double? statedHead)
    {
        double boost = statedHead is { } head ? Head.ToPressure(HeadReserve * head, nominal.Fluid.Density, gravity) : HeadReserve * holds;
        return nominal.Atmosphere + WithinSuctionGauge(Math.Max(0, holds - boost));
    }

    private double WithinSuctionGauge(double gaugePascals)
    {
        if (Pump.Suction?.Pressure is not { } suction)
        {
            return gaugePascals;
        }

        double zero = suction.Measurand == Measurand.AbsolutePressure ? nominal.Atmosphere : 0;
        return nominal.Within(suction, zero + gaugePascals) - zero;
    }

    private double? LevelOf(Surface? surface) => surface is null ? null : nominal.Of(surface.Level);

    private double LossIn(IEnumerable<StationPipe> pipes) => new SystemCurve(0, pipes.Select(pipe => pipe.Pipe)).HeadAt(DesignFlow, nominal.Fluid, gravity);

    private double HeadOf(double pascals) => Head.OfPressure(pascals, nominal.Fluid.Density, gravity);

    private double Throttling(double flow, double open) => Math.Pow(flow / DesignFlow, 2) * ((1 / Math.Max(1e-12, open * open)) - 1);
}
