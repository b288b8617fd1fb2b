namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A value that a tracker works out together with its own half-width.</summary>
internal sealed class TrackedEstimate
{
    private readonly Signal centre;
    private readonly Signal halfWidth;

    /// <param name="errorName">What an error budget calls its half-width.</param>
    public TrackedEstimate(StationModelBuilder model, string errorName, Reading initial)
    {
        centre = model.Graph.Input(initial);
        halfWidth = model.Graph.Input(0);
        Value = model.Graph.Derive(centre, halfWidth, model.AddError(errorName), (value, spread, error) => value + (error * spread));
    }

    /// <summary>For publishing.</summary>
    public Signal Value { get; }

    /// <summary>The tracker must list these among its outputs.</summary>
    public Signal[] Outputs => [centre, halfWidth];

    public void Set(SignalValues signals, Rate rate, Reading ifUnknown)
    {
        signals[centre] = rate.IsKnown ? rate.Value : ifUnknown;
        signals[halfWidth] = rate.IsKnown ? rate.HalfWidth : 0;
    }
}
