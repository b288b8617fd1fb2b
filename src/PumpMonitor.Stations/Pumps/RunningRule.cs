using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Pumps;

/// <summary>How a station knows that a pump runs. Head and flow never decide it: a pump that has lost its prime would look stopped.</summary>
/// <param name="Evidence">A contact, a speed or a power; a constant when nothing tells.</param>
/// <param name="Threshold">The pump runs while the size of the evidence is above this, in SI units.</param>
public sealed record RunningRule(Measured Evidence, double Threshold)
{
    public const double PartOfFullSpeed = 0.05;

    private const double PartOfFullPower = 0.02;
    private const double WattsWithNoScale = 50;

    public static RunningRule Of(Station station, StationPump pump)
    {
        if (pump.Running is { } contact)
        {
            return new RunningRule(contact, 0.5);
        }

        if (station.SensorOf(pump.Speed) is { } speed)
        {
            double full = pump.RatedSpeed ?? speed.Range?.Max ?? (speed.Measurand == Measurand.Frequency ? 50 : 1500 / 60.0);
            return new RunningRule(pump.Speed!, PartOfFullSpeed * full);
        }

        return ByPower(station, pump) ?? new RunningRule(Measured.Fixed(Measurand.Contact, 1), 0.5);
    }

    /// <summary>Null without a power sensor of the pump's own.</summary>
    public static RunningRule? ByPower(Station station, StationPump pump)
    {
        foreach (Measured? power in (Measured?[])[station.SharingPowerWith(pump).Count == 1 ? pump.ElectricalPower : null, pump.ShaftPower])
        {
            if (station.SensorOf(power) is { } sensor)
            {
                double density = station.Fluid.Ordinary.Density;
                double? full = pump.Curve?.Head.Points.Max(point => Power.Hydraulic(point.X, point.Y, density)) ?? sensor.Range?.Max;
                return new RunningRule(power!, Math.Max(PartOfFullPower * full ?? WattsWithNoScale, sensor.Accuracy?.Fixed ?? 0));
            }
        }

        return null;
    }

    // A drive in reverse reports a negative speed, and its pump is turning. A negative power is a meter's offset.
    public bool Holds(double evidence) => (Evidence.Measurand == Measurand.Power ? evidence : Math.Abs(evidence)) > Threshold;
}
