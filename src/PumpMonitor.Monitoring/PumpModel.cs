using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring;

/// <summary>One pump's signals that several subjects use. What is published of it is found by its value, in the <see cref="StationModel"/>.</summary>
/// <param name="Settings">The pump as the station file describes it.</param>
/// <param name="Curve">Null without a curve.</param>
internal sealed record PumpModel(StationPump Settings, CurveFacts? Curve, PumpStateSignals State)
{
    public string Name => Settings.Name;

    /// <summary>Null when the flow can neither be measured nor estimated.</summary>
    public PumpFlow? Flow { get; init; }

    /// <summary>Of the liquid at its inlet. Null when that is not known.</summary>
    public Signal? VapourPressure { get; init; }

    public FlowEstimates Estimates { get; init; } = FlowEstimates.None;

    public PumpHeads Heads { get; init; } = PumpHeads.None;
}
