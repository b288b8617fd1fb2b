using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Engine.Physics;

/// <summary>A meter's flow from its differential.</summary>
/// <param name="Failed">1 when every input is usable and yet there is no flow; <paramref name="Flow"/> then has the reason.</param>
internal sealed record MeterSignals(Signal Flow, Signal Failed)
{
    public static MeterSignals Add(StationModel model, StationMeter meter)
    {
        bool isGas = model.Station.Fluid.IsGas;
        Signal pressure = !isGas ? model.Graph.Constant(0) : meter.Pressure is null ? model.Atmosphere : model.Absolute(meter.Pressure);
        FluidSignals fluid = meter.Pressure is null ? model.Fluid : FluidSignals.Add(model, pressure);

        Signal error = model.AddError(meter.Name, isRated: meter.Accuracy is not null || meter.Throat is not (null or CalibratedMeter));
        Signal[] results =
            model.Graph.Derive([model.Of(meter.Differential), fluid.Density, fluid.Viscosity, pressure, error], 5, new Formula(meter, isGas).Calculate);
        model.Name(meter.Name, results[0]);
        model.Publish(meter.Name, Keys.Flow, results[0]);
        model.Publish(meter.Name, Keys.Velocity, results[1]);
        model.Publish(meter.Name, Keys.Reynolds, results[2]);
        model.Publish(meter.Name, meter.Pitot is null ? Keys.DischargeCoefficient : Keys.PointVelocity, results[3]);
        model.Publish(meter.Name, Keys.Volume, new Integral(results[0]));
        return new MeterSignals(results[0], model.Graph.Discrete(results[4]));
    }

    private sealed class Formula(StationMeter meter, bool isGas)
    {
        private readonly string negative = $"{meter.Name}: the differential is negative: the impulse lines are swapped or hold air, or the flow runs backwards";
        private readonly string transitional = $"{meter.Name}: the flow may be laminar or turbulent, so the profile factor is rough";
        private readonly Dictionary<MeterLimits, string> limitReasons = [];
        private readonly Dictionary<string, string> failureReasons = [];

        public void Calculate(ReadOnlySpan<Reading> x, Span<Reading> results)
        {
            double differential = x[0].Value, error = x[4].Value;
            bool isStill = Math.Abs(differential) <= meter.Cutoff;
            Result<Measurement> found = Measure(isStill ? meter.Cutoff : differential, new Fluid(x[1].Value, x[2].Value), x[3].Value);
            if (!found.HasValue)
            {
                results.Fill(Reading.Bad(differential < 0 ? negative : Named(found.Reason)));
                results[4] = 1;
                return;
            }

            // Within the cutoff the flow is given as zero, and could be anything up to the flow at the cutoff.
            var (flow, reynolds, extra, accuracy, doubt) = found.Value;
            double factor = isStill ? error : 1 + (error * (meter.Accuracy ?? accuracy));
            (results[0], results[1], results[2], results[3]) =
                (factor * flow, factor * Bore.Velocity(flow, meter.PipeDiameter), factor * reynolds, factor * extra);
            foreach (ref Reading result in results[..4])
            {
                result = result.UncertainIf(!isStill && doubt is not null, doubt!, QualityReasons.Extrapolated);
            }

            results[3] = isStill && meter.Pitot is null ? Reading.Idle("no flow") : results[3];
            results[4] = 0;
        }

        private Result<Measurement> Measure(double differential, Fluid fluid, double pressure)
        {
            GasLine? gas = isGas ? new GasLine(new AbsolutePressure(pressure)) : null;
            if (meter.Pitot is { } pitot)
            {
                Result<PitotFlow> probe = pitot.AtDifferential(differential, fluid, gas);
                return !probe.HasValue ? Result.None<Measurement>(probe.Reason) : new Measurement(
                    probe.Value.Flow, probe.Value.Reynolds, probe.Value.PointVelocity, 0, probe.Value.IsAmbiguous ? transitional : null);
            }

            Result<MeterFlow> throat = meter.Throat!.AtDifferential(differential, fluid, gas);
            return !throat.HasValue ? Result.None<Measurement>(throat.Reason) : new Measurement(
                throat.Value.Flow, throat.Value.Reynolds, throat.Value.DischargeCoefficient,
                throat.Value.RelativeUncertainty ?? 0, Describe(throat.Value.LimitsExceeded));
        }

        private string Named(string reason) =>
            failureReasons.TryGetValue(reason, out string? named) ? named : failureReasons[reason] = $"{meter.Name}: {reason}";

        private string? Describe(MeterLimits limits) =>
            limits == MeterLimits.None ? null
            : limitReasons.TryGetValue(limits, out string? reason) ? reason
            : limitReasons[limits] = $"{meter.Name}: {MeterLimitWords.Describe(meter.Throat!, limits)}";
    }

    /// <param name="Extra">A Pitot tube's point velocity, or another meter's discharge coefficient.</param>
    private readonly record struct Measurement(double Flow, double Reynolds, double Extra, double StandardAccuracy, string? Doubt);
}
