using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Instruments;

/// <summary>A pump may be running while a failed instrument blinds one of its critical alarms.</summary>
public sealed class CannotJudgeAlarm : AlarmCondition
{
    private readonly string pump;
    private readonly Signal running;
    private readonly WatchedAlarms alarms;

    private CannotJudgeAlarm(string pump, Signal running, WatchedAlarms alarms)
    {
        this.pump = pump;
        this.running = running;
        this.alarms = alarms;
    }

    public static BuiltInAlarm Definition { get; } = new("cannot_judge")
    {
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = Headline.Is("not fully watched"),
        When = "It runs, or may be running, and [a failed sensor](#when-a-sensor-fails) blinds one of its critical alarms",
        CreateCondition = context => new CannotJudgeAlarm(context.Part, context.Pump.State.Running, context.Model.Alarms),
        NeedsCriticalAlarm = true,
    };

    public override IEnumerable<Signal> Inputs => [running];

    // A pump that cycles may never run for a whole minute, so a stop only pauses the delay.
    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        if (signals[running].IsOff)
        {
            return ConditionState.NotApplicable;
        }

        ConditionState state = ConditionState.Absent;
        foreach (AlarmWatch alarm in alarms.CriticalOf(pump))
        {
            if (alarm.Condition.WhyBlind is not null)
            {
                return ConditionState.Present;
            }

            // An alarm that sees only now and then still counts as blind, so the delay runs on.
            if (alarm.Condition.IsBlind)
            {
                state = ConditionState.Superseded;
            }
        }

        return state;
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        AlarmWatch[] blind = [.. alarms.CriticalOf(pump).Where(alarm => alarm.Condition.WhyBlind is not null)];
        string state = signals[running].IsOn ? "runs" : "may be running";
        string kinds = Words.List(blind.Select(alarm => alarm.Rule.Definition.Kind.Replace('_', ' ')));
        return new AlarmMessage(
            $"{pump} {state}, and the monitor cannot tell {kinds} ({blind[0].Condition.WhyBlind}).",
            "Check the pump yourself until the sensor is repaired.");
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) =>
        signals[running].IsOff ? $"{pump} is stopped." : $"The critical alarms of {pump} can be judged.";
}
