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

    /// <summary>No meter reads, and the whole range of the estimate is under 15 %.</summary>
    EstimatedNone,

    /// <summary>No meter reads, and the estimate is low and reaches down to no flow.</summary>
    EstimatedAlmostNone,

    /// <summary>No meter reads, and the estimate does not point to no flow.</summary>
    EstimatedSome,

    /// <summary>The meter or the speed sensor has failed, and no estimate excludes no flow.</summary>
    SensorFailed,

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
/// <param name="Installation">What its well, its tank or its usual duty says; unknown when they say nothing.</param>
/// <param name="LoadSensorHasFailed">Whether a gauge or a power sensor that it has gives no value, so that a sign of running dry may be missing.</param>
internal readonly record struct NoFlowEvidence(FlowEvidence Flow, LoadEvidence Load, PumpCondition Installation, bool LoadSensorHasFailed);

/// <summary>Whether a running pump delivers, and if not, why. Both no-flow alarms follow from it.</summary>
internal enum PumpCondition
{
    Unknown,
    Delivering,

    /// <summary>It does not turn, or too slowly to deliver or to do itself any harm.</summary>
    Creeping,
    Dry,

    /// <summary>It is full and delivers nothing.</summary>
    Blocked,

    /// <summary>It delivers nothing, and nothing tells why.</summary>
    BlockedOrDry,

    /// <summary>Its meter reads just above no flow, or a failed sensor may hide a sign of running dry.</summary>
    BarelyDelivering,

    /// <summary>It is full, and its estimated flow may be none.</summary>
    AlmostBlocked,

    /// <summary>It is full, and nothing tells its flow.</summary>
    Full,
}
