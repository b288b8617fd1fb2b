using PumpMonitor.Engine;
using PumpMonitor.Monitoring.Alarms;

namespace PumpMonitor.Monitoring.Limits;

/// <summary>A value of a frame is beyond a limit that the user set.</summary>
/// <param name="running">For a limit that rests while its pump is stopped.</param>
internal sealed class LimitCondition(string part, Limit limit, FieldSource source, Signal? running) : AlarmCondition
{
    public override IEnumerable<Signal> Inputs => source.Total is null ? [source.Signal] : [];

    public override Signal? OnlyWhileRunning => running;

    public static LimitCondition? Create(AlarmContext context, Limit limit)
    {
        if (context.Model.FindSource(context.Part, limit.Value) is not { } source)
        {
            return null;
        }

        // A limit on run hours, or on running itself, must hold for a stopped pump too.
        bool restsWhileStopped = source.Total is null && !limit.Value.IsFlag;
        PumpModel? pump = context.Model.Pumps.GetValueOrDefault(context.Part);
        return new LimitCondition(context.Part, limit, source, restsWhileStopped ? pump?.State.Running : null);
    }

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        Reading reading = source.ReadingIn(signals);
        if (reading.Status == Status.Idle)
        {
            return ConditionState.Absent;
        }

        ConditionState low = limit.Low is { } below ? Threshold.Below(reading.Value, below.Limit, below.Deadband) : ConditionState.Absent;
        ConditionState high = limit.High is { } above ? Threshold.Above(reading.Value, above.Limit, above.Deadband) : ConditionState.Absent;
        return Threshold.Either(low, high);
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        double value = source.ReadingIn(signals).Value;
        if (limit.Value.IsFlag)
        {
            return new AlarmMessage($"{Describe(value, units)}.", limit.Advice);
        }

        string passed = value > limit.High?.Limit
            ? $"above its limit of {Format(limit.High.Value.Limit, units)}"
            : $"below its limit of {Format(limit.Low!.Value.Limit, units)}";
        return new AlarmMessage($"{Describe(value, units)}, {passed}.", limit.Advice);
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units)
    {
        double value = source.ReadingIn(signals).Value;
        if (double.IsNaN(value))
        {
            return $"{part}: {limit.Value.Label} has no meaning now.";
        }

        return limit.Value.IsFlag ? $"{Describe(value, units)}." : $"{Describe(value, units)}, within its limits.";
    }

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) => [new(limit.Value, source.ReadingIn(signals).Value)];

    private string Describe(double value, DisplayUnits units) => $"{part}: {limit.Value.Label} is {Format(value, units)}";

    private string Format(double value, DisplayUnits units)
    {
        if (limit.Value.IsFlag)
        {
            return value == 0 ? "false" : "true";
        }

        return units.Format(value, limit.Value.ValueUnit, "G5");
    }
}
