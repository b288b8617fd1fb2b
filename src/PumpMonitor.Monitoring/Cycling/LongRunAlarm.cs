using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>A pump runs on where it would usually have stopped.</summary>
public static class LongRunAlarm
{
    // A load this close to the one at which it usually goes to sleep means that nothing is drawn.
    private const double NearIdleLoad = 1.06;
    private const double Deadband = 0.04;
    private const int MinSleeps = 2;

    // A well's run grows without bound as the inflow nears the pump's flow, and that is no fault while there is water to pump.
    private const double MoreWithWaterLeft = 3;

    private static readonly TimeSpan MinLimit = TimeSpan.FromMinutes(10);

    // A sprinkler can keep a house's pump running for hours.
    private static readonly TimeSpan MinLimitWithTank = TimeSpan.FromHours(3);
    private static readonly TimeSpan LongestIdling = TimeSpan.FromMinutes(30);

    internal static readonly SettingDefinition<TimeSpan?> After = Define
        .Duration("after", "10 s", "30 d", "The longest run that is allowed. It applies from the first run.")
        .DescribeDefault("4 times the longest usual run; at least 10 min, or 3 h with a tank");

    public static BuiltInAlarm Definition { get; } = new("long_run")
    {
        Headline = new("runs for too long", "run for too long"),
        When = "It has run for several times as long as [usual](installations.md#what-is-usual). In a set that `holds`: it has run for 30 min with no demand",
        Settings = [After],
        Highlights = [CyclingValues.RunTime],
        CreateCondition = Create,
    };

    private static StatelessCondition? Create(AlarmContext context)
    {
        PumpModel pump = context.Pump;
        if (pump.UsualRuns is not { } usual)
        {
            return null;
        }

        TimeSpan? stated = context.Options.Get(After);
        if (stated is null && context.Station.SetOf(pump.Settings)?.Holds is not null)
        {
            return CreateForIdling(pump);
        }

        double minLimit = (pump.Settings.Destination?.Tank is null ? MinLimit : MinLimitWithTank).TotalSeconds;
        double Limit() => stated?.TotalSeconds ?? Math.Max(minLimit, usual.Limit) * (HasWaterLeft(pump) ? MoreWithWaterLeft : 1);
        string Usually(SignalValues signals) =>
            signals[usual.TypicalSeconds] is { IsUsable: true } typical ? $", where {DisplayUnits.Duration(typical.Value)} is usual" : "";
        return new StatelessCondition
        {
            Reads = [pump.Runs.Seconds],
            Running = pump.State.Running,
            Rule = signals => StatelessCondition.PresentIf(signals[pump.Runs.Seconds].Value > Limit()),
            WhenPresent = (signals, _) => new(
                $"{pump.Name} has run for {DisplayUnits.Duration(pump.Runs.ThisRun.TotalSeconds)} without a stop{Usually(signals)}.",
                "Look for a stuck float or switch, a leak or an unusual demand, and for a pump that delivers too little."),
            WhenAbsent = $"{pump.Name} has not run for too long.",
            Numbers = signals => [new(CyclingValues.RunTime, signals[pump.Runs.Seconds].Value)],
        };
    }

    private static bool HasWaterLeft(PumpModel pump) => pump.InWell is { Verdict: PumpCondition.Delivering, Well: var well } && well.Level > well.Usual.StopLevel;

    private static StatelessCondition? CreateForIdling(PumpModel pump)
    {
        UsualDuty usual = pump.Usual;
        if (usual.Sources.Load is null)
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = usual.Sources.OfLoad(),
            Running = pump.State.Running,
            OnDelay = LongestIdling,
            Rule = _ => usual.LoadsBeforeSleep.Count < MinSleeps || !usual.IsAlone
                ? ConditionState.Absent
                : Threshold.Below(usual.Now.Load / usual.LoadsBeforeSleep.Median, NearIdleLoad, Deadband),
            WhenPresent = (_, _) => new(
                $"{pump.Name} runs on with no demand: it draws no more than it does just before it goes to sleep.",
                "It wastes energy and heats its water. Check the set's sleep settings, its pressure vessel and its check valves."),
            WhenAbsent = $"{pump.Name} is not running on with no demand.",
        };
    }
}
