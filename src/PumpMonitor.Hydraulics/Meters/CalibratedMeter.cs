using System.Diagnostics.CodeAnalysis;

namespace PumpMonitor.Hydraulics;

/// <summary>The shape of a meter's throat. It decides how a gas expands there, and does not matter for a liquid.</summary>
public enum ThroatShape
{
    /// <summary>A Venturi tube or a nozzle.</summary>
    Contoured,

    /// <summary>An orifice plate.</summary>
    SquareEdged,
}

/// <summary>A meter of any size whose discharge coefficient was measured, or taken from its maker.</summary>
public sealed class CalibratedMeter : DifferentialMeter
{
    private readonly double constant;
    private readonly Curve? againstLogReynolds;

    /// <summary>A meter with one coefficient for every flow. Diameters are in metres.</summary>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The overloads differ in the type of a required parameter, so no call is ambiguous.")]
    public CalibratedMeter(double pipeDiameter, double throatDiameter, double dischargeCoefficient, ThroatShape shape = ThroatShape.Contoured)
        : this(pipeDiameter, throatDiameter, shape) =>
        constant = GuardCoefficient(dischargeCoefficient, nameof(dischargeCoefficient));

    /// <summary>A meter whose coefficient follows a <see cref="Curve"/> against log Re, and holds its end values beyond the points.</summary>
    /// <param name="calibration">At least two points; Reynolds numbers are those in the pipe.</param>
    public CalibratedMeter(
        double pipeDiameter, double throatDiameter, IEnumerable<(double Reynolds, double DischargeCoefficient)> calibration, ThroatShape shape)
        : this(pipeDiameter, throatDiameter, shape)
    {
        ArgumentNullException.ThrowIfNull(calibration);
        (double X, double Y)[] points =
        [
            .. calibration.Select(point => (
                Math.Log(Guard.Positive(point.Reynolds, nameof(calibration))), GuardCoefficient(point.DischargeCoefficient, nameof(calibration)))),
        ];
        againstLogReynolds = points.Length >= 2 && points.DistinctBy(point => point.X).Count() == points.Length
            ? new Curve(points)
            : throw new ArgumentException("A calibration needs at least two points, each at a Reynolds number of its own.", nameof(calibration));
    }

    private CalibratedMeter(double pipeDiameter, double throatDiameter, ThroatShape shape)
        : base(pipeDiameter, throatDiameter) =>
        Shape = Enum.IsDefined(shape) ? shape : throw new ArgumentOutOfRangeException(nameof(shape));

    /// <summary>The shape of the throat.</summary>
    public ThroatShape Shape { get; }

    private protected override double? ConstantCoefficient => againstLogReynolds is null ? constant : null;

    private protected override double Coefficient(double reynolds) => againstLogReynolds?.HeldAt(Math.Log(Math.Max(reynolds, double.Epsilon))) ?? constant;

    private protected override MeterLimits Limits(double reynolds) =>
        againstLogReynolds is { } curve ? Outside((Math.Exp(curve.FirstX), Math.Exp(curve.LastX)), reynolds) : MeterLimits.None;

    private protected override double? CoefficientUncertainty(double reynolds) => null;

    private protected override double ExpansibilityAt(double drop, double kappa) =>
        Shape == ThroatShape.SquareEdged ? Expansibility.OfOrifice(Beta, drop, kappa) : Expansibility.OfNozzle(Beta, drop, kappa);

    private static double GuardCoefficient(double value, string name) => Guard.That(value is > 0 and <= 2, value, "greater than 0 and at most 2", name);
}
