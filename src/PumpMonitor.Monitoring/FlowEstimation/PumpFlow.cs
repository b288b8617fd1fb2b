namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>The flow that the monitor works with: the measured one, or where there is no meter an estimate, which makes all that uses it uncertain.</summary>
/// <param name="Working">The likeliest, even while it is ambiguous, so that cavitation stays watched.</param>
/// <param name="Firm">The same, but bad while it is ambiguous.</param>
/// <param name="Min">With <paramref name="Max"/>, what the flow could be. An alarm needs all of that range beyond its limit.</param>
internal sealed record PumpFlow(Signal Working, Signal Firm, Signal Min, Signal Max)
{
    public Signal[] Signals => [Working, Firm, Min, Max];

    public static PumpFlow Measured(Signal flow) => new(flow, flow, flow, flow);

    public FlowRange RangeIn(SignalValues signals) => FlowRange.Between(signals[Working], signals[Min].Value, signals[Max].Value);

    /// <summary>For an alarm's message. An estimate is given as the range that it is.</summary>
    public string Describe(SignalValues signals, DisplayUnits units) => IsEstimated(signals)
        ? $"an estimated {units.Digits(signals[Min].Value, ValueUnit.CubicMetresPerHour)} to {units.Flow(signals[Max].Value)}"
        : units.Flow(signals[Working].Value);

    /// <summary>For an alarm's values.</summary>
    public AlarmValue ValueIn(SignalValues signals) =>
        IsEstimated(signals) ? new(EstimateValues.EstimatedFlow, signals[Firm].Value) : new(MeasuredValues.Flow, signals[Working].Value);

    private bool IsEstimated(SignalValues signals) => signals[Min].Value < signals[Max].Value;
}
