namespace PumpMonitor.Hydraulics;

/// <summary>A Pitot tube fixed at one point of a round pipe, as a flow meter.</summary>
public sealed class PitotMeter
{
    private readonly double? profileFactor;

    /// <summary>A tube at a point whose profile factor is known, as from a traverse.</summary>
    /// <param name="pipeDiameter">Metres.</param>
    /// <param name="profileFactor">The pipe's mean velocity over the velocity at the tip.</param>
    /// <param name="coefficient">The probe's C.</param>
    public PitotMeter(double pipeDiameter, double profileFactor, double coefficient = 1)
        : this((double?)Guard.Positive(profileFactor), pipeDiameter, coefficient)
    {
    }

    private PitotMeter(double? profileFactor, double pipeDiameter, double coefficient)
    {
        this.profileFactor = profileFactor;
        PipeDiameter = Guard.Positive(pipeDiameter);
        Coefficient = Guard.Positive(coefficient);
    }

    /// <summary>Metres.</summary>
    public double PipeDiameter { get; }

    /// <summary>The probe's C.</summary>
    public double Coefficient { get; }

    /// <summary>Whether the profile factor follows the Reynolds number, and so is rough in transitional flow.</summary>
    public bool IsOnCentreline => profileFactor is null;

    /// <summary>A tube on the pipe's axis, with <see cref="Pitot.CentrelineProfileFactor"/>.</summary>
    public static PitotMeter OnCentreline(double pipeDiameter, double coefficient = 1) => new(null, pipeDiameter, coefficient);

    /// <summary>The flow at a differential in pascals; no value where <see cref="Pitot.Velocity"/> has none.</summary>
    /// <param name="gas">Null for a liquid.</param>
    public Result<PitotFlow> AtDifferential(double differential, in Fluid fluid, GasLine? gas = null)
    {
        Result<double> point = Pitot.Velocity(differential, Guard.Positive(fluid.Density, nameof(fluid)), Coefficient, gas);
        if (!point.HasValue)
        {
            return Result.None<PitotFlow>(point.Reason);
        }

        double pointReynolds = Bore.Reynolds(point.Value, PipeDiameter, fluid.KinematicViscosity);
        double factor = profileFactor ?? Pitot.CentrelineProfileFactor(pointReynolds);
        return new PitotFlow
        {
            Flow = Bore.Flow(factor * point.Value, PipeDiameter),
            PointVelocity = point.Value,
            ProfileFactor = factor,
            Reynolds = factor * pointReynolds,
            IsAmbiguous = IsOnCentreline && Pitot.MayBeTransitional(pointReynolds),
        };
    }

    /// <summary>The differential, in pascals, at a flow in m³/s: the inverse of <see cref="AtDifferential"/>.</summary>
    /// <returns>No value for a negative flow, or a supersonic one.</returns>
    public Result<double> DifferentialAt(double flow, in Fluid fluid, GasLine? gas = null)
    {
        double density = Guard.Positive(fluid.Density, nameof(fluid));
        Guard.Known(gas);
        if (Guard.Finite(flow) < 0)
        {
            return Result.None<double>("the flow is negative");
        }

        // No profile factor of a centreline is under 0.5, so twice this is always enough for a liquid.
        double fastest = Bore.Velocity(flow, PipeDiameter) / (profileFactor ?? 0.5) / Coefficient;
        double max = gas is { } line ? 0.999_999 * Pitot.SonicRise(line.IsentropicExponent) * line.Pressure.Pascals : density * fastest * fastest;
        Fluid measured = fluid;
        Result<double> differential = Roots.Find(x => AtDifferential(x, measured, gas).Value.Flow - flow, 0, max);
        return differential.HasValue ? differential : Result.None<double>("the gas would be supersonic at this flow");
    }
}
