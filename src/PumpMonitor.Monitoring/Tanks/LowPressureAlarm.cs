using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Sets;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>A tank or a set no longer gives its users the pressure that it should.</summary>
public static class LowPressureAlarm
{
    // A sleeping set lets its pressure fall by about a tenth before it wakes.
    private const double PartOfHeld = 0.85;
    private const double Deadband = 0.05;

    public static BuiltInAlarm Definition { get; } = new("low_pressure")
    {
        Watches = [PartKind.Tank, PartKind.Set],
        Severity = Severity.Critical,
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = Headline.Has("too little pressure"),
        When = "A tank's pressure is 20 % under its cut-in, or a set's is 15 % under what it `holds`",
        Highlights = [MeasuredValues.GaugePressure],
        CreateCondition = Create,
    };

    internal static ConditionState Evaluate(TankBalance tank) =>
        double.IsNaN(tank.CutIn) && !double.IsNaN(tank.Pressure) ? ConditionState.Absent : Threshold.Below(tank.Pressure / tank.CutIn, TankBalance.PartOfCutIn, Deadband);

    internal static ConditionState Evaluate(SetWatch set, SignalValues signals) => Threshold.Below(signals.ValueOf(set.Pressure) / set.Holds, PartOfHeld, Deadband);

    private static StatelessCondition? Create(AlarmContext context)
    {
        if (context.Model.Tanks.GetValueOrDefault(context.Part)?.Balance is { } tank)
        {
            return Create(context.Part, tank.PressureSignal, _ => Evaluate(tank), units => $"its pump should start at {units.Pressure(tank.CutIn)}");
        }

        SetWatch set = context.Model.Sets[context.Part];
        return set is { Pressure: { } pressure, Holds: > 0 }
            ? Create(context.Part, pressure, signals => Evaluate(set, signals), units => $"it should hold {units.Pressure(set.Holds)}")
            : null;
    }

    private static StatelessCondition Create(string part, Signal pressure, Func<SignalValues, ConditionState> rule, Func<DisplayUnits, string> expected) => new()
    {
        Reads = [pressure],
        Rule = rule,
        WhenPresent = (signals, units) => new(
            $"The pressure of {part} is {units.Pressure(signals[pressure].Value)}, and {expected(units)}.",
            "Check that its pumps run and have water, and look for a burst pipe or an unusual demand."),
        WhenAbsent = $"The pressure of {part} is not low.",
        Numbers = signals => [new(MeasuredValues.GaugePressure, signals[pressure].Value)],
    };
}
