using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>The alarms on a load that is not the usual one. A stop fixes nothing, so they stay until a run shows otherwise.</summary>
public static class LoadAlarms
{
    // The supply's voltage alone moves a motor's current by several per cent.
    private const double Deadband = 0.05;

    // Most motors can bear this much over their nameplate.
    private const double ServiceFactor = 1.15;

    // A worn pump must turn faster for the same head. At that head and speed a sound one would deliver more, and draw more.
    private const double WornPartOfLowestLoad = 0.97;

    private static readonly SettingDefinition<double> By =
        Define.Amount("by", "5 %", "100 %", "How far beyond its usual range the load must be.").WithDefault("15 %");

    public static BuiltInAlarm Underload { get; } = new("underload")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = new("draws less than usual", "draw less than usual"),
        When = "Its power or current is clearly under [the usual](installations.md#what-is-usual), past the start",
        Settings = [By],
        Highlights = [UsualValues.Load],
        CreateCondition = context => context.Pump is { State.CanTellRunning: true, Usual.Sources.Load: not null } ? CreateUnderload(context) : null,
    };

    public static BuiltInAlarm Overload { get; } = new("overload")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = new("draws more than usual", "draw more than usual"),
        When = "Its power or current is clearly over the usual, or 15 % over its nameplate's, past the start",
        Settings = [By],
        Highlights = [UsualValues.Load],
        CreateCondition = context => context.Pump.Usual.Sources.Load is null ? null : CreateOverload(context),
    };

    /// <summary>For <c>pump_wear</c> on a drive with gauges and no meter.</summary>
    internal static StatelessCondition? CreateWear(AlarmContext context)
    {
        UsualDuty usual = context.Pump.Usual;
        if (!usual.Sources.MapsLoadByHead)
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [.. usual.Sources.OfLoad(), usual.Sources.Head!.Value],
            Rule = _ => EvaluateWear(usual),
            WhenPresent = (signals, units) => new(
                $"{context.Part} delivers less than it used to at this speed and head: {usual.DescribeLoad(signals, units)}.",
                "Look for a worn or clogged impeller, worn wear rings, or air. Check its gauges first."),
            WhenAbsent = $"{context.Part} shows no sign of wear.",
            Numbers = signals => NumbersOf(usual, signals),
        };
    }

    private static StatelessCondition CreateUnderload(AlarmContext context)
    {
        UsualDuty usual = context.Pump.Usual;
        double by = context.Options.Get(By);
        return new StatelessCondition
        {
            Reads = usual.Sources.OfLoad(),
            Rule = _ => EvaluateUnderload(usual, by),
            WhenPresent = (signals, units) => usual.LevelOfLoad() == LoadLevel.Off
                ? new($"{context.Part} counts as running, but {usual.DescribeLoad(signals, units)}.", "Check its breaker, its overload relay and its cable.")
                : new(
                    $"{context.Part} is underloaded: {usual.DescribeLoad(signals, units)}.",
                    "It moves less liquid than it should. Look for a closed valve, a blockage, air in the pump, or a worn or loose impeller."),
            WhenAbsent = $"{context.Part} shows no underload.",
            Numbers = signals => NumbersOf(usual, signals),
        };
    }

    private static StatelessCondition CreateOverload(AlarmContext context)
    {
        UsualDuty usual = context.Pump.Usual;
        double by = context.Options.Get(By);
        return new StatelessCondition
        {
            Reads = usual.Sources.OfLoad(),
            Rule = _ => EvaluateOverload(usual, by),
            WhenPresent = (signals, units) => new(
                $"{context.Part} is overloaded: {usual.DescribeLoad(signals, units)}.",
                "Look for rags or grit in the impeller, a failing bearing, a burst main, or a low or missing phase of the supply."),
            WhenAbsent = $"{context.Part} shows no overload.",
            Numbers = signals => NumbersOf(usual, signals),
        };
    }

    private static ConditionState EvaluateUnderload(UsualDuty usual, double by)
    {
        if (usual.LevelOfLoad() == LoadLevel.Off)
        {
            return ConditionState.Present;
        }

        if (!usual.HasUsualLoad)
        {
            return double.IsNaN(usual.Now.Load) ? ConditionState.Unknown : ConditionState.Absent;
        }

        ConditionState state = Threshold.Below(usual.Now.Load / usual.LoadsNow.Low, 1 - by, Deadband);
        bool neighbourExplainsIt = !usual.IsAlone && !usual.Sources.MapsLoadByHead && state != ConditionState.Absent;
        return neighbourExplainsIt ? ConditionState.Unknown : state;
    }

    private static ConditionState EvaluateOverload(UsualDuty usual, double by)
    {
        LoadSensor sensor = usual.Sources.Load!;
        ConditionState byPlate = Threshold.Above(usual.Now.Load * sensor.FactorAt(usual.Now.Speed) / sensor.Rated, ServiceFactor, Deadband);
        if (byPlate is ConditionState.Present or ConditionState.InDeadband)
        {
            return byPlate;
        }

        if (!usual.HasUsualLoad)
        {
            return double.IsNaN(usual.Now.Load) ? ConditionState.Unknown : ConditionState.Absent;
        }

        return Threshold.Above(usual.Now.Load / usual.LoadsNow.High, 1 + by, Deadband);
    }

    private static ConditionState EvaluateWear(UsualDuty usual)
    {
        if (!usual.HasUsualLoad)
        {
            return ConditionState.Absent;
        }

        LoadRange range = usual.LoadsNow;
        if (!usual.CanTellWear || double.IsNaN(usual.Now.Load + range.Low))
        {
            return ConditionState.Unknown;
        }

        double limit = WornPartOfLowestLoad * range.Low;
        return Threshold.Below(usual.Now.Load, limit, deadband: Math.Max(0, (WornPartOfLowestLoad * range.Typical) - limit));
    }

    private static AlarmValue[] NumbersOf(UsualDuty usual, SignalValues signals)
    {
        LoadSensor sensor = usual.Sources.Load!;
        double drawn = signals[sensor.Signal].Value;
        return [new(sensor.Definition, drawn), new(UsualValues.Load, drawn / signals[usual.TypicalLoad].Value)];
    }
}
