using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Monitoring.Meters;

/// <summary>A meter's flow from its differential. It keeps the reasons that it has given, since a sample must not allocate.</summary>
internal sealed class MeterFormula(StationMeter meter, bool isGas)
{
    // The positions of its outputs.
    public const int Flow = 0;
    public const int Velocity = 1;
    public const int Reynolds = 2;
    public const int CoefficientOrPointVelocity = 3;
    public const int InputsAreUsable = 4;
    public const int OutputCount = 5;

    private readonly string negative = $"{meter.Name}: the differential is negative: the impulse lines are swapped or hold air, or the flow runs backwards";
    private readonly string transitional = $"{meter.Name}: the flow may be laminar or turbulent, so the profile factor is rough";
    private readonly Dictionary<MeterLimits, string> limitReasons = [];
    private readonly Dictionary<string, string> failureReasons = [];

    public void Calculate(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        double differential = input.NextValue();
        Fluid fluid = new(density: input.NextValue(), dynamicViscosity: input.NextValue());
        double linePressure = input.NextValue();
        double error = input.NextValue();

        Span<Reading> values = outputs[..InputsAreUsable];
        outputs[InputsAreUsable] = 1;
        bool isWithinCutoff = Math.Abs(differential) <= meter.Cutoff;
        Result<Measurement> found = Measure(isWithinCutoff ? meter.Cutoff : differential, fluid, linePressure);
        if (!found.HasValue)
        {
            values.Fill(Reading.Bad(differential < 0 ? negative : WithMeterName(found.Reason), QualityReasons.MeterFault));
            return;
        }

        // Within the cutoff the flow is given as zero, and could be anything up to the flow at the cutoff.
        Measurement measured = found.Value;
        double factor = isWithinCutoff ? error : 1 + (error * (meter.Accuracy ?? measured.StandardAccuracy));
        values[Flow] = factor * measured.Flow;
        values[Velocity] = factor * Bore.Velocity(measured.Flow, meter.PipeDiameter);
        values[Reynolds] = factor * measured.Reynolds;
        values[CoefficientOrPointVelocity] = isWithinCutoff && meter.Pitot is null ? Reading.Idle("no flow") : factor * measured.CoefficientOrPointVelocity;

        QualityReasons doubt = meter.Pitot is null ? QualityReasons.Extrapolated : QualityReasons.Imprecise;
        foreach (ref Reading value in values)
        {
            value = value.UncertainIf(!isWithinCutoff && measured.Doubt is not null, measured.Doubt!, doubt);
        }
    }

    private Result<Measurement> Measure(double differential, Fluid fluid, double linePressure)
    {
        GasLine? gas = isGas ? new GasLine(new AbsolutePressure(linePressure)) : null;
        return meter.Pitot is { } pitot ? MeasureWithPitot(pitot, differential, fluid, gas) : MeasureWithThroat(meter.Throat!, differential, fluid, gas);
    }

    private Result<Measurement> MeasureWithPitot(PitotMeter pitot, double differential, Fluid fluid, GasLine? gas)
    {
        Result<PitotFlow> result = pitot.AtDifferential(differential, fluid, gas);
        if (!result.HasValue)
        {
            return Result.None<Measurement>(result.Reason);
        }

        PitotFlow found = result.Value;
        return new Measurement(found.Flow, found.Reynolds, found.PointVelocity, StandardAccuracy: 0, found.IsAmbiguous ? transitional : null);
    }

    private Result<Measurement> MeasureWithThroat(DifferentialMeter throat, double differential, Fluid fluid, GasLine? gas)
    {
        Result<MeterFlow> result = throat.AtDifferential(differential, fluid, gas);
        if (!result.HasValue)
        {
            return Result.None<Measurement>(result.Reason);
        }

        MeterFlow found = result.Value;
        return new Measurement(found.Flow, found.Reynolds, found.DischargeCoefficient, found.RelativeUncertainty ?? 0, Describe(found.LimitsExceeded));
    }

    private string WithMeterName(string reason)
    {
        if (!failureReasons.TryGetValue(reason, out string? named))
        {
            named = $"{meter.Name}: {reason}";
            failureReasons[reason] = named;
        }

        return named;
    }

    private string? Describe(MeterLimits exceeded)
    {
        if (exceeded == MeterLimits.None)
        {
            return null;
        }

        if (!limitReasons.TryGetValue(exceeded, out string? reason))
        {
            reason = $"{meter.Name}: {MeterLimitWords.Describe(meter.Throat!, exceeded)}";
            limitReasons[exceeded] = reason;
        }

        return reason;
    }

    private readonly record struct Measurement(double Flow, double Reynolds, double CoefficientOrPointVelocity, double StandardAccuracy, string? Doubt);
}
