namespace PumpMonitor.Monitoring.Alarms;

/// <summary>One alarm of one part as the station file leaves it, before it is known whether the station can judge it.</summary>
/// <param name="CreateCondition">Gives null when the station lacks what the alarm needs.</param>
internal sealed record AlarmSetup(AlarmRule Rule, AlarmOptions Options, Func<AlarmContext, AlarmCondition?> CreateCondition)
{
    public bool IsEnabled { get; init; } = true;

    /// <summary>Whether the station file names it.</summary>
    public bool IsStated { get; init; }

    public bool IsOnDelayStated { get; init; }

    /// <summary>Whether it is a built-in alarm that has given way to a user's own with the same id.</summary>
    public bool IsDisplaced { get; init; }
}
