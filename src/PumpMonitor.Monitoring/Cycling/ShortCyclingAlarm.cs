using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>A pump has started too often within the last hour.</summary>
public sealed class ShortCyclingAlarm(string pump, Signal starts, int allowed) : AlarmCondition
{
    // The count of a steady cycle goes up and down by one.
    private const double Deadband = 1;

    private static readonly SettingDefinition<int> StartsPerHour = Define
        .WholeNumber("starts_per_hour", 1, RecentStarts.MaxCount - 1,
            "The starts that the motor allows. Many small ones are rated for the default; large ones allow far fewer.")
        .WithDefault("15");

    private static readonly ValueDefinition StartsAllowed = new("starts_allowed", ValueUnit.None);

    public static BuiltInAlarm Definition { get; } = new("short_cycling")
    {
        OnDelay = TimeSpan.Zero,
        Headline = new("starts too often", "start too often"),
        When = "It has started over `starts_per_hour` times within the last hour",
        Settings = [StartsPerHour],
        CreateCondition = Create,
    };

    public override IEnumerable<Signal> Inputs => [starts];

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval) => Threshold.Above(signals[starts].Value, allowed, Deadband);

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) => new(
        $"{DescribeStarts(signals)}, and {allowed} are allowed.",
        "Each start heats its motor. Widen its level or pressure band, and check the pressure vessel and the check valve.");

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"{DescribeStarts(signals)}.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) =>
        [new(CyclingValues.StartsLastHour, signals[starts].Value), new(StartsAllowed, allowed)];

    private static ShortCyclingAlarm? Create(AlarmContext context) =>
        context.Find(CyclingValues.StartsLastHour) is { } starts ? new ShortCyclingAlarm(context.Part, starts, context.Options.Get(StartsPerHour)) : null;

    private string DescribeStarts(SignalValues signals)
    {
        double count = signals[starts].Value;
        return $"{pump} has started {count} {(count == 1 ? "time" : "times")} within the last hour";
    }
}
