using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>How a station knows that a pump runs. Head and flow never decide it: a pump that has lost its prime would look stopped.</summary>
/// <param name="Evidence">A contact, a speed, a power or a current; a constant when nothing tells.</param>
/// <param name="Threshold">The pump runs while the size of the evidence is above this, in SI units.</param>
public sealed record RunningRule(Measured Evidence, double Threshold)
{
    public const double PartOfFullSpeed = 0.05;
    private const double PartOfFullPower = 0.02;
    private const double WattsWithNoScale = 50;

    // Even an unloaded motor draws over a quarter of its rated current, which magnetises it.
    private const double PartOfRatedCurrent = 0.18;
    private const double PartOfCurrentRange = 0.015;
    private const double MinAmperes = 0.15;

    /// <summary>The rule that decides while its sensor works.</summary>
    public static RunningRule Of(Station station, StationPump pump) =>
        AllOf(station, pump) is [var first, ..] ? first : new RunningRule(Measured.Fixed(Measurand.Contact, 1), 0.5);

    /// <summary>Every witness of whether the pump runs, the most trusted first.</summary>
    public static IReadOnlyList<RunningRule> AllOf(Station station, StationPump pump)
    {
        RunningRule? byContact = pump.Running is { } contact ? new RunningRule(contact, 0.5) : null;
        RunningRule? bySpeed = FullSpeedOf(station, pump) is { } full ? new RunningRule(pump.Speed!, PartOfFullSpeed * full) : null;
        RunningRule? byPower = ByPower(station, pump);
        RunningRule? byCurrent = ByCurrent(station, pump);
        RunningRule? stated = pump.RunningAbove?.Unit.Dimension switch
        {
            Dimension.Power => byPower,
            Dimension.Current => byCurrent,
            _ => byContact,
        };
        return [.. new[] { stated, bySpeed, byPower, byCurrent }.OfType<RunningRule>().Distinct()];
    }

    /// <summary>The rated speed, or a guess at it from the sensor. Null without a speed sensor.</summary>
    public static double? FullSpeedOf(Station station, StationPump pump) => station.SensorOf(pump.Speed) is { } speed
        ? pump.RatedSpeed ?? speed.Range?.Max ?? (speed.Measurand == Measurand.Frequency ? 50 : 1500 / 60.0)
        : null;

    /// <summary>Null without a power sensor of the pump's own.</summary>
    public static RunningRule? ByPower(Station station, StationPump pump)
    {
        if (pump is { RunningAbove: { Unit.Dimension: Dimension.Power } stated, ElectricalPower: { } electrical })
        {
            return new RunningRule(electrical, stated.Si);
        }

        foreach (Measured? power in (Measured?[])[station.SharingPowerWith(pump).Count == 1 ? pump.ElectricalPower : null, pump.ShaftPower])
        {
            if (station.SensorOf(power) is { } sensor)
            {
                double density = station.Fluid.Ordinary.Density;
                double? ofCurve = pump.Curve?.Head.Points.Max(point => Power.Hydraulic(point.X, point.Y, density));
                double? full = pump.Nameplate?.ElectricalPower ?? ofCurve ?? sensor.Range?.Max;
                return new RunningRule(power!, Math.Max(PartOfFullPower * full ?? WattsWithNoScale, sensor.Accuracy?.Fixed ?? 0));
            }
        }

        return null;
    }

    /// <summary>Null without a current sensor of the pump's own.</summary>
    public static RunningRule? ByCurrent(Station station, StationPump pump)
    {
        if (pump is { RunningAbove: { Unit.Dimension: Dimension.Current } stated, Current: { } current })
        {
            return new RunningRule(current, stated.Si);
        }

        if (station.SensorOf(pump.Current) is not { } sensor || station.Pumps.Count(other => other.Current == pump.Current) > 1)
        {
            return null;
        }

        double ofSensor = Math.Max(PartOfCurrentRange * sensor.Range?.Max ?? 0, 2 * sensor.Accuracy?.Fixed ?? 0);
        return new RunningRule(pump.Current!, PartOfRatedCurrent * pump.Nameplate?.Current ?? Math.Max(MinAmperes, ofSensor));
    }

    // A drive in reverse reports a negative speed, and its pump is turning. A negative power or current is a meter's offset.
    public bool Holds(double evidence) => (Evidence.Measurand is Measurand.Power or Measurand.Current ? evidence : Math.Abs(evidence)) > Threshold;
}
