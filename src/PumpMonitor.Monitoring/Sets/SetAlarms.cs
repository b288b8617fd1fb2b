using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Sets;

/// <summary>The alarms of a set on its supply and its main.</summary>
public static class SetAlarms
{
    public static BuiltInAlarm LowSuction { get; } = new("low_suction")
    {
        Watches = [PartKind.Set],
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = Headline.Has("a failing supply"),
        When = "Its suction pressure is 35 %, and at least 0.25 bar, under the lowest [usual](installations.md#what-is-usual) one. In the first day it must fall twice as far",
        Precedence = 85,
        Explains = () => [new(LowPressureAlarm.Definition, CavitationAlarms.Cavitation, CavitationAlarms.Risk)],
        CreateCondition = CreateLowSuction,
    };

    /// <summary>For <c>pipe_burst</c>: every pump works hard, the pressure stays low, and the supply has not fallen by as much.</summary>
    internal static StatelessCondition? CreateBurst(SetWatch set)
    {
        if (set is not { Pressure: { } pressure, Holds: > 0 } || set.Pumps.Any(pump => pump.Usual.Sources.Load is null))
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [pressure, .. set.Inputs, .. set.Pumps.SelectMany(pump => pump.Usual.Sources.OfLoad())],
            OnDelay = TimeSpan.FromMinutes(3),
            Rule = signals => Threshold.Both(LowPressureAlarm.Evaluate(set, signals), StatelessCondition.PresentIf(IsOverwhelmed(set, signals))),
            WhenPresent = (signals, units) => new(
                $"The pressure of {set.Part} stays at {units.Pressure(signals[pressure].Value)}, although all its pumps run at full load.",
                "Look for a burst main or an open drain. A demand beyond what the set can give, as from a fire, looks the same."),
            WhenAbsent = $"{set.Part} shows no sign of a burst.",
            Numbers = signals => [new(MeasuredValues.GaugePressure, signals[pressure].Value)],
        };
    }

    private static bool IsOverwhelmed(SetWatch set, SignalValues signals)
    {
        // A pump that is air-locked or worn leaves the pressure low too, but it draws less than the others do at their busiest.
        const double PartOfHighLoad = 0.75;
        foreach (PumpModel pump in set.Pumps)
        {
            if (pump.Usual.LevelOfLoad() != LoadLevel.Working || (pump.Usual.HasUsualLoad && pump.Usual.Now.Load < PartOfHighLoad * pump.Usual.Loads.High))
            {
                return false;
            }
        }

        double supplyLost = set.TypicalSupply - signals.ValueOf(set.Suction);
        return !(supplyLost >= set.Holds - signals.ValueOf(set.Pressure));
    }

    private static StatelessCondition? CreateLowSuction(AlarmContext context)
    {
        SetWatch set = context.Model.Sets[context.Part];
        if (set.Suction is not { } suction)
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [suction],
            Rule = signals => double.IsNaN(set.SupplyLimit)
                ? ConditionState.Absent
                : Threshold.Below(signals[suction].Value, set.SupplyLimit, set.AllowedFall / 3),
            WhenPresent = (signals, units) => new(
                $"The supply of {context.Part} has fallen to {units.Pressure(signals[suction].Value)}, where {units.Pressure(set.TypicalSupply)} is usual.",
                "Check the strainer, the inlet valve, and the main or tank that feeds it. Stop the pumps before they run dry."),
            WhenAbsent = $"The supply of {context.Part} is not unusually low.",
            Numbers = signals => [new(MeasuredValues.GaugePressure, signals[suction].Value)],
        };
    }
}
