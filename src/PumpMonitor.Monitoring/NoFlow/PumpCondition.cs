namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>What the flow says of whether a pump delivers. Flows are parts of the nominal flow at today's speed.</summary>
internal enum FlowEvidence
{
    /// <summary>The meter reads under 10 %.</summary>
    MeteredNone,

    /// <summary>The meter reads 10 to 15 %.</summary>
    MeteredAlmostNone,

    /// <summary>The meter reads 15 to 40 %. Air in its impulse lines can show that much with no flow.</summary>
    MeteredLow,

    /// <summary>The meter reads 40 % or more.</summary>
    MeteredAmple,

    /// <summary>No meter reads, and the estimate is low and reaches down to no flow.</summary>
    EstimatedNone,

    /// <summary>No meter reads, and the estimate only just excludes no flow.</summary>
    EstimatedAlmostNone,

    /// <summary>No meter reads, and the estimate does not point to no flow.</summary>
    EstimatedSome,

    /// <summary>The meter has failed, and no estimate excludes no flow.</summary>
    MeterFailed,

    /// <summary>The pump has no meter, and no estimate now.</summary>
    NotKnown,
}

/// <summary>What the head and the power say of whether a pump is full. A full one makes its head and draws power even with no flow.</summary>
internal enum LoadEvidence
{
    /// <summary>It draws very little power and also makes almost no head.</summary>
    Unloaded,

    /// <summary>It draws very little power; or it makes almost no head, and its power does not speak against that.</summary>
    ProbablyUnloaded,

    /// <summary>It makes less head than a full pump would with no flow. That is normal while it delivers.</summary>
    LowHead,

    /// <summary>Nothing points to an empty pump.</summary>
    Loaded,
}

/// <summary>All that one sample says of a turning pump.</summary>
/// <param name="LoadSensorHasFailed">Whether a gauge or a power sensor that it has gives no value, so that a sign of running dry may be missing.</param>
internal readonly record struct NoFlowEvidence(FlowEvidence Flow, LoadEvidence Load, bool LoadSensorHasFailed);

/// <summary>Whether a running pump delivers, and if not, why. Both no-flow alarms follow from it.</summary>
internal enum PumpCondition
{
    Unknown,
    Delivering,
    Dry,

    /// <summary>It is full and delivers nothing.</summary>
    Blocked,

    /// <summary>It delivers nothing, and the sensor that would tell why has failed.</summary>
    BlockedOrDry,

    /// <summary>Its meter reads just above no flow.</summary>
    BarelyDelivering,

    /// <summary>It is full, and its estimated flow is just above no flow.</summary>
    AlmostBlocked,

    /// <summary>It is full, and nothing tells its flow.</summary>
    Full,
}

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

        // With no meter, an estimate can raise an alarm. It clears one only while all the pump's other sensors work.
        (FlowEvidence.EstimatedNone, _) => PumpCondition.Blocked,
        _ when evidence.LoadSensorHasFailed => PumpCondition.Unknown,
        (FlowEvidence.EstimatedAlmostNone, _) => PumpCondition.AlmostBlocked,
        (FlowEvidence.EstimatedSome, _) => PumpCondition.Delivering,
        (FlowEvidence.NotKnown, _) => PumpCondition.Full,
        _ => PumpCondition.Unknown,
    };
}
