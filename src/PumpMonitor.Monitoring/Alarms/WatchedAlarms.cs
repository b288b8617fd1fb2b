namespace PumpMonitor.Monitoring.Alarms;

/// <summary>The station's alarms, for what must know how the others stand. It is filled after the formulas are made, and before the first sample.</summary>
internal sealed class WatchedAlarms
{
    private Dictionary<string, AlarmWatch[]> criticalByPart = [];

    public void Set(IEnumerable<AlarmWatch> alarms) => criticalByPart = alarms
        .Where(alarm => alarm.Rule.Severity == Severity.Critical)
        .GroupBy(alarm => alarm.Rule.Part)
        .ToDictionary(part => part.Key, part => part.ToArray());

    public AlarmWatch[] CriticalOf(string part) => criticalByPart.GetValueOrDefault(part, []);

    public bool HasCriticalRaised(string part) => Array.Exists(CriticalOf(part), static alarm => alarm.Condition.IsRaised);
}
