using PumpMonitor.Monitoring.Alarms;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>A pump that used to take its turn no longer does, so its station has lost its standby without anyone noticing.</summary>
public static class UnevenDutyAlarm
{
    public static BuiltInAlarm Definition { get; } = new("uneven_duty")
    {
        OnDelay = TimeSpan.Zero,
        Headline = new("no longer takes its turn", "no longer take their turns"),
        When = "It used to take turns with the other pumps of its well, tank or set, and has missed four or more",
        CreateCondition = Create,
    };

    private static StatelessCondition? Create(AlarmContext context) => context.Pump.Turns is not { } turns ? null : new()
    {
        Reads = [context.Pump.State.Running],
        Rule = signals => signals[context.Pump.State.Running].IsUsable ? StatelessCondition.PresentIf(turns.HasLostTurn) : ConditionState.Unknown,
        WhenPresent = (_, _) => new(
            $"{context.Part} no longer takes its turn: the other pumps have started {turns.StartsOfOthers} times since it last ran.",
            "Check its breaker, its overload relay and its selector switch, and the controller's alternation."),
        WhenAbsent = $"{context.Part} has not missed its turns.",
    };
}
