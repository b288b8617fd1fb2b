namespace PumpMonitor.Hydraulics;

/// <summary>Where an orifice plate's pressures are taken.</summary>
public enum OrificeTaps
{
    /// <summary>At the plate's two faces.</summary>
    Corner,

    /// <summary>25.4 mm from each face.</summary>
    Flange,

    /// <summary>One pipe diameter upstream and half of one downstream.</summary>
    DAndHalfD,
}

/// <summary>
/// A square-edged orifice plate with the Reader-Harris/Gallagher coefficient and the limits of ISO 5167-2:2003:
/// d from 12.5 mm, D 50-1000 mm, β 0.1-0.75, Re from 5000 (more for a large β).
/// </summary>
public sealed class OrificePlate : DifferentialMeter
{
    private const double Inch = 0.0254;

    // The equation grows without bound towards zero flow, so C is held below this.
    private const double MinReynoldsOfEquation = 1000;

    private readonly double upstreamSpacing;
    private readonly double downstreamSpacing;

    /// <summary>An orifice plate. Diameters are in metres.</summary>
    public OrificePlate(double pipeDiameter, double throatDiameter, OrificeTaps taps)
        : base(pipeDiameter, throatDiameter)
    {
        Taps = taps;
        (double Upstream, double Downstream) spacing = taps switch
        {
            OrificeTaps.Corner => (0, 0),
            OrificeTaps.Flange => (Inch / pipeDiameter, Inch / pipeDiameter),
            OrificeTaps.DAndHalfD => (1, 0.47),
            _ => throw new ArgumentOutOfRangeException(nameof(taps)),
        };
        upstreamSpacing = spacing.Upstream;
        downstreamSpacing = spacing.Downstream;
    }

    /// <summary>Where the pressures are taken.</summary>
    public OrificeTaps Taps { get; }

    // Zero from 71.12 mm up.
    private double SmallPipeTerm => (0.75 - Beta) * Math.Max(0, 2.8 - (PipeDiameter / Inch));

    private protected override double Coefficient(double reynolds)
    {
        reynolds = Math.Max(reynolds, MinReynoldsOfEquation);
        double beta = Beta, beta4 = Math.Pow(beta, 4);
        double a = Math.Pow(19_000 * beta / reynolds, 0.8), m2 = 2 * downstreamSpacing / (1 - beta);
        double atInfiniteReynolds = 0.5961 + (0.0261 * beta * beta) - (0.216 * beta4 * beta4);
        double slope = (0.000521 * Math.Pow(1e6 * beta / reynolds, 0.7))
            + ((0.0188 + (0.0063 * a)) * Math.Pow(beta, 3.5) * Math.Pow(1e6 / reynolds, 0.3));
        double upstreamTap = (0.043 + (0.080 * Math.Exp(-10 * upstreamSpacing)) - (0.123 * Math.Exp(-7 * upstreamSpacing)))
            * (1 - (0.11 * a)) * beta4 / (1 - beta4);
        double downstreamTap = -0.031 * (m2 - (0.8 * Math.Pow(m2, 1.1))) * Math.Pow(beta, 1.3);
        return atInfiniteReynolds + slope + upstreamTap + downstreamTap + (0.011 * SmallPipeTerm);
    }

    private protected override MeterLimits Limits(double reynolds)
    {
        double minReynolds = Taps switch
        {
            OrificeTaps.Flange => Math.Max(5000, 170_000 * Beta * Beta * PipeDiameter),
            _ when Within(Beta, (0, 0.56)) => 5000,
            _ => 16_000 * Beta * Beta,
        };
        return Outside((0.05, 1), (0.1, 0.75), (minReynolds, double.PositiveInfinity), reynolds)
            | (ThroatDiameter < 0.0125 ? MeterLimits.ThroatDiameter : MeterLimits.None);
    }

    private protected override double? CoefficientUncertainty(double reynolds)
    {
        double percent = Beta switch
        {
            < 0.2 => 0.7 - Beta,
            <= 0.6 => 0.5,
            _ => (1.667 * Beta) - 0.5,
        };
        return (percent + (0.9 * Math.Max(0, SmallPipeTerm)) + (Beta > 0.5 && reynolds < 10_000 ? 0.5 : 0)) / 100;
    }

    private protected override double ExpansibilityAt(double drop, double kappa) => Expansibility.OfOrifice(Beta, drop, kappa);

    private protected override double ExpansibilityUncertainty(double drop, double kappa) => 0.035 * drop / kappa;
}
