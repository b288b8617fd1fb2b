using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Running;

/// <summary>
/// A pump counts as stopped, yet draws power, or delivers against a head, which only a turning one can. Its other alarms are off meanwhile,
/// so this must be said. Flow alone is no proof, since a main under pressure can push it through a stopped booster.
/// </summary>
public sealed class RunningMismatchAlarm : AlarmCondition
{
    // Of the flow and the head at the end of the curve, and of the power at the nominal flow.
    private const double PartThatProvesRunning = 0.2;

    private readonly string pump;
    private readonly string runningSensor;
    private readonly Signal running;
    private readonly DutyWitness? duty;
    private readonly PowerWitness? power;

    private RunningMismatchAlarm(PumpModel pump, string runningSensor, DutyWitness? duty, PowerWitness? power)
    {
        this.pump = pump.Name;
        this.runningSensor = runningSensor;
        this.duty = duty;
        this.power = power;
        running = pump.State.Running;
    }

    public static BuiltInAlarm Definition { get; } = new("running_mismatch")
    {
        // The delay outlasts a run-down and a flow meter's damping.
        OnDelay = TimeSpan.FromSeconds(60),
        Headline = new("seems to run, but counts as stopped", "seem to run, but count as stopped"),
        When = "It counts as stopped, which turns its other alarms off, yet its flow and head are over a fifth of those at the end of its curve, "
            + "or it draws over a fifth of its usual power. It needs a flow meter or a power sensor of its own",
        ShowsBeforeDelay = true,
        CreateCondition = Create,
    };

    public override IEnumerable<Signal> Inputs => new[] { running, duty?.Flow, duty?.Head, power?.Drawn }.OfType<Signal>();

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        if (signals[running].IsOn)
        {
            return ConditionState.Absent;
        }

        ConditionState byDuty = EvaluateDuty(signals);
        ConditionState byPower = EvaluatePower(signals);
        if (byDuty == ConditionState.Absent && byPower == ConditionState.Absent)
        {
            return ConditionState.Absent;
        }

        bool seemsToRun = byDuty == ConditionState.Present || byPower == ConditionState.Present;
        return seemsToRun && signals[running].IsOff ? ConditionState.Present : ConditionState.Unknown;
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        bool isByDuty = EvaluateDuty(signals) == ConditionState.Present;
        string seen = isByDuty
            ? $"delivers {units.Flow(signals[duty!.Flow].Value)} against {units.Head(signals[duty.Head].Value, format: null)}"
            : $"draws {units.Power(signals[power!.Drawn].Value)}";
        return new AlarmMessage(
            $"{pump} counts as stopped, so its other alarms are off, but it {seen}.",
            $"Check the pump yourself, then '{runningSensor}' and the {(isByDuty ? "flow meter" : "power sensor")}.");
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"Nothing contradicts whether {pump} runs.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent)
    {
        if (!isPresent)
        {
            return [];
        }

        return EvaluateDuty(signals) == ConditionState.Present
            ? [new(MeasuredValues.Flow, signals[duty!.Flow].Value), new(DutyValues.Head, signals[duty.Head].Value)]
            : [new(MeasuredValues.Power, signals[power!.Drawn].Value)];
    }

    private static RunningMismatchAlarm? Create(AlarmContext context)
    {
        PumpModel pump = context.Pump;
        if (pump.Curve is null || RunningRule.Of(context.Station, pump.Settings).Evidence.Name is not { } runningSensor)
        {
            return null;
        }

        DutyWitness? duty = FindDutyWitness(context.Station, pump);
        PowerWitness? power = FindPowerWitness(context.Station, pump, runningSensor);
        return duty is null && power is null ? null : new RunningMismatchAlarm(pump, runningSensor, duty, power);
    }

    // In series, the other pump can push the flow.
    private static DutyWitness? FindDutyWitness(Station station, PumpModel pump)
    {
        if (pump.Settings.Flow?.Name is null || station.IsInSeries(pump.Settings) || pump.State.MeasuredFlow is not { } flow
            || pump.Heads.Across is not { } head)
        {
            return null;
        }

        var (lastFlow, lastHead) = pump.Settings.Curve!.Head.Points[^1];
        return new DutyWitness(flow, head, PartThatProvesRunning * lastFlow, PartThatProvesRunning * lastHead);
    }

    // A sensor cannot contradict itself.
    private static PowerWitness? FindPowerWitness(Station station, PumpModel pump, string runningSensor)
    {
        bool isOtherSensor = RunningRule.ByPower(station, pump.Settings)?.Evidence.Name != runningSensor;
        return isOtherSensor && pump.State.OwnPowerSensor is { } drawn && pump.Curve!.Power is { } curve
            ? new PowerWitness(drawn, PartThatProvesRunning * curve.At(pump.Curve.NominalFlow))
            : null;
    }

    private ConditionState EvaluateDuty(SignalValues signals)
    {
        if (duty is null || signals[duty.Flow].Value <= duty.MinFlow)
        {
            return ConditionState.Absent;
        }

        return signals[duty.Flow].IsUsable ? Threshold.Above(signals[duty.Head].Value, duty.MinHead, deadband: 0) : ConditionState.Unknown;
    }

    private ConditionState EvaluatePower(SignalValues signals) =>
        power is null ? ConditionState.Absent : Threshold.Above(signals[power.Drawn].Value, power.MinPower, deadband: 0);

    private sealed record DutyWitness(Signal Flow, Signal Head, double MinFlow, double MinHead);

    private sealed record PowerWitness(Signal Drawn, double MinPower);
}
