using PumpMonitor.Monitoring.Alarms;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>NPSH available is under its limit.</summary>
internal sealed class NpshCondition : AlarmCondition
{
    private static readonly ValueDefinition LimitValue = new("npsh_limit_m", ValueUnit.Metres);

    private readonly PumpModel pump;
    private readonly Headline headline;
    private readonly Signal available;
    private readonly Signal required;
    private readonly NpshLimit limit;
    private readonly double deadband;
    private readonly CavitationAdvice advice;

    private NpshCondition(AlarmContext context, NpshLimit limit, double deadband)
    {
        this.limit = limit;
        this.deadband = deadband;
        pump = context.Pump;
        headline = context.Rule.Definition.Headline!;
        available = context.Find(NpshValues.Available)!.Value;
        required = context.Find(NpshValues.Required)!.Value;
        advice = new CavitationAdvice(context.Model, pump);
    }

    public override IEnumerable<Signal> Inputs => [available, required];

    public override IEnumerable<Signal> MessageInputs => advice.Inputs;

    public override Signal? OnlyWhileRunning => pump.State.Running;

    public static NpshCondition? Create(AlarmContext context, NpshLimit limit, double deadband) =>
        context.Find(NpshValues.Margin) is null ? null : new NpshCondition(context, limit, deadband);

    /// <summary>The NPSH available under which the alarm raises.</summary>
    public double LimitIn(SignalValues signals) => limit.For(signals[required].Value);

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval) => Threshold.Below(signals[available].Value, LimitIn(signals), deadband);

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) =>
        new($"{pump.Name} {headline.OfOne}: {DescribeHeads(signals, units)}.", advice.Describe(signals, units));

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"{pump.Name} has NPSH to spare: {DescribeHeads(signals, units)}.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent)
    {
        double has = signals[available].Value;
        double needs = signals[required].Value;
        AlarmValue[] heads =
            [new(NpshValues.Available, has), new(NpshValues.Required, needs), new(NpshValues.Margin, has - needs), new(LimitValue, LimitIn(signals))];
        return isPresent ? [.. heads, .. advice.KnownValues(signals)] : heads;
    }

    private string DescribeHeads(SignalValues signals, DisplayUnits units) =>
        $"NPSH available is {units.Head(signals[available].Value, "F2")} and it requires {units.Head(signals[required].Value, "F2")}";
}
