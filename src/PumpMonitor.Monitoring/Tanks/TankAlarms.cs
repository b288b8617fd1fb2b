using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.NoFlow;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>The alarms of a pressure tank.</summary>
public static class TankAlarms
{
    public static BuiltInAlarm Leak { get; } = new("leak")
    {
        Watches = [PartKind.Tank],
        OnDelay = TimeSpan.Zero,
        Headline = new("may have a leak", "may have a leak"),
        When = "Water has been drawn for 6 h without a pause of 8 min; or for 26 h without one of 30 min, where it used to have those",
        CreateCondition = CreateLeak,
    };

    public static BuiltInAlarm Waterlogged { get; } = new("waterlogged")
    {
        Watches = [PartKind.Tank],
        OnDelay = TimeSpan.Zero,
        Headline = Headline.Is("waterlogged"),
        When = "Three of its last five fillings took under 60 % of the shortest usual one, or under 35 % of what its `volume` and the pump's rated flow give",
        Precedence = 126,
        Explains = () => [new(ShortCyclingAlarm.Definition)],
        CreateCondition = CreateWaterlogged,
    };

    /// <summary>For <c>pipe_burst</c>: the pump works as hard as ever, and cannot keep the pressure up.</summary>
    internal static StatelessCondition? CreateBurst(TankBalance tank)
    {
        if (!tank.CanTellPumping || tank.Pumps.Any(pump => pump.Usual.Sources.Load is null))
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [.. tank.Inputs, .. tank.Pumps.SelectMany(pump => pump.Usual.Sources.OfLoad())],
            OnDelay = TimeSpan.FromMinutes(3),
            Rule = _ => Threshold.Both(LowPressureAlarm.Evaluate(tank), StatelessCondition.PresentIf(AreAllWorking(tank))),
            WhenPresent = (_, units) => new(
                $"The pressure of {tank.Part} stays at {units.Pressure(tank.Pressure)}, although its pump runs at its full load.",
                "Look for a burst pipe, in the house or down the well, and stop the pump if you find none open. A very large draw looks the same"
                + (tank.Pumps[0].Usual.Sources.Load!.IsCurrent ? ", and by its current so can a dry well." : ".")),
            WhenAbsent = $"{tank.Part} shows no sign of a burst.",
            Numbers = _ => [new(MeasuredValues.GaugePressure, tank.Pressure)],
        };
    }

    private static bool AreAllWorking(TankBalance tank)
    {
        for (int i = 0; i < tank.Pumps.Count; i++)
        {
            if (tank.VerdictOn(tank.Pumps[i].Usual) != PumpCondition.Delivering)
            {
                return false;
            }
        }

        return true;
    }

    private static StatelessCondition CreateLeak(AlarmContext context)
    {
        var (tank, _, pauses) = context.Model.Tanks[context.Part];
        return new StatelessCondition
        {
            Reads = [tank.PressureSignal],
            Rule = _ => double.IsNaN(tank.Pressure) ? ConditionState.Unknown : StatelessCondition.PresentIf(Array.Exists(pauses, static pause => pause.IsOverdue)),
            WhenPresent = (_, _) => new(
                $"Water has been drawn from {context.Part} for {DisplayUnits.Duration(pauses.First(pause => pause.IsOverdue).SincePause.TotalSeconds)} "
                + "without a pause.",
                "Look for a running toilet, a tap or sprinkler left on, or a leaking pipe. Then shut the valve after the tank: "
                + "if the pressure still falls, the pump's check valve leaks."),
            WhenAbsent = $"{context.Part} shows no sign of a leak.",
        };
    }

    private static StatelessCondition? CreateWaterlogged(AlarmContext context)
    {
        if (context.Model.Tanks[context.Part] is not { Runs: { } runs, Balance: var tank })
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [.. tank.Inputs],
            Rule = _ => runs.IsWaterlogged || runs.IsSound ? StatelessCondition.PresentIf(runs.IsWaterlogged) : ConditionState.InDeadband,
            WhenPresent = (_, _) => new(
                $"{context.Part} is waterlogged: it fills in {DisplayUnits.Duration(runs.RecentSeconds)}, "
                + $"and should take {DisplayUnits.Duration(runs.ExpectedSeconds)} or more.",
                "Its pump will start too often. Drain it and check its precharge. If water comes out of its air valve, its bladder has failed."),
            WhenAbsent = $"{context.Part} shows no sign of being waterlogged.",
        };
    }
}
