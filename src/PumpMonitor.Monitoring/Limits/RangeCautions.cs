using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Limits;

/// <summary>Finds the alarms whose limits a sensor's range cannot reach. Each finding is whole sentences with the remedy.</summary>
public static class RangeCautions
{
    // As a part of the span. A transmitter that is pinned at an end may never read quite that far.
    private const double EndOfRange = 0.001;

    public static IEnumerable<string> OfOwnLimits(StationMonitor monitor)
    {
        foreach (AlarmWatch alarm in monitor.Plan.Engine.Alarms)
        {
            if (alarm.Condition is not LimitCondition { Limit: var limit }
                || SensorBehind(monitor.Plan.Model.Station, alarm.Rule.Part, limit.Value) is not { Range: { } range } sensor)
            {
                continue;
            }

            double margin = Math.Max(EndOfRange * range.Span, sensor.Accuracy?.Fixed ?? 0);
            if (limit.High is { } high && (high.Limit >= range.Max - margin || high.Limit < range.Min - margin))
            {
                yield return Describe(alarm.Rule, high, sensor, range);
            }

            if (limit.Low is { } low && (low.Limit <= range.Min + margin || low.Limit > range.Max + margin))
            {
                yield return Describe(alarm.Rule, low, sensor, range);
            }
        }
    }

    /// <summary>Null when the sensor behind the pump's NPSH available can show cavitation at this duty.</summary>
    /// <param name="flow">In m³/s.</param>
    /// <param name="required">NPSH required at that flow, in metres.</param>
    /// <param name="sensorValues">What each of the station's sensors reads at that duty.</param>
    public static string? OfCavitation(
        StationMonitor monitor, StationPump pump, double flow, double required, Fluid fluid, IReadOnlyList<double> sensorValues)
    {
        Station station = monitor.Plan.Model.Station;
        double ValueOf(Measured measured) => station.SensorOf(measured) is { } sensor ? sensorValues[sensor.Index] : measured.Constant;
        double AtmosphereBehind(Measured pressure) => pressure.Measurand == Measurand.GaugePressure ? ValueOf(station.Site.Atmosphere) : 0;

        if (LowestWatched(monitor, pump, required) is not var (id, npsh))
        {
            return null;
        }

        if (pump.Source is { IsSaturated: true, Pressure: var boilsAt })
        {
            fluid = new Fluid(fluid.Density, fluid.DynamicViscosity, new AbsolutePressure(AtmosphereBehind(boilsAt) + ValueOf(boilsAt)));
        }

        double gravity = station.Site.Gravity;
        if (pump.Suction is { } gauge)
        {
            double atZero = Npsh.AvailableAtGauge(
                new AbsolutePressure(AtmosphereBehind(gauge.Pressure)), Bore.Velocity(flow, gauge.Diameter), gauge.Height - pump.Elevation, fluid, gravity);
            double pressure = (npsh - atZero) * fluid.Density * gravity;
            bool isPossible = pressure > -AtmosphereBehind(gauge.Pressure);
            return isPossible && station.SensorOf(gauge.Pressure) is { Range: { } range } sensor && range.Min >= pressure
                ? $"{Describe(id, pressure, sensor, range)} Fit a gauge that reads lower."
                : null;
        }

        if (pump.Source is not { } source || station.SensorOf(source.Level) is not { Range: { } levels } levelSensor)
        {
            return null;
        }

        double loss = source.Pipes.Sum(pipe => pipe.Pipe.AtFlow(flow, fluid, gravity).HeadLoss);
        AbsolutePressure onSurface = new(AtmosphereBehind(source.Pressure) + ValueOf(source.Pressure));
        double level = pump.Elevation + npsh - Npsh.AvailableFromSurface(onSurface, 0, loss, fluid, gravity);
        return levels.Min >= level && CanFallTo(level, pump, source, levels)
            ? $"{Describe(id, level, levelSensor, levels)} If the level can fall that far, the sensor must reach it."
            : null;
    }

    // A source that feeds its pump from above is empty before its level is under the pump. One that it lifts from is no deeper than the pipes are long.
    private static bool CanFallTo(double level, StationPump pump, Surface source, SensorRange levels)
    {
        double deepestLift = levels.Min < pump.Elevation ? source.Pipes.Sum(pipe => pipe.Pipe.Length) : 0;
        return level > pump.Elevation - deepestLift;
    }

    /// <summary>Of the pump's two cavitation alarms, the watched one with the lower limit, and the NPSH available at which it raises.</summary>
    private static (string Id, double Npsh)? LowestWatched(StationMonitor monitor, StationPump pump, double required)
    {
        string? IdOf(BuiltInAlarm kind) => monitor.Alarms.States.FirstOrDefault(alarm => alarm.Part == pump.Name && alarm.Definition == kind)?.Id;

        if (IdOf(CavitationAlarms.Cavitation) is { } cavitation)
        {
            return (cavitation, required);
        }

        NpshLimit limit = CavitationAlarms.RiskLimitOf(monitor.Plan.Model.Station.Settings<AlarmSettings>(), pump.Name);
        return IdOf(CavitationAlarms.Risk) is { } risk ? (risk, limit.For(required)) : null;
    }

    /// <summary>The sensor whose reading this value is: the part itself, or the one that a pump or a pipe names for its flow.</summary>
    private static Sensor? SensorBehind(Station station, string part, ValueDefinition value)
    {
        Measured? flow = station.Pumps.FirstOrDefault(pump => pump.Name == part)?.Flow ?? station.Pipes.FirstOrDefault(pipe => pipe.Name == part)?.Flow;
        Sensor? sensor = station.Sensors.FirstOrDefault(candidate => candidate.Name == part) ?? station.SensorOf(flow);
        return sensor is not null && MeasuredValues.Of(sensor.Measurand) == value ? sensor : null;
    }

    private static string Describe(AlarmRule rule, Bound bound, Sensor sensor, SensorRange range)
    {
        var unit = bound.Unit ?? sensor.Unit;
        return $"'{rule.Id}' has a limit of {unit.Format(bound.Limit)}, but '{sensor.Name}' reads only from {unit.FromSi(range.Min):G6} to "
            + $"{unit.Format(range.Max)}. Put the limit well inside that range, or fit a sensor with a wider one.";
    }

    private static string Describe(string id, double raisesAt, Sensor sensor, SensorRange range) =>
        $"'{id}' raises at about {sensor.Unit.FromSi(raisesAt):0.##} {sensor.Unit}, but '{sensor.Name}' reads only down to {sensor.Unit.Format(range.Min)}.";
}
