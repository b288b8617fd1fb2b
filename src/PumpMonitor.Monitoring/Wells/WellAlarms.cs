using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Meters;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>The alarms of a wet well.</summary>
public static class WellAlarms
{
    // Metres.
    private const double LevelDeadband = 0.05;
    private const double UnderOverflow = 0.1;

    // The inflow must pass both a multiple of its usual peak and a part of one pump's flow. Before a whole day is known, the true peak may be yet to come.
    private const double TimesThePeak = 1.8;
    private const double PartOfPumpFlow = 0.25;
    private const double TimesThePeakSoFar = 1.6;
    private const double PartOfPumpFlowSoFar = 0.6;

    private static readonly TimeSpan SoonToOverflow = TimeSpan.FromMinutes(10);

    public static BuiltInAlarm HighLevel { get; } = new("high_level")
    {
        Watches = [PartKind.Well],
        Severity = Severity.Critical,
        OnDelay = TimeSpan.FromSeconds(10),
        Headline = Headline.Has("a high level"),
        When = "Its level is over `high_level`; or it will reach `overflow` within 10 min although all its pumps run",
        Highlights = [MeasuredValues.Level],
        CreateCondition = CreateHighLevel,
    };

    public static BuiltInAlarm HighInflow { get; } = new("high_inflow")
    {
        Watches = [PartKind.Well],
        OnDelay = TimeSpan.FromMinutes(3),
        Headline = Headline.Has("a high inflow"),
        When = "Its inflow is far over the [usual](installations.md#what-is-usual) peak",
        Highlights = [WellValues.Inflow],
        Precedence = 125,
        Explains = () => [new(HighLevel, LongRunAlarm.Definition, ShortCyclingAlarm.Definition)],
        CreateCondition = CreateHighInflow,
    };

    public static BuiltInAlarm LevelStuck { get; } = new("level_stuck")
    {
        Watches = [PartKind.Well],
        OnDelay = TimeSpan.Zero,
        Headline = Headline.Has("a stuck level"),
        When = "Its pumps have started and stopped twice, and its level has not moved",
        Highlights = [MeasuredValues.Level],
        Precedence = 5,
        Explains = () => [new(HighLevel, NoPumpStartsAlarm.Definition, FlowMismatchAlarm.Definition)],
        CreateCondition = CreateLevelStuck,
    };

    /// <summary>The inflow over which <c>high_inflow</c> raises; NaN until the usual one is known.</summary>
    internal static double InflowLimit(WellBalance well)
    {
        double pumpFlow = 0;
        for (int i = 0; i < well.Pumps.Count; i++)
        {
            RunFlows flows = well.Pumps[i].Flows;
            pumpFlow = double.MaxNumber(pumpFlow, double.IsNaN(flows.UsualFlow) ? flows.Recent.Value : flows.UsualFlow);
        }

        double peak = well.Usual.HighestInflow;
        if (well.Usual.HasSeenWholeDay)
        {
            return Math.Max(TimesThePeak * peak, PartOfPumpFlow * pumpFlow);
        }

        return pumpFlow > 0 ? Math.Max(TimesThePeakSoFar * peak, PartOfPumpFlowSoFar * pumpFlow) : double.NaN;
    }

    private static StatelessCondition? CreateHighLevel(AlarmContext context)
    {
        WellBalance well = context.Model.Wells[context.Part];
        if ((well.Well.HighLevel ?? well.Well.Overflow - UnderOverflow) is not { } limit)
        {
            return null;
        }

        Signal level = context.Find(MeasuredValues.Level)!.Value;
        return new StatelessCondition
        {
            Reads = [level],
            Rule = signals => IsSoonToOverflow(well) ? ConditionState.Present : Threshold.Above(signals[level].Value, limit, LevelDeadband),
            WhenPresent = (signals, units) => new(
                DescribeHighLevel(well, signals[level].Value, limit, units),
                "Go to the station. Check that its pumps run and deliver, and be ready to pump it out by other means."),
            WhenAbsent = $"The level of {context.Part} is not high.",
            Numbers = signals => [new(MeasuredValues.Level, signals[level].Value), new(WellValues.TimeToOverflow, well.TimeToOverflow.Value)],
        };
    }

    private static bool IsSoonToOverflow(WellBalance well) =>
        well.AreAllPumpsRunning && well.TimeToOverflow.Value + well.TimeToOverflow.HalfWidth < SoonToOverflow.TotalSeconds;

    private static string DescribeHighLevel(WellBalance well, double level, double limit, DisplayUnits units)
    {
        string where = level > limit ? $"over its limit of {units.Head(limit, "F2")}" : "and rises although all its pumps run";
        string overflow = well.TimeToOverflow.IsKnown ? $" At this rate it overflows in {DisplayUnits.Duration(well.TimeToOverflow.Value)}." : "";
        return $"The level of {well.Well.Name} is {units.Head(level, "F2")}, {where}.{overflow}";
    }

    private static StatelessCondition CreateHighInflow(AlarmContext context)
    {
        WellBalance well = context.Model.Wells[context.Part];
        return new StatelessCondition
        {
            Reads = [well.LevelSignal],
            Rule = _ => EvaluateInflow(well),
            WhenPresent = (_, units) => new(
                $"The inflow to {context.Part} is {(well.Well.Shape is null ? "" : $"{units.Flow(well.Inflow.Value)}, ")}"
                + $"{well.Inflow.Value / well.Usual.HighestInflow:F1} times its usual peak.",
                "Watch its level. If it has not rained, look for a burst water main, or a check valve that lets the pumped water run back."),
            WhenAbsent = $"The inflow to {context.Part} is not unusually high.",
            Numbers = _ => well.Well.Shape is null ? [] : [new(WellValues.Inflow, well.Inflow.Value), new(WellValues.UsualPeakInflow, well.Usual.HighestInflow)],
        };
    }

    private static ConditionState EvaluateInflow(WellBalance well)
    {
        double limit = InflowLimit(well);
        if (double.IsNaN(limit))
        {
            return ConditionState.Absent;
        }

        if (!well.IsInflowSeen)
        {
            return ConditionState.Unknown;
        }

        if (well.Inflow.Value - (well.Inflow.HalfWidth / 2) > limit)
        {
            return ConditionState.Present;
        }

        // It is over only when the inflow is surely back, or the alarm would come and go through a storm.
        return well.Inflow.Value + well.Inflow.HalfWidth < (limit + well.Usual.HighestInflow) / 2 ? ConditionState.Absent : ConditionState.InDeadband;
    }

    private static StatelessCondition? CreateLevelStuck(AlarmContext context)
    {
        WellBalance well = context.Model.Wells[context.Part];
        return well.IsToldByLevel ? null : new StatelessCondition
        {
            Reads = [well.LevelSignal],
            Rule = _ => double.IsNaN(well.Level) ? ConditionState.Unknown : StatelessCondition.PresentIf(well.Usual.IsLevelStuck),
            WhenPresent = (_, units) => new(
                $"The level of {context.Part} stays at {units.Head(well.Level, "F2")} while its pumps start and stop.",
                "Clean and check its sensor. Until then a high level would go unseen."),
            WhenAbsent = $"The level of {context.Part} is not stuck.",
            Numbers = _ => [new(MeasuredValues.Level, well.Level)],
        };
    }
}
