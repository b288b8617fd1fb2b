using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Engine.Alarms;

public enum Severity
{
    Warning,
    Critical,
}

/// <summary>Of two verdicts on one value, the earlier here prevails.</summary>
internal enum Verdict
{
    /// <summary>An input is bad, so the alarm keeps its state.</summary>
    Unknown,
    Present,

    /// <summary>No longer present, but not yet gone by the deadband.</summary>
    Near,
    Gone,
}

/// <summary>What one alarm watches. Delays are not its business.</summary>
internal interface IAlarmCondition
{
    IEnumerable<Signal> Inputs { get; }

    /// <summary>What only <see cref="Describe"/> reads. It is computed then, and not for every sample.</summary>
    IEnumerable<Signal> Evidence => [];

    /// <summary>For a pump's: it then waits for the pump's start-up, and clears when the pump stops.</summary>
    bool AppliesOnlyWhileRunning => false;

    /// <summary>Called once for every sample.</summary>
    /// <param name="step">The time since the sample before.</param>
    Verdict Judge(Reading[] signals, TimeSpan step);

    /// <summary>What an operator should read, and the numbers behind it in SI units.</summary>
    (string Message, (ValueDefinition Key, double Si)[] Values) Describe(Reading[] signals, bool active);
}

/// <summary>Makes the condition for a part; null when the station lacks what it needs.</summary>
internal delegate IAlarmCondition? ConditionMaker(StationModel model, string part);

/// <summary>A kind of alarm, which every part that it can watch gets without set-up.</summary>
/// <param name="Watches">Null for the monitor itself.</param>
/// <param name="ReadLimits">Reads the kind's own keys; the section is null when the user changed nothing.</param>
internal sealed record AlarmKind(string Name, Severity Severity, PartKind? Watches, Func<Section?, PartNames, ConditionMaker> ReadLimits)
{
    public static IReadOnlyList<AlarmKind> All { get; } =
    [
        NpshCondition.Risk, NpshCondition.Cavitation, NoFlowCondition.DryRun, NoFlowCondition.DeadHead, LowFlowCondition.Kind, DutyCondition.RunOut,
        DutyCondition.OffBep, ShortCyclingCondition.Kind, ReverseFlowCondition.Kind, RunningMismatchCondition.Kind, .. DriftCondition.Kinds,
        .. FlowMismatchCondition.Kinds, BlindCondition.Sensor, BlindCondition.Meter, .. MonitorFaults.Kinds,
    ];

    public TimeSpan OnDelay { get; init; } = TimeSpan.FromSeconds(3);

    public bool Latches { get; init; }

    /// <summary>Follows a pump's name on the page.</summary>
    public string? Headline { get; init; }
}
