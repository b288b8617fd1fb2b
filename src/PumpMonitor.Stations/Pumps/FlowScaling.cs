using PumpMonitor.Hydraulics;

namespace PumpMonitor.Stations.Pumps;

/// <summary>
/// What a curve's <c>flow_factor</c> means. The pump works at a point of the stated curve, with that point's head and shaft power, and delivers
/// that point's flow times the factor. So every flow that is read off the curve changes by the factor, and so do the best flow and the efficiency.
/// </summary>
public static class FlowScaling
{
    /// <summary>Beyond these a curve is not that of the pump, or the meter's unit is wrong.</summary>
    public const double MinFactor = 0.3;

    /// <inheritdoc cref="MinFactor"/>
    public const double MaxFactor = 2;

    private const int NpshIntervals = 64;

    /// <summary>The pump with this factor in place of the one that it has. It must have a <see cref="StationPump.StatedCurve"/>.</summary>
    public static StationPump WithFlowFactor(this StationPump pump, double factor)
    {
        PumpCurve stated = pump.StatedCurve!;
        return pump with { Curve = factor == 1 ? stated : Scale(stated, factor, isMetered: pump.Flow is not null) };
    }

    private static PumpCurve Scale(PumpCurve stated, double factor, bool isMetered)
    {
        // A pump that would be more than perfect must be drawing more power than its curve says.
        double bestEfficiency = stated.Efficiency?.Points.Max(point => point.Y) ?? 0;
        double efficiencyFactor = Math.Min(factor, 1 / bestEfficiency);
        return new PumpCurve(
            new Curve(stated.Head.Points.Select(point => (factor * point.X, point.Y))),
            Map(stated.Efficiency, factor, efficiency => Math.Min(1, efficiencyFactor * efficiency)),
            Map(stated.ShaftPower, factor, power => power * factor / efficiencyFactor),
            isMetered ? stated.NpshRequired : NpshForEstimatedFlow(stated, factor));
    }

    private static Curve? Map(Curve? curve, double flowFactor, Func<double, double> value) =>
        curve is null ? null : new Curve(curve.Points.Select(point => (flowFactor * point.X, value(point.Y))));

    /// <summary>
    /// The factor moves an estimated flow, and must not lower the NPSH required with it. So this is the higher of what the stated curve
    /// needs at the flow without the factor and at the flow with it. A measured flow does not move, and needs no such care.
    /// </summary>
    private static Curve? NpshForEstimatedFlow(PumpCurve stated, double factor)
    {
        if (stated.NpshRequired is not { } required)
        {
            return null;
        }

        return new Curve(Enumerable.Range(0, NpshIntervals + 1)
            .Select(step => double.Lerp(required.FirstX, required.LastX, (double)step / NpshIntervals))
            .Select(flow => (factor * flow, Math.Max(required.At(flow), stated.NpshRequiredAt(factor * flow)!.Value.Value))));
    }
}
