using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;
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

    /// <summary>Set for every pump before any subject that needs it.</summary>
    public RunTimer Runs { get; init; } = null!;

    /// <inheritdoc cref="Runs"/>
    public UsualDuty Usual { get; init; } = null!;

    /// <summary>Null for a pump that is only assumed to run.</summary>
    public UsualRuns? UsualRuns { get; init; }

    /// <summary>Null unless it shares a well, a tank or a set with other pumps.</summary>
    public UsualTurns? Turns { get; init; }

    /// <summary>Null unless it empties a well whose level is measured.</summary>
    public WellPump? InWell { get; init; }

    /// <summary>Null unless it fills a pressure tank.</summary>
    public TankBalance? Tank { get; init; }

    /// <summary>Null unless that tank's volume is known.</summary>
    public TrackedFlow? FlowIntoTank { get; init; }

    public FlowEstimates Estimates { get; init; } = FlowEstimates.None;

    public PumpHeads Heads { get; init; } = PumpHeads.None;
}
