using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>Where a pump with a curve runs on paper. A value that would rest on something made up is null.</summary>
/// <param name="Case">"alone" or "together" for a pump that shares pipes.</param>
public sealed record Duty(StationPump Pump, string? Case, double Flow, double Head, double? PartOfBestFlow, double? NpshAvailable, double? NpshRequired);

/// <summary>A station with clean pipes, its pumps on their curves, and ordinary values for whatever it measures.</summary>
public sealed class DesignPoint
{
    public DesignPoint(Station station)
    {
        HydraulicPlant plant = new(station, losesHeadInCavitation: false);
        Together = plant.Settle(plant.Normal());
        Fluid = new Nominal(station).Fluid;
        List<Duty> duties = [];
        foreach (var (index, pump) in station.Pumps.Index().Where(each => HasDuty(station, each.Item) && Together.Pumps[each.Index].Speed >= 0.01))
        {
            bool shares = station.Pumps.Any(other => station.LeadOf(other) != station.LeadOf(pump) && other.Pipes.Intersect(pump.Pipes).Any());
            if (shares)
            {
                duties.Add(DutyOf(station, pump, "alone", plant.Alone(index)));
            }

            duties.Add(DutyOf(station, pump, shares ? "together" : null, Together.Pumps[index]));
        }

        Duties = duties;
        Measured?[] conditions =
        [
            station.Site.Atmosphere, station.Fluid.Temperature,
            .. duties.Select(duty => duty.Pump).SelectMany(ConditionsOf),
        ];
        Assumed = [.. conditions.Select(station.SensorOf).OfType<Sensor>().Distinct().Select(sensor => (sensor, Together.Sensors[sensor.Index]))];
    }

    /// <summary>With every pump running.</summary>
    public PlantState Together { get; }

    public Fluid Fluid { get; }

    public IReadOnlyList<Duty> Duties { get; }

    /// <summary>The sensors whose values decide the duty points, and what each was taken to read.</summary>
    public IReadOnlyList<(Sensor Sensor, double Value)> Assumed { get; }

    // With its lift unknown, only a maker's curve has a best point to show, and only a pump in a plain system is likely to run near it.
    private static bool HasDuty(Station station, StationPump pump)
    {
        if (pump.Curve is null || pump.FeedsNetwork || station.SetOf(pump)?.Holds is not null)
        {
            return false;
        }

        bool isLiftKnown = pump is { Source: not null, Destination: not null };
        return isLiftKnown || pump is { IsCurveFromNameplate: false, Source: null or { Well: null }, Destination: null or { Tank: null } };
    }

    private static IEnumerable<Measured?> ConditionsOf(StationPump pump) =>
        [pump.Source?.Level, pump.Source?.Pressure, pump.Destination?.Level, pump.Destination?.Pressure, pump.Speed];

    private static Duty DutyOf(Station station, StationPump pump, string? which, PumpState state) => new(
        pump,
        which,
        state.Flow,
        state.Head,
        state.Flow / (state.Speed * pump.Curve!.BestEfficiencyFlow?.Value),
        pump.Source is not null && station.Fluid.HasVapourPressure ? state.NpshAvailable : null,
        pump.Curve.NpshRequired is null ? null : state.NpshRequired);
}
