namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A pump's flow that a tracker finds from a vessel's volume, as one of the pump's estimates.</summary>
internal sealed class TrackedFlow
{
    /// <param name="errorName">What an error budget calls its half-width.</param>
    public TrackedFlow(StationModelBuilder model, string errorName, Signal running, Reading initial)
    {
        Outputs = [.. Enumerable.Range(0, FlowRange.SignalCount).Select(_ => model.Graph.Input(initial))];
        Range = model.Graph.Decide([.. Outputs, running, model.AddError(errorName)], FlowRange.SignalCount, ApplyError);
    }

    /// <summary>The signals of a <see cref="FlowRange"/>.</summary>
    public Signal[] Range { get; }

    /// <summary>The tracker must list these among its outputs.</summary>
    public Signal[] Outputs { get; }

    public void Set(SignalValues signals, Rate flow, Reading ifUnknown)
    {
        FlowRange range = flow.IsKnown
            ? new FlowRange(flow.Value, flow.HalfWidth, flow.Value - flow.HalfWidth, flow.Value + flow.HalfWidth)
            : FlowRange.Exactly(ifUnknown);
        range.WriteTo(signals.Slice(Outputs[0], FlowRange.SignalCount));
    }

    private static void ApplyError(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        FlowRange found = FlowRange.Read(input.Next(FlowRange.SignalCount));
        bool isStopped = input.Next().IsOff;
        FlowRange withError = isStopped ? FlowRange.Exactly(0) : found.OffBy(input.NextValue());
        withError.WriteTo(outputs);
    }
}
