using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Physics;

/// <summary>Turns readings that cannot be true into bad ones, and puts the sensor's name before every reason.</summary>
internal sealed class ReadingScreen
{
    private const double AllowedBeyondRange = 0.1;

    // The highest pressure that weather has ever brought to sea level.
    private const double HighestAtmosphere = 108_500;

    private readonly Station station;
    private readonly Sensor? barometer;
    private readonly (double Min, double Max, string Reason)[][] bounds;
    private readonly (string? Bare, string Named)[] lastReasons;

    public ReadingScreen(Station station)
    {
        this.station = station;
        barometer = station.SensorOf(station.Site.Atmosphere);
        bounds = [.. station.Sensors.Select(sensor => BoundsOf(sensor).ToArray())];
        lastReasons = new (string?, string)[station.Sensors.Count];
    }

    public void Apply(ReadOnlySpan<Reading> raw, Span<Reading> screened)
    {
        double atmosphere = barometer is null ? station.Site.Atmosphere.Constant
            : Screen(barometer, raw[barometer.Index], HighestAtmosphere) is { IsUsable: true } measured ? measured.Value
            : HighestAtmosphere;
        for (int i = 0; i < station.Sensors.Count; i++)
        {
            screened[i] = Named(i, Screen(station.Sensors[i], raw[i], atmosphere));
        }
    }

    private Reading Screen(Sensor sensor, Reading reading, double atmosphere)
    {
        if (!reading.IsUsable)
        {
            return reading;
        }

        if (sensor.Measurand == Measurand.GaugePressure && reading.Value < -atmosphere)
        {
            return Reading.Bad("below vacuum");
        }

        foreach (var (min, max, reason) in bounds[sensor.Index])
        {
            if (!(reading.Value >= min && reading.Value <= max))
            {
                return Reading.Bad(reason);
            }
        }

        return Math.Abs(reading.Value) < 1e-30 ? reading with { Value = 0 } : reading;
    }

    // The same reason usually comes again, and a sample must not allocate.
    private Reading Named(int sensor, Reading reading)
    {
        if (reading.Reason is not null && reading.Reason != lastReasons[sensor].Bare)
        {
            lastReasons[sensor] = (reading.Reason, $"{station.Sensors[sensor].Name}: {reading.Reason}");
        }

        return reading.Reason is null ? reading : reading with { Reason = lastReasons[sensor].Named };
    }

    private IEnumerable<(double Min, double Max, string Reason)> BoundsOf(Sensor sensor)
    {
        yield return (-InputLimits.Magnitude, InputLimits.Magnitude, "too large to be real");
        if (sensor.Measurand is Measurand.AbsolutePressure or Measurand.Temperature)
        {
            yield return sensor.Measurand == Measurand.Temperature
                ? (-273.15, double.PositiveInfinity, "below absolute zero")
                : (0, double.PositiveInfinity, "below vacuum");
        }

        if (sensor.Range is { } range)
        {
            double allowed = AllowedBeyondRange * range.Span * (1 + 1e-9);
            yield return (range.Min - allowed, range.Max + allowed,
                $"far outside its range of {sensor.Unit.FromSi(range.Min):G6} to {sensor.Unit.Format(range.Max)}");
        }

        if (sensor == barometer)
        {
            yield return (StationSite.PossibleAtmosphere.Min, StationSite.PossibleAtmosphere.Max, "not a possible atmosphere; check its unit");
        }

        if (sensor == station.SensorOf(station.Fluid.Temperature))
        {
            SensorRange known = station.Fluid.Known;
            yield return (station.Fluid.Usable.Min, station.Fluid.Usable.Max,
                $"outside the {known.Min:G6} to {known.Max:G6} °C in which the fluid is known");
        }
    }
}
