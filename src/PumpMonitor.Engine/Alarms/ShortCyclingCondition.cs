using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A pump has started too often within the last hour.</summary>
internal sealed class ShortCyclingCondition(string pump, Signal starts, int allowed) : IAlarmCondition
{
    // What many small motors are rated for. Large ones allow far fewer.
    private const int UsuallyAllowed = 15;

    private static readonly ValueDefinition Allowed = new("starts_allowed", "");

    public static AlarmKind Kind { get; } = new("short_cycling", Severity.Warning, PartKind.Pump, (section, _) =>
    {
        int allowed = section?.Optional("starts_per_hour")?.WholeNumber(1, RecentStarts.Max - 1) ?? UsuallyAllowed;
        return (model, pump) => model.Find(pump, Keys.StartsLastHour) is { } starts ? new ShortCyclingCondition(pump, starts, allowed) : null;
    })
    {
        OnDelay = TimeSpan.Zero,
        Headline = "starts too often",
    };

    public IEnumerable<Signal> Inputs => [starts];

    // The count of a steady cycle goes up and down by one.
    public Verdict Judge(Reading[] signals, TimeSpan step) => Threshold.Below(-signals[starts.Index].Value, -allowed, deadband: 1);

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double count = signals[starts.Index].Value;
        string message = $"{pump} has started {count} time{(count == 1 ? "" : "s")} within the last hour" + (active
            ? $", and {allowed} are allowed. Each start heats its motor. Widen its level or pressure band, and check the pressure vessel and the check valve."
            : ".");
        return (message, [(Keys.StartsLastHour, count), (Allowed, allowed)]);
    }
}
