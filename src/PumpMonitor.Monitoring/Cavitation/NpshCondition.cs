using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pipes;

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
    private readonly bool isCritical;
    private readonly Signal[] suctionLosses;

    private NpshCondition(AlarmContext context, NpshLimit limit, double deadband)
    {
        this.limit = limit;
        this.deadband = deadband;
        pump = context.Pump;
        headline = context.Rule.Definition.Headline!;
        available = context.Find(NpshValues.Available)!.Value;
        required = context.Find(NpshValues.Required)!.Value;
        advice = new CavitationAdvice(context.Model, pump);
        isCritical = context.Rule.Severity == Severity.Critical;
        IEnumerable<StationPipe> pipes = pump.Settings.Suction is null ? pump.Settings.Source!.Pipes : [];
        suctionLosses = [.. pipes.Select(pipe => context.Model.Pipes[pipe.Name].Loss!.Value)];
    }

    public override IEnumerable<Signal> Inputs => [available, required, pump.Flow!.Min, pump.Flow.Max];

    public override IEnumerable<Signal> MessageInputs => advice.Inputs;

    public override Signal? OnlyWhileRunning => pump.State.Running;

    public static NpshCondition? Create(AlarmContext context, NpshLimit limit, double deadband) =>
        context.Find(NpshValues.Margin) is null ? null : new NpshCondition(context, limit, deadband);

    /// <summary>The speed at which NPSH required is read. A drive whose sensor has failed may have gone up to full speed unseen.</summary>
    public static Reading CautiousSpeed(Reading speed) =>
        speed.Has(QualityReasons.StandIn) && speed.Value is > 0 and < 1 ? speed with { Value = 1 } : speed;

    /// <summary>The NPSH available under which the alarm raises.</summary>
    public double LimitIn(SignalValues signals) => limit.For(signals[required].Value);

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        ConditionState state = Threshold.Below(signals[available].Value, LimitIn(signals), deadband);
        if (state == ConditionState.Present)
        {
            return isCritical && !IsShortAtEveryFlow(signals) ? ConditionState.InDeadband : state;
        }

        return IsPinned(signals[available]) || IsPinned(signals[required]) ? ConditionState.Unknown : state;
    }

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

    // A sensor at the end of its range may hide a shortage.
    private static bool IsPinned(Reading reading) =>
        reading.Has(QualityReasons.AtRangeLimit) && reading.Has(QualityReasons.UpperBound | QualityReasons.LowerBound);

    // An estimated flow raises a critical alarm only if its whole range says so.
    private bool IsShortAtEveryFlow(SignalValues signals)
    {
        FlowRange flow = pump.Flow!.RangeIn(signals);
        return flow.Min >= flow.Max || (IsShortAt(Math.Max(0, flow.Min), signals) && IsShortAt(flow.Max, signals));
    }

    private bool IsShortAt(double flow, SignalValues signals)
    {
        double likeliest = signals[pump.Flow!.Working].Value;
        double savedLoss = 0;
        foreach (Signal loss in suctionLosses)
        {
            savedLoss += flow < likeliest ? signals[loss].Value * (1 - Math.Pow(flow / likeliest, 2)) : 0;
        }

        double needed = pump.Settings.Curve!.NpshRequiredAt(flow, CautiousSpeed(signals[pump.State.Speed!.Value]).Value)!.Value.Value;
        return signals[available].Value + savedLoss < limit.For(needed);
    }

    private string DescribeHeads(SignalValues signals, DisplayUnits units) =>
        $"NPSH available is {units.Head(signals[available].Value, "F2")} and it requires {units.Head(signals[required].Value, "F2")}";
}
