using PumpMonitor.Hydraulics;

namespace PumpMonitor.Engine.Physics;

/// <summary>What follows from a pump's curve, at its rated speed.</summary>
internal sealed class CurveFacts
{
    // Near shut-off an efficiency says next to nothing of the power.
    private const double MinTellingEfficiency = 0.15;

    private readonly PumpCurve curve;

    public CurveFacts(PumpCurve curve, bool isGas)
    {
        (this.curve, Density) = (curve, isGas ? 1.204 : 998.2);
        NominalFlow = curve.BestEfficiencyFlow?.Value ?? double.Lerp(curve.Head.FirstX, curve.Head.LastX, 0.6);
        HighestHead = curve.Head.Points.Max(point => point.Y);
        (double, double)[] powers =
        [
            .. from point in curve.Efficiency?.Points ?? []
               where point is { X: > 0, Y: >= MinTellingEfficiency } && curve.Head.At(point.X) > 0
               select (point.X, Hydraulics.Power.Hydraulic(point.X, curve.Head.At(point.X), Density) / point.Y),
        ];
        Power = curve.ShaftPower ?? (powers.Length >= 2 ? new Curve(powers) : null);
    }

    /// <summary>What makers draw their curves for: water, or air, at 20 °C.</summary>
    public double Density { get; }

    /// <summary>The best-efficiency flow, or else mid-curve. It is the scale by which a flow counts as small.</summary>
    public double NominalFlow { get; }

    public double HighestHead { get; }

    /// <summary>Shaft watts, as stated or from the efficiencies.</summary>
    public Curve? Power { get; }

    /// <summary>As a part of the best; NaN without an efficiency or a power curve.</summary>
    public double PartOfBestEfficiency(double ratedFlow) =>
        curve.BestEfficiencyFlow is null ? double.NaN : ratedFlow <= 0 ? 0 : Math.Clamp(Merit(ratedFlow) / Merit(NominalFlow), 0, 1);

    // Whatever the points say, a pump's efficiency is zero at no flow.
    private double Merit(double flow) => curve.Efficiency is { } efficiency
        ? flow < efficiency.FirstX && Power is not null ? FromPower(flow) : efficiency.At(flow)
        : FromPower(flow);

    private double FromPower(double flow) => Hydraulics.Power.Hydraulic(flow, Math.Max(0, curve.Head.At(flow)), Density) / Math.Max(1e-9, Power!.At(flow));
}
