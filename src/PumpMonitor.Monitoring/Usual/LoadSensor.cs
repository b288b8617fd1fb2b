using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>What tells how hard a pump's motor works: its power, or else its current.</summary>
/// <param name="Rated">The nameplate's figure for it; NaN when there is none.</param>
internal sealed record LoadSensor(Signal Signal, bool IsCurrent, double Rated)
{
    // Of a small motor, for a nameplate that gives only what the shaft can bear.
    private const double MotorEfficiency = 0.8;

    public ValueDefinition Definition => IsCurrent ? MeasuredValues.Current : MeasuredValues.Power;

    /// <returns>Null for a pump with neither.</returns>
    public static LoadSensor? Of(StationModelBuilder model, PumpModel pump)
    {
        StationPump settings = pump.Settings;
        Nameplate? plate = settings.Nameplate;
        if (settings.ElectricalPower?.Name is not null && (settings.Current is null || model.Station.SharingPowerWith(settings).Count == 1))
        {
            return new(pump.State.ElectricalPower!.Value, IsCurrent: false, plate?.ElectricalPower ?? plate?.ShaftPower / MotorEfficiency ?? double.NaN);
        }

        if ((settings.ShaftPower ?? settings.Torque)?.Name is not null && pump.State.ShaftPower is { } shaft)
        {
            return new(shaft, IsCurrent: false, plate?.ShaftPower ?? double.NaN);
        }

        return pump.State.Current is { } current ? new(current, IsCurrent: true, plate?.Current ?? double.NaN) : null;
    }

    /// <summary>A load at a relative speed, over the load at full speed. A drive's current follows no such law, so it is taken as it is.</summary>
    public double FactorAt(double speed) => IsCurrent ? 1 : speed * speed * speed;

    public string Format(double load, DisplayUnits units) => units.Format(load, Definition.ValueUnit);
}
