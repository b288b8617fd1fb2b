using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Check;

/// <summary>What is valid in a station file and yet probably not meant.</summary>
internal static class Cautions
{
    // From about here a centrifugal pump falls measurably below its curve for water.
    private const double ViscousLimit = 20e-6;

    public static IEnumerable<string> Of(Station station, DesignPoint design, Frame frame)
    {
        foreach (Duty duty in design.Duties.Where(duty => duty.Pump is { Source: not null, Destination: not null }))
        {
            string pump = $"{duty.Pump.Name}{(duty.Case is null ? "" : $" ({duty.Case})")}";
            if (duty.Flow == 0)
            {
                yield return $"{pump} cannot overcome the static head, and delivers nothing. Check the levels and the curve.";
            }
            else if (duty.NpshAvailable < duty.NpshRequired)
            {
                yield return $"{pump} would cavitate at its design point.";
            }
            else if (duty.Flow < duty.Pump.MinimumFlow)
            {
                yield return $"{pump} would run under its 'minimum_flow'.";
            }
        }

        foreach (StationMeter meter in station.Meters)
        {
            if ((meter.Throat?.LimitsExceededAt(1) & ~(MeterLimits.LowReynolds | MeterLimits.HighReynolds)) is { } limits and not MeterLimits.None)
            {
                yield return $"{meter.Name} is {MeterLimitWords.Describe(meter.Throat!, limits)}. Its flow will always be uncertain; "
                    + "give it a calibrated 'discharge_coefficient'.";
            }
        }

        // A value that is doubtful at the design point will be so most of the time.
        bool isKnownPoint = station.Pumps.Count > 0 && station.Pumps.All(pump => pump is { Curve: not null, Source: not null, Destination: not null });
        IEnumerable<string> doubts = frame.Layout.Parts
            .Where(part => isKnownPoint || station.Meters.Any(meter => meter.Name == part.Name && station.SensorOf(meter.Differential)?.Range is not null))
            .SelectMany(part => part.Fields.Where(field => !field.Definition.IsAlternative).Select(field => frame[field]))
            .Where(value => value.Status is Status.Uncertain or Status.Bad)
            .Select(value => $"At {(isKnownPoint ? "the design point" : "a usual flow")}, {value.Reason}.");
        foreach (string doubt in doubts.Distinct())
        {
            yield return doubt;
        }

        if (!station.Fluid.IsGas && design.Fluid.KinematicViscosity > ViscousLimit && station.Pumps.Any(pump => pump.Curve is not null))
        {
            yield return "Pump curves are used as given. For a liquid this viscous, give the maker's corrected curve, not the one for water.";
        }
    }
}
