namespace PumpMonitor.Monitoring.Alarms;

/// <summary>A condition with no memory of its own, written as a rule and its messages. What it must remember, a tracker keeps.</summary>
internal sealed class StatelessCondition : AlarmCondition
{
    /// <summary>The signals that the rule reads, itself or through a tracker. A failed sensor behind them blinds the alarm.</summary>
    public required IReadOnlyList<Signal> Reads { get; init; }

    /// <summary>It runs for every sample, so it must not allocate.</summary>
    public required Func<SignalValues, ConditionState> Rule { get; init; }

    public required Func<SignalValues, DisplayUnits, AlarmMessage> WhenPresent { get; init; }

    public required string WhenAbsent { get; init; }

    /// <summary>The numbers behind the message. Those that are not known are left out.</summary>
    public Func<SignalValues, AlarmValue[]> Numbers { get; init; } = _ => [];

    /// <inheritdoc cref="AlarmCondition.OnlyWhileRunning"/>
    public Signal? Running { get; init; }

    /// <inheritdoc cref="AlarmCondition.DefaultOnDelay"/>
    public TimeSpan? OnDelay { get; init; }

    public override IEnumerable<Signal> Inputs => Reads;

    public override Signal? OnlyWhileRunning => Running;

    public override TimeSpan? DefaultOnDelay => OnDelay;

    public static ConditionState PresentIf(bool isPresent) => isPresent ? ConditionState.Present : ConditionState.Absent;

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval) => Rule(signals);

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) => WhenPresent(signals, units);

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => WhenAbsent;

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) => Numbers(signals).Where(value => double.IsFinite(value.Si));
}
