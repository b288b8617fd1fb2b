namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>The decision behind <c>dry_run</c> and <c>dead_head</c>. <see cref="NoFlowDetector"/> finds the evidence for it.</summary>
internal static class NoFlowDecision
{
    /// <summary>The first row that fits decides.</summary>
    public static PumpCondition ConditionOf(NoFlowEvidence evidence) => (evidence.Flow, evidence.Load) switch
    {
        // Air in a meter's lines can show a false flow just when the pump runs dry. Both signs together overrule any flow, and one a low flow.
        (_, LoadEvidence.Unloaded) => PumpCondition.Dry,
        (FlowEvidence.MeteredAmple, _) => PumpCondition.Delivering,
        (_, LoadEvidence.ProbablyUnloaded) => PumpCondition.Dry,

        // Otherwise a meter is believed. With no flow, the head tells a dry pump from a blocked one.
        (FlowEvidence.MeteredLow, _) => PumpCondition.Delivering,
        (FlowEvidence.MeteredAlmostNone, _) => PumpCondition.BarelyDelivering,
        (FlowEvidence.MeteredNone, LoadEvidence.LowHead) => PumpCondition.Dry,
        (FlowEvidence.MeteredNone, _) when evidence.LoadSensorHasFailed => PumpCondition.BlockedOrDry,
        (FlowEvidence.MeteredNone, _) => PumpCondition.Blocked,

        // With no meter, a well that goes on rising or a tank that does not fill says more than an estimate.
        _ when evidence.Installation is PumpCondition.Dry or PumpCondition.Blocked or PumpCondition.BlockedOrDry => evidence.Installation,
        (not FlowEvidence.EstimatedNone, _) when evidence.Installation == PumpCondition.Delivering => PumpCondition.Delivering,

        // Otherwise an estimate can raise an alarm. It clears one only while all the pump's other sensors work.
        (FlowEvidence.EstimatedNone, _) => PumpCondition.Blocked,
        (FlowEvidence.EstimatedAlmostNone or FlowEvidence.EstimatedSome, _) when evidence.LoadSensorHasFailed => PumpCondition.BarelyDelivering,
        _ when evidence.LoadSensorHasFailed => PumpCondition.Unknown,
        (FlowEvidence.EstimatedAlmostNone, _) => PumpCondition.AlmostBlocked,
        (FlowEvidence.EstimatedSome, _) => PumpCondition.Delivering,
        (FlowEvidence.NotKnown, _) => PumpCondition.Full,
        _ => PumpCondition.Unknown,
    };
}
