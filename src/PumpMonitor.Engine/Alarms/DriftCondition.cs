using PumpMonitor.Engine.Baselines;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Engine.Alarms;

/// <summary>
/// A pump or its system has changed since the baseline by more than the uncertainty. A stop mends nothing, so these alarms keep
/// their state until steady running shows otherwise.
/// </summary>
/// <param name="sign">Of the change that is a fault.</param>
/// <param name="atLeast">The user's own threshold, if that is higher.</param>
/// <param name="say">Is given the change with its uncertainty.</param>
internal sealed class DriftCondition(string pump, Comparison comparison, Finding finding, int sign, double atLeast, Func<string, string> say) : IAlarmCondition
{
    private const string SharedMeter = ", and that no flow runs back through a stopped pump on the same meter";

    private double lastPresent = double.PositiveInfinity;

    public static IEnumerable<AlarmKind> Kinds =>
    [
        Kind("baseline_mismatch", "does not fit its baseline", [Keys.HeadDeficit], -1, 0.5, (_, pump, change) =>
            $"{pump.Name} seems to make {change} more head than at its baseline, and a pump does not improve. Its flow meter reads high, its speed low, or "
            + "a gauge is wrong; or a log's rows average running with standing. After an overhaul, learn the baseline again."),
        Kind("pump_wear", "has lost head", [Keys.HeadDeficit], +1, 5, (station, pump, change) =>
            $"{pump.Name} makes {change} less head than at its baseline, at the same flow and speed. The fault is in the pump, not the system: look for a worn "
            + $"or clogged impeller, worn wear rings, or air{(pump.Suction is null ? "; with no suction gauge, a blocked suction looks the same" : "")}. "
            + $"Check its flow meter and gauges first{(station.SharingFlowWith(pump).Count > 1 ? SharedMeter : "")}."),
        Kind("efficiency_loss", "has lost efficiency", [Keys.EfficiencyDeficit], +1, 5, (_, pump, change) =>
            $"{pump.Name} is {change} less efficient than at its baseline, at the same duty. "
            + "Look for rubbing, rags, tight packing, or a failing bearing or motor. "
            + "Check its power and flow meters first."),
        Kind("suction_blockage", "has a blocked suction", [Keys.ExtraSuctionLoss], +1, 0.5, (_, pump, change) =>
            $"The suction side of {pump.Name} loses {change} more than at its baseline, at the same flow. Clean the strainer and the foot valve, and see that "
            + $"the suction valve is fully open{Level(pump.Source!, "lower")}."),
        Kind("discharge_blockage", "has a throttled or blocked discharge", [Keys.ExtraDischargeLoss], +1, 1, (_, pump, change) =>
            $"The discharge side of {pump.Name} asks {change} more head than at its baseline, at the same flow. The fault is in the system, not the pump: look "
            + $"for a throttled valve, a stuck check valve, trapped air or deposits{Level(pump.Destination!, "higher")}."),
        Kind("pipe_burst", "may have a burst main", [Keys.ExtraDischargeLoss, Keys.UnexplainedLoss], -1, 1, (_, pump, change) =>
            $"The discharge side of {pump.Name} asks {change} less head than at its baseline, at the same flow. "
            + "Look for a burst or leaking main, an open bypass "
            + $"or drain, or a valve opened further{Level(pump.Destination!, "lower")}."),
        Kind("low_output", "delivers less than at its baseline", [Keys.UnexplainedLoss], +1, 5, (_, pump, change) =>
            $"{pump.Name} delivers less than at its baseline for these levels and this speed: {change} of head is missing. The pump is worn or clogged, or its "
            + $"pipes are throttled or blocked{Level(pump.Destination!, "higher")}. A discharge gauge would tell which."),
    ];

    public IEnumerable<Signal> Inputs => [finding.Value];

    // Far from the baseline's duty the uncertainty grows, and that is no sign of mending.
    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        double change = sign * signals[finding.Value.Index].Value, limit = Math.Max(atLeast, signals[finding.HalfWidth.Index].Value);
        lastPresent = change > limit ? change : lastPresent;
        return !comparison.HasPoints ? Verdict.Gone
            : double.IsNaN(change) ? Verdict.Unknown
            : change > limit ? Verdict.Present
            : change > Math.Min(limit, lastPresent) / 2 ? Verdict.Near
            : Verdict.Gone;
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        ValueDefinition key = comparison.Key;
        double change = signals[finding.Value.Index].Value, halfWidth = signals[finding.HalfWidth.Index].Value;
        return !comparison.HasPoints ? ($"{pump} has no baseline to be compared with.", []) : (
            active ? say($"{sign * change * key.PerSi:F1} ± {halfWidth * key.PerSi:0.0#} {key.Unit}") : $"{pump} shows no such change since its baseline.",
            [(key, change), (key with { Key = $"uncertainty_{key.Key[(key.Key.LastIndexOf('_') + 1)..]}" }, halfWidth)]);
    }

    private static string Level(Surface surface, string way) => surface.Level.Name is null ? $". A {way} level than the station file gives looks the same" : "";

    private static AlarmKind Kind(string name, string headline, ValueDefinition[] keys, int sign, double minutes, Func<Station, StationPump, string, string> say)
    {
        ConditionMaker Read(Section? section, PartNames names)
        {
            double atLeast = section?.Optional("at_least")?.Amount($"0 {keys[0].Unit}", $"100 {keys[0].Unit}") ?? 0;
            return (StationModel model, string pump) =>
                model.Agenda.Subjects.Find(subject => subject.Part == pump)?.Comparisons.Find(each => keys.Contains(each.Key)) is { } comparison
                && model.Agenda.AddFinding(pump, name, comparison.Change) is { } finding
                    ? new DriftCondition(pump, comparison, finding, sign, atLeast, change => say(model.Station, model.Station.PumpNamed(pump), change))
                    : null;
        }

        return new AlarmKind(name, Severity.Warning, PartKind.Pump, Read) { OnDelay = TimeSpan.FromMinutes(minutes), Headline = headline };
    }
}
