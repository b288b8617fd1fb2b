namespace PumpMonitor.Engine.Alarms;

/// <summary>One alarm of one part, with the settings that the station file leaves it.</summary>
public sealed record AlarmRule(string Part, AlarmDefinition Definition)
{
    public string Id { get; } = $"{Part}/{Definition.Kind}";

    public Severity Severity { get; init; } = Definition.Severity;

    public TimeSpan OnDelay { get; init; } = Definition.OnDelay;

    public TimeSpan OffDelay { get; init; }

    public bool Latches { get; init; } = Definition.Latches;
}

/// <summary>An alarm that the station can judge, and the condition that judges it.</summary>
public sealed record AlarmWatch(AlarmRule Rule, AlarmCondition Condition)
{
    /// <summary>The pump of the condition's <see cref="AlarmCondition.OnlyWhileRunning"/>.</summary>
    public GatingPump? Pump { get; init; }
}
