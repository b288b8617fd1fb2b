using PumpMonitor.Engine.Cavitation;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Engine.Alarms;

/// <summary>NPSH available is under the greater of a multiple of NPSH required and a margin above it.</summary>
internal sealed class NpshCondition(
    string pump, Signal available, Signal required, double ratio, double margin, double deadband, string headline, CavitationAdvice advice) : IAlarmCondition
{
    private const string AtRisk = "is close to cavitating", Cavitating = "is cavitating";

    private static readonly ValueDefinition Limit = new("npsh_limit_m", "m");

    public static AlarmKind Risk { get; } = new("cavitation_risk", Severity.Warning, PartKind.Pump, (section, _) => Read(
        section,
        section?.Optional("ratio")?.Number(1, 10) ?? AlarmSettings.DefaultNpshRatio,
        section?.Optional("margin")?.Amount("0 m", "100 m") ?? AlarmSettings.DefaultNpshMargin,
        AtRisk))
    { Headline = AtRisk };

    public static AlarmKind Cavitation { get; } =
        new("cavitation", Severity.Critical, PartKind.Pump, (section, _) => Read(section, 1, 0, Cavitating)) { Headline = Cavitating };

    public IEnumerable<Signal> Inputs => [available, required];

    public IEnumerable<Signal> Evidence => advice.Inputs;

    public bool AppliesOnlyWhileRunning => true;

    public double LimitAt(Reading[] signals) => NpshLimit.Of(signals[required.Index].Value, ratio, margin);

    public Verdict Judge(Reading[] signals, TimeSpan step) => Threshold.Below(signals[available.Index].Value, LimitAt(signals), deadband);

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double has = signals[available.Index].Value, needs = signals[required.Index].Value;
        string numbers = $"NPSH available is {has:F2} m and it requires {needs:F2} m";
        (ValueDefinition, double)[] values = [(Keys.NpshAvailable, has), (Keys.NpshRequired, needs), (Keys.NpshMargin, has - needs), (Limit, LimitAt(signals))];
        return active ? ($"{pump} {headline}: {numbers}. {advice.Of(signals)}", [.. values, .. advice.ValuesIn(signals)])
            : ($"{pump} has NPSH to spare: {numbers}.", values);
    }

    private static ConditionMaker Read(Section? section, double ratio, double margin, string headline)
    {
        double deadband = section?.Optional("deadband")?.Amount("0 m", "100 m") ?? 0.3;
        return (model, pump) =>
        {
            if (headline == AtRisk && model.NpshLimits.TryGetValue(pump, out NpshLimit? ofHeadroom))
            {
                model.Graph.Preset(ofHeadroom.Ratio, ratio);
                model.Graph.Preset(ofHeadroom.Margin, margin);
            }

            return (model.Find(pump, Keys.NpshAvailable), model.Find(pump, Keys.NpshRequired)) is ({ } available, { } required)
                ? new NpshCondition(pump, available, required, ratio, margin, deadband, headline, new CavitationAdvice(model, pump))
                : null;
        };
    }
}
