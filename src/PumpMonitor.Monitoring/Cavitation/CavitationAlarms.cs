using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>The alarms on a pump's NPSH margin.</summary>
public static class CavitationAlarms
{
    private static readonly SettingDefinition<double> Ratio =
        Define.Number("ratio", 1, 10, "NPSH available must be this many times the required.").WithDefault($"{NpshLimit.Default.Ratio}");

    private static readonly SettingDefinition<double> Margin =
        Define.Amount("margin", "0 m", "100 m", "NPSH available must also be this much above the required.").WithDefault($"{NpshLimit.Default.Margin} m");

    private static readonly SettingDefinition<double> Deadband =
        Define.Amount("deadband", "0 m", "100 m", "How far above its limit NPSH available must be for the alarm to clear.").WithDefault("0.3 m");

    public static BuiltInAlarm Risk { get; } = new("cavitation_risk")
    {
        Headline = Headline.Is("close to cavitating"),
        When = "NPSH available is under the greater of `ratio` × required and required + `margin`",
        Settings = [Ratio, Margin, Deadband],
        Highlights = [NpshValues.Margin],
        ShowsBeforeDelay = true,
        Precedence = 130,
        Explains = () =>
        [
            new(BaselineAlarms.GasOrCavitation),

            // A level that has fallen far also takes flow, since the pump must lift more.
            DutyAlarms.ExplainsIfLow(DeadHeadAlarm.Definition, LowFlowAlarm.Definition, DutyAlarms.OffBep) with
            {
                IfLeader = CavitationCauses.HasLevelFallenFar,
                When = "if the flow is low and the level has fallen by over 1 m",
            },
        ],
        AreOneFault = CavitationCauses.AreOneFault,
        CreateCondition = context => NpshCondition.Create(context, LimitOf(context.Options), context.Options.Get(Deadband)),
    };

    public static BuiltInAlarm Cavitation { get; } = new("cavitation")
    {
        Severity = Severity.Critical,
        Headline = Headline.Is("cavitating"),
        When = "NPSH available is under required, where the pump has already lost 3 % of its head",
        Settings = [Deadband],
        Highlights = [NpshValues.Margin],
        ShowsBeforeDelay = true,
        Precedence = 100,
        Explains = () =>
        [
            new(Risk),

            // A pump that is starved of NPSH fills with vapour.
            new(DryRunAlarm.Definition, DeadHeadAlarm.Definition) { IfLeader = CavitationCauses.IsStarved, When = "if it has lost suction head" },
            DutyAlarms.ExplainsLowFlow(),
        ],
        AreOneFault = CavitationCauses.AreOneFault,
        CreateCondition = context => NpshCondition.Create(context, NpshLimit.None, context.Options.Get(Deadband)),
    };

    /// <summary>The limit of a pump's <c>cavitation_risk</c>, or the default one when that alarm is off.</summary>
    internal static NpshLimit RiskLimitOf(AlarmSettings alarms, string pump) =>
        alarms.OptionsOf(pump, Risk) is { } options ? LimitOf(options) : NpshLimit.Default;

    private static NpshLimit LimitOf(AlarmOptions options) => new(options.Get(Ratio), options.Get(Margin));
}
