using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.NoFlow;

namespace PumpMonitor.Monitoring.Coverage;

/// <summary>How far a pump's alarms can vouch for it.</summary>
/// <param name="Readiness">When the first alarm applies that tells whether it pumps soundly. Those on its starts and run times do not tell that.</param>
/// <param name="NotWatched">The faults that can destroy it and that no alarm would tell, as in "running dry".</param>
public sealed record PumpCoverage(Readiness Readiness, IReadOnlyList<string> NotWatched)
{
    private static readonly (AlarmDefinition Kind, string Fault, bool NeedsLiquid)[] Faults =
    [
        (CavitationAlarms.Cavitation, "cavitation", true),
        (DryRunAlarm.Definition, "running dry", true),
        (DeadHeadAlarm.Definition, "running with no flow", false),
    ];

    private static readonly AlarmDefinition[] Judges = [.. Faults.Select(fault => fault.Kind), CavitationAlarms.Risk, LowFlowAlarm.Definition];

    internal static PumpCoverage Of(MonitorPlan plan, string pump)
    {
        Dictionary<AlarmDefinition, Readiness> judges = plan.Engine.Alarms
            .Where(alarm => alarm.Rule.Part == pump && Judges.Contains(alarm.Rule.Definition))
            .ToDictionary(alarm => alarm.Rule.Definition, alarm => AlarmReadiness.Of(plan.Model, alarm));
        IEnumerable<string> notWatched =
            from each in Faults
            where judges.GetValueOrDefault(each.Kind, Readiness.Never) == Readiness.Never && !(each.NeedsLiquid && plan.Model.Station.Fluid.IsGas)
            select each.Fault;
        return new PumpCoverage(judges.Values.Append(Readiness.Never).Min(), [.. notWatched]);
    }
}
