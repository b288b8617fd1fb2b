namespace PumpMonitor.Hydraulics;

/// <summary>How a classical Venturi tube's convergent was made.</summary>
public enum VenturiFinish
{
    /// <summary>As cast: C = 0.984 ± 0.7 %, D 100-800 mm, β 0.3-0.75, Re 2·10⁵-2·10⁶.</summary>
    Cast,

    /// <summary>Machined: C = 0.995 ± 1 %, D 50-250 mm, β 0.4-0.75, Re 2·10⁵-10⁶.</summary>
    Machined,

    /// <summary>Rough-welded sheet iron: C = 0.985 ± 1.5 %, D 200-1200 mm, β 0.4-0.7, Re 2·10⁵-2·10⁶.</summary>
    Welded,
}

/// <summary>A classical Venturi tube with the coefficient and limits of ISO 5167-4:2003.</summary>
public sealed class VenturiTube : DifferentialMeter
{
    private readonly (double C, double Uncertainty, (double, double) Pipe, (double, double) Beta, double MaxReynolds) standard;

    /// <summary>A Venturi tube. Diameters are in metres.</summary>
    public VenturiTube(double pipeDiameter, double throatDiameter, VenturiFinish finish)
        : base(pipeDiameter, throatDiameter)
    {
        Finish = finish;
        standard = finish switch
        {
            VenturiFinish.Cast => (0.984, 0.007, (0.1, 0.8), (0.3, 0.75), 2e6),
            VenturiFinish.Machined => (0.995, 0.01, (0.05, 0.25), (0.4, 0.75), 1e6),
            VenturiFinish.Welded => (0.985, 0.015, (0.2, 1.2), (0.4, 0.7), 2e6),
            _ => throw new ArgumentOutOfRangeException(nameof(finish)),
        };
    }

    /// <summary>How the convergent was made.</summary>
    public VenturiFinish Finish { get; }

    private protected override double? ConstantCoefficient => standard.C;

    private protected override double Coefficient(double reynolds) => standard.C;

    private protected override MeterLimits Limits(double reynolds) => Outside(standard.Pipe, standard.Beta, (2e5, standard.MaxReynolds), reynolds);

    private protected override double? CoefficientUncertainty(double reynolds) => standard.Uncertainty;

    private protected override double ExpansibilityUncertainty(double drop, double kappa) => (0.04 + Math.Pow(Beta, 8)) * drop;
}
