using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Which way a change since the baseline is a fault.</summary>
internal enum Drift
{
    Down = -1,
    Up = 1,
}

/// <summary>What a <see cref="SuctionVacuum"/> means for an alarm.</summary>
internal enum UnderVacuum
{
    AppliesAlike,

    /// <summary>The alarm blames the pump, so it gives no verdict while the vacuum lasts.</summary>
    Waits,

    /// <summary>The alarm blames the vacuum, so it applies only then.</summary>
    AppliesOnly,
}

/// <summary>
/// A value has changed since the baseline by more than its uncertainty. A stop fixes nothing, so these alarms keep their state
/// until steady running shows otherwise.
/// </summary>
/// <param name="atLeast">The user's own threshold, which counts if it is higher.</param>
/// <param name="describe">Is given the change with its uncertainty, as text.</param>
internal sealed class DriftCondition(string pump, Comparison comparison, Finding finding, Drift fault, double atLeast, Func<string, AlarmMessage> describe)
    : AlarmCondition
{
    private const string LastChangeName = "last_change";

    // The change when it was last beyond the limit.
    private double lastFaultyChange = double.PositiveInfinity;

    public override IEnumerable<Signal> Inputs => Vacuum is null ? [finding.Value] : [finding.Value, Vacuum.InletPressure];

    public override IEnumerable<Signal> Evidence => [finding.Source];

    // Null for an alarm that a vacuum has no bearing on.
    private SuctionVacuum? Vacuum { get; init; }

    private UnderVacuum UnderVacuum { get; init; }

    /// <param name="values">The first of these that the pump has is watched.</param>
    public static DriftCondition? Create(
        AlarmContext context,
        ValueDefinition[] values,
        Drift fault,
        SettingDefinition<double>? atLeast,
        Func<string, AlarmMessage> describe,
        UnderVacuum underVacuum = UnderVacuum.AppliesAlike)
    {
        MonitoredPart? part = context.Model.MonitoredParts.FirstOrDefault(candidate => candidate.Name == context.Part);
        if (part?.Comparisons.FirstOrDefault(candidate => values.Contains(candidate.Definition)) is not { } comparison
            || (underVacuum == UnderVacuum.AppliesOnly && part.Vacuum is null)
            || context.Diagnostics.Watch(context.Rule, comparison.Result) is not { } finding)
        {
            return null;
        }

        return new DriftCondition(context.Part, comparison, finding, fault, atLeast is null ? 0 : context.Options.Get(atLeast), describe)
        {
            Vacuum = underVacuum == UnderVacuum.AppliesAlike ? null : part.Vacuum,
            UnderVacuum = underVacuum,
        };
    }

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        if (!comparison.HasBaseline)
        {
            return ConditionState.Absent;
        }

        ConditionState vacuum = Vacuum?.Evaluate(signals) ?? ConditionState.Absent;
        ConditionState change = EvaluateChange(signals);
        return (UnderVacuum, vacuum) switch
        {
            (UnderVacuum.Waits, ConditionState.Present) => ConditionState.Unknown,
            (UnderVacuum.AppliesOnly, ConditionState.Absent) => ConditionState.Absent,
            (UnderVacuum.AppliesOnly, not ConditionState.Present) when change == ConditionState.Present => vacuum,
            _ => change,
        };
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        ValueUnit unit = comparison.Definition.ValueUnit;
        return describe($"{units.Number(ChangeTowardsFault(signals), unit):F1} ± {units.Format(signals[finding.HalfWidth].Value, unit, "0.0#")}");
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) =>
        comparison.HasBaseline ? $"{pump} shows no such change since its baseline." : $"{pump} has no baseline to be compared with.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent)
    {
        if (!comparison.HasBaseline)
        {
            return [];
        }

        ValueUnit unit = comparison.Definition.ValueUnit;
        ValueDefinition uncertainty = new(unit == ValueUnit.Percent ? "uncertainty_pct" : "uncertainty_m", unit);
        return [new(comparison.Definition, signals[finding.Value].Value), new(uncertainty, signals[finding.HalfWidth].Value)];
    }

    public override void Save(SavedMemory memory) => memory.SetNumber(LastChangeName, lastFaultyChange);

    public override void Restore(SavedMemory memory) => lastFaultyChange = memory.GetNumber(LastChangeName) ?? lastFaultyChange;

    private ConditionState EvaluateChange(SignalValues signals)
    {
        if (!signals[finding.Value].IsUsable)
        {
            return ConditionState.Unknown;
        }

        double change = ChangeTowardsFault(signals);
        double limit = Math.Max(atLeast, signals[finding.HalfWidth].Value);
        if (change > limit)
        {
            lastFaultyChange = change;
            return ConditionState.Present;
        }

        // An upper bound can prove a fall, but cannot rule one out.
        if (fault == Drift.Down && signals[finding.Value].Has(QualityReasons.UpperBound))
        {
            return ConditionState.Unknown;
        }

        // Far from the baseline's duty the limit grows with the uncertainty. That is no sign of repair, so the change itself must have halved too.
        return change > Math.Min(limit, lastFaultyChange) / 2 ? ConditionState.InDeadband : ConditionState.Absent;
    }

    private double ChangeTowardsFault(SignalValues signals) => (int)fault * signals[finding.Value].Value;
}
