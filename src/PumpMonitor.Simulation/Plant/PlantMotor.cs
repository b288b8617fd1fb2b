using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>The induction motor of a simulated pump. What its nameplate leaves out is made up to suit the pump and the sensor.</summary>
internal sealed class PlantMotor
{
    /// <summary>The part of its motor's rating that a pump takes at its design point.</summary>
    public const double DesignLoad = 0.85;

    private const double DefaultEfficiency = 0.92;

    // The part of its rated current that a small motor draws with no load, to magnetise itself.
    private const double Magnetising = 0.4;

    // For three phases at 400 V, and a power factor of 0.85.
    private const double WattsPerAmpere = 590;

    private const double RatedPartOfRange = 0.6;

    private readonly double efficiency;
    private readonly double ratedPower;
    private readonly double ratedCurrent;

    /// <param name="designPower">What the pump takes at its design point.</param>
    public PlantMotor(Station station, StationPump pump, double designPower)
    {
        efficiency = EfficiencyOf(pump);
        ratedPower = RatedPowerOf(pump) ?? Math.Max(1, designPower / DesignLoad);
        double? ofSensor = RatedPartOfRange * station.SensorOf(pump.Current)?.Range?.Max / station.Pumps.Count(other => other.Current == pump.Current);
        ratedCurrent = pump.Nameplate?.Current ?? ofSensor ?? ratedPower / efficiency / WattsPerAmpere;
    }

    /// <summary>At the shaft. Null when the nameplate gives no power.</summary>
    public static double? RatedPowerOf(StationPump pump) => pump.Nameplate?.ShaftPower ?? pump.Nameplate?.ElectricalPower * EfficiencyOf(pump);

    public double ElectricalPower(PumpState state) => state.ShaftPower / efficiency;

    /// <summary>The magnetising part, and at right angles to it a part in proportion to the torque.</summary>
    public double Current(PumpState state)
    {
        if (state.Speed <= 0)
        {
            return 0;
        }

        double torque = state.ShaftPower / state.Speed / ratedPower;
        return ratedCurrent * double.Hypot(Magnetising, Math.Sqrt(1 - (Magnetising * Magnetising)) * torque);
    }

    private static double EfficiencyOf(StationPump pump) =>
        pump.MotorEfficiency ?? Math.Min(DefaultEfficiency, pump.Nameplate?.ShaftPower / pump.Nameplate?.ElectricalPower ?? DefaultEfficiency);
}
