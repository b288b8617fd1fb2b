using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>The released kinds of alarm, as a well's level tells them of a pump from run to run. Each is null for a pump with no well.</summary>
internal static class WellPumpConditions
{
    public static StatelessCondition? LowOutput(AlarmContext context) => Create(
        context,
        FlowTrend.Low,
        (pump, units) => new(
            $"{context.Part} {DescribeFlow(pump, units)}.",
            "Look for rags in its impeller, a check valve that sticks, or air in the main. If all its pumps are alike, the fault is in the main."),
        whenAbsent: $"{context.Part} shows no loss of flow.");

    public static StatelessCondition? ReverseFlow(AlarmContext context) => Create(
        context,
        FlowTrend.RunsBack,
        (pump, _) => new(
            $"Flow seems to run back through {context.Part}: '{pump.Well.Well.Level.Name}' rises faster after it stops than the inflow explains.",
            "Check its check valve, and do not start a pump that spins backwards."),
        whenAbsent: $"No flow is seen to run back through {context.Part}.");

    public static StatelessCondition? Burst(AlarmContext context) => Create(
        context,
        FlowTrend.High,
        (pump, units) => new(
            $"{context.Part} {DescribeFlow(pump, units)}.",
            "Look for a burst main or a leaking coupling. If the pump has just been cleared or overhauled, run 'pumpmonitor baseline --replace'."),
        whenAbsent: $"The main of {context.Part} shows no sign of a burst.");

    private static StatelessCondition? Create(AlarmContext context, FlowTrend fault, Func<WellPump, DisplayUnits, AlarmMessage> describe, string whenAbsent)
    {
        if (context.Pump is not { InWell: { } pump, Runs.CanStop: true })
        {
            return null;
        }

        return new StatelessCondition
        {
            Reads = [pump.Well.LevelSignal],

            // The verdict rests on several runs already.
            OnDelay = TimeSpan.Zero,
            Rule = _ => double.IsNaN(pump.Well.Level) ? ConditionState.Unknown : StateOf(TrendOf(pump), fault),
            WhenPresent = (_, units) => describe(pump, units),
            WhenAbsent = whenAbsent,
            Numbers = _ => pump.Well.Well.Shape is null
                ? []
                : [new(EstimateValues.FlowFromDrawdown, pump.Flows.Latest), new(WellValues.UsualFlow, pump.Flows.UsualFlow)],
        };
    }

    // What runs back through another pump passes for inflow, and so makes this one's flow seem high.
    private static FlowTrend TrendOf(WellPump pump)
    {
        bool isAnyRunningBack = false;
        for (int i = 0; i < pump.Well.Pumps.Count; i++)
        {
            isAnyRunningBack |= pump.Well.Pumps[i].Flows.Trend == FlowTrend.RunsBack;
        }

        return isAnyRunningBack && pump.Flows.Trend == FlowTrend.High ? FlowTrend.Unsettled : pump.Flows.Trend;
    }

    private static ConditionState StateOf(FlowTrend trend, FlowTrend fault) =>
        trend == FlowTrend.Unsettled ? ConditionState.InDeadband : StatelessCondition.PresentIf(trend == fault);

    private static string DescribeFlow(WellPump pump, DisplayUnits units)
    {
        RunFlows flows = pump.Flows;
        return pump.Well.Well.Shape is null
            ? $"has delivered {100 * flows.Latest / flows.UsualFlow:F0} % of its usual flow in its last runs"
            : $"has delivered {units.Flow(flows.Latest)} in its last runs, where {units.Flow(flows.UsualFlow)} is usual";
    }
}
