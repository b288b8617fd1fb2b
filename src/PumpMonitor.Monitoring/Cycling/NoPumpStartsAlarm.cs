using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>A well or a tank is well past where a pump should start, and none runs.</summary>
public static class NoPumpStartsAlarm
{
    // Of the way from stop to start. A second pump usually starts within this, so one that has tripped alone is only an uneven duty.
    private const double PartOfBand = 0.5;
    private const double PartOfCutIn = 0.85;
    private const string Action = "Check the supply, the breakers and the overload relays";

    public static BuiltInAlarm Definition { get; } = new("no_pump_starts")
    {
        Watches = [PartKind.Well, PartKind.Tank],
        Severity = Severity.Critical,
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = Headline.Has("no pump starting"),
        When = "No pump runs, though a well is half its usual range above its usual start or over `high_level`, or a tank is 15 % under its cut-in",
        Precedence = 15,
        Explains = () => [new(WellAlarms.HighLevel, LowPressureAlarm.Definition)],
        CreateCondition = context => context.Model.Wells.TryGetValue(context.Part, out WellBalance? well)
            ? ForWell(well)
            : ForTank(context.Model.Tanks[context.Part].Balance),
    };

    private static StatelessCondition? ForWell(WellBalance well) => well.Pumps.Count == 0 ? null : new()
    {
        Reads = [.. well.Inputs],
        Rule = _ => Evaluate(well.IsPumping, well.Level, LimitOf(well), Threshold.Above(well.Level, LimitOf(well), deadband: 0.05)),
        WhenPresent = (_, units) => new(
            $"The level of {well.Well.Name} is {units.Head(well.Level, "F2")}, and no pump {(well.IsToldByLevel ? "lowers it" : "runs")}"
            + (double.IsNaN(well.Usual.StartLevel) ? "." : $"; one usually starts at {units.Head(well.Usual.StartLevel, "F2")}."),
            $"{Action}, and the floats.{(well.IsToldByLevel ? " A blocked pump or a flood looks the same." : "")}"),
        WhenAbsent = $"{well.Well.Name} is not waiting for a pump.",
        Numbers = _ => [new(MeasuredValues.Level, well.Level)],
    };

    private static StatelessCondition? ForTank(TankBalance tank) => !tank.CanTellPumping ? null : new()
    {
        Reads = [.. tank.Inputs],
        Rule = _ => Evaluate(tank.IsPumping, tank.Pressure, tank.CutIn, Threshold.Below(tank.Pressure / tank.CutIn, PartOfCutIn, deadband: 0.05)),
        WhenPresent = (_, units) => new(
            $"The pressure of {tank.Part} is {units.Pressure(tank.Pressure)}, and no pump runs; one should start at {units.Pressure(tank.CutIn)}.",
            $"{Action}, and the pressure switch."),
        WhenAbsent = $"{tank.Part} is not waiting for a pump.",
        Numbers = _ => [new(MeasuredValues.GaugePressure, tank.Pressure)],
    };

    private static double LimitOf(WellBalance well) =>
        double.MinNumber(well.Usual.StartLevel + (PartOfBand * well.Usual.Band), well.Well.HighLevel ?? double.NaN);

    private static ConditionState Evaluate(bool? isPumping, double reading, double limit, ConditionState isPast)
    {
        if (isPumping == true || (double.IsNaN(limit) && !double.IsNaN(reading)) || isPast == ConditionState.Absent)
        {
            return ConditionState.Absent;
        }

        return isPumping is null ? ConditionState.Unknown : isPast;
    }
}
