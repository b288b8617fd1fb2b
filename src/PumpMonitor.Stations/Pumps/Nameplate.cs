using PumpMonitor.Hydraulics;

namespace PumpMonitor.Stations.Pumps;

/// <summary>What the plates of a pump and its motor say, in SI units. Whatever they leave out is null.</summary>
public sealed record Nameplate
{
    // The shut-off head over the rated head, where the plate does not say. Nine in ten small catalogue pumps lie from 1.06 to 1.51.
    private const double UsualRise = 4.0 / 3;

    // The curve is drawn to this part of the rated flow, or until only this part of the rated head is left.
    private const double MaxFlow = 1.5;
    private const double MinHead = 0.25;

    /// <summary>With <see cref="Head"/>, the rated duty point.</summary>
    public double? Flow { get; init; }

    public double? Head { get; init; }

    public double? ShutOffHead { get; init; }

    /// <summary>What the motor can bear, like the shaft power and the current. The pump usually asks less.</summary>
    public double? ElectricalPower { get; init; }

    public double? ShaftPower { get; init; }

    public double? Current { get; init; }

    /// <summary>How far the pump's head may lie from <see cref="ToCurve"/>, as a fraction.</summary>
    public double CurveTolerance => ShutOffHead is null ? 0.18 : 0.1;

    /// <summary>A parabola from the shut-off head through the rated point; null without that point. It has no power and no NPSH required.</summary>
    public PumpCurve? ToCurve()
    {
        if (Flow is not { } flow || Head is not { } head)
        {
            return null;
        }

        double rise = ShutOffHead / head ?? UsualRise;
        double lastShare = Math.Min(MaxFlow, Math.Sqrt((rise - MinHead) / (rise - 1)));
        double[] shares = [0, 0.25, 0.5, 0.75, 1, (1 + lastShare) / 2, lastShare];
        return new PumpCurve(new Curve(shares.Select(share => (share * flow, head * (rise - ((rise - 1) * share * share))))));
    }
}
