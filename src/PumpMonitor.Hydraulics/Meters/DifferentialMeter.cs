namespace PumpMonitor.Hydraulics;

/// <summary>A meter that narrows the pipe: Q = C ε (πd²/4) √(2Δp / (ρ (1 − β⁴))).</summary>
public abstract class DifferentialMeter
{
    private const double MinPressureRatio = 0.75;

    private protected DifferentialMeter(double pipeDiameter, double throatDiameter)
    {
        PipeDiameter = Guard.Positive(pipeDiameter);
        ThroatDiameter = Guard.That(throatDiameter > 0 && throatDiameter < pipeDiameter, throatDiameter, "greater than zero and less than pipeDiameter");
    }

    /// <summary>D, in metres.</summary>
    public double PipeDiameter { get; }

    /// <summary>d, in metres.</summary>
    public double ThroatDiameter { get; }

    /// <summary>β = d/D.</summary>
    public double Beta => ThroatDiameter / PipeDiameter;

    private protected virtual double? ConstantCoefficient => null;

    /// <summary>C at a Reynolds number in the pipe.</summary>
    public double DischargeCoefficientAt(double reynolds) => Coefficient(Guard.NotNegative(reynolds));

    /// <summary>The limits of use that the meter lies outside at a Reynolds number in the pipe.</summary>
    public MeterLimits LimitsExceededAt(double reynolds) => Limits(Guard.NotNegative(reynolds));

    /// <summary>The flow at a differential.</summary>
    /// <param name="differential">Pascals, upstream less throat.</param>
    /// <param name="fluid">At the upstream tapping.</param>
    /// <param name="gas">Null for a liquid.</param>
    /// <returns>No value for a negative differential, or one that would choke a gas.</returns>
    public Result<MeterFlow> AtDifferential(double differential, in Fluid fluid, GasLine? gas = null)
    {
        double density = Guard.Positive(fluid.Density, nameof(fluid));
        Guard.Known(gas);
        if (Guard.Finite(differential) < 0)
        {
            return Result.None<MeterFlow>("the differential is negative");
        }

        double drop = gas is { } line ? differential / line.Pressure.Pascals : 0, kappa = gas?.IsentropicExponent ?? 0;
        if (gas is not null && (drop >= 1 || SonicExcess(drop, kappa) > 0))
        {
            return Result.None<MeterFlow>("the differential is so large a part of the line pressure that the gas would choke");
        }

        double expansibility = gas is null ? 1 : ExpansibilityAt(drop, kappa);
        double idealVelocity = expansibility * Beta * Beta * Math.Sqrt(2 * differential / (density * (1 - Math.Pow(Beta, 4))));
        double idealReynolds = Bore.Reynolds(idealVelocity, PipeDiameter, fluid.KinematicViscosity);

        // C depends on the Reynolds number, which depends on C.
        Result<double> coefficient = ConstantCoefficient ?? Roots.Find(
            (Meter: this, IdealReynolds: idealReynolds), static (at, c) => at.Meter.Coefficient(c * at.IdealReynolds) - c, 0, 10);
        if (!coefficient.HasValue || coefficient.Value <= 0)
        {
            return Result.None<MeterFlow>("the meter is too far outside its limits of use to have a discharge coefficient");
        }

        double velocity = coefficient.Value * idealVelocity, reynolds = coefficient.Value * idealReynolds;
        return new MeterFlow
        {
            Flow = Bore.Flow(velocity, PipeDiameter),
            Velocity = velocity,
            Reynolds = reynolds,
            DischargeCoefficient = coefficient.Value,
            Expansibility = expansibility,
            LimitsExceeded = Limits(reynolds) | (1 - drop < MinPressureRatio ? MeterLimits.PressureRatio : MeterLimits.None),
            RelativeUncertainty = CoefficientUncertainty(reynolds) is { } ofCoefficient
                ? double.Hypot(ofCoefficient, gas is null ? 0 : ExpansibilityUncertainty(drop, kappa))
                : null,
        };
    }

    /// <summary>The differential, in pascals, at a flow in m³/s: the inverse of <see cref="AtDifferential"/>.</summary>
    /// <returns>No value for a negative flow, or one that would choke a gas.</returns>
    public Result<double> DifferentialAt(double flow, in Fluid fluid, GasLine? gas = null)
    {
        double density = Guard.Positive(fluid.Density, nameof(fluid));
        Guard.Known(gas);
        if (Guard.Finite(flow) < 0)
        {
            return Result.None<double>("the flow is negative");
        }

        double reynolds = Bore.Reynolds(Bore.Velocity(flow, PipeDiameter), PipeDiameter, fluid.KinematicViscosity);
        double idealThroatVelocity = Bore.Velocity(flow, ThroatDiameter) / Coefficient(reynolds);
        double ofLiquid = density / 2 * idealThroatVelocity * idealThroatVelocity * (1 - Math.Pow(Beta, 4));
        if (gas is not { Pressure.Pascals: var pressure, IsentropicExponent: var kappa })
        {
            return ofLiquid;
        }

        double chokingDrop = Roots.Find(x => SonicExcess(x, kappa), 0, 1).Value;
        Result<double> drop = Roots.Find(x => (x * Math.Pow(ExpansibilityAt(x, kappa), 2)) - (ofLiquid / pressure), 0, chokingDrop);
        return drop.HasValue ? drop.Value * pressure : Result.None<double>("the gas would choke at this flow");
    }

    private protected abstract double Coefficient(double reynolds);

    private protected abstract MeterLimits Limits(double reynolds);

    private protected abstract double? CoefficientUncertainty(double reynolds);

    private protected virtual double ExpansibilityAt(double drop, double kappa) => Expansibility.OfNozzle(Beta, drop, kappa);

    private protected virtual double ExpansibilityUncertainty(double drop, double kappa) => 0.02 * drop;

    private protected MeterLimits Outside(
        (double Min, double Max) pipeDiameter, (double Min, double Max) beta, (double Min, double Max) reynoldsRange, double reynolds) =>
        (Within(PipeDiameter, pipeDiameter) ? MeterLimits.None : MeterLimits.PipeDiameter)
        | (Within(Beta, beta) ? MeterLimits.None : MeterLimits.DiameterRatio)
        | Outside(reynoldsRange, reynolds);

    private protected static MeterLimits Outside((double Min, double Max) reynoldsRange, double reynolds) =>
        Within(reynolds, reynoldsRange) ? MeterLimits.None
        : reynolds < reynoldsRange.Min ? MeterLimits.LowReynolds
        : MeterLimits.HighReynolds;

    // 75 mm in 100 mm must count as β = 0.75 however the division rounds.
    private protected static bool Within(double value, (double Min, double Max) range) =>
        value >= range.Min * (1 - 1e-12) && value <= range.Max * (1 + 1e-12);

    // Zero where the throat reaches the speed of sound. The faster the gas arrives, the smaller the drop that takes it there.
    private double SonicExcess(double drop, double kappa) =>
        Math.Pow(1 - drop, (1 - kappa) / kappa) + ((kappa - 1) / 2 * Math.Pow(Beta, 4) * Math.Pow(1 - drop, 2 / kappa)) - ((kappa + 1) / 2);
}
