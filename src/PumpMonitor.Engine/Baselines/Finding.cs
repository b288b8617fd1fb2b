using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Baselines;

/// <summary>A value as the examiner last found it, smoothed and with its half-width, for an alarm that may speak only beyond that.</summary>
internal sealed class Finding(Graph graph, Signal source)
{
    private static readonly TimeSpan Smoothing = TimeSpan.FromSeconds(10);
    private static readonly Reading NotYet = Reading.Idle("not examined yet"), NoError = Reading.Bad("its uncertainty is not known");

    public Signal Source => source;

    public Signal Value { get; } = graph.Input(NotYet);

    public Signal HalfWidth { get; } = graph.Input(NotYet);

    public void Update(Reading[] signals, Reading found, double halfWidth, TimeSpan duration)
    {
        Reading before = signals[Value.Index];
        double kept = Math.Exp(-(duration / Smoothing));
        signals[HalfWidth.Index] = halfWidth;
        signals[Value.Index] = !found.IsUsable ? found
            : double.IsNaN(halfWidth) ? NoError
            : found with { Value = before.IsUsable ? double.Lerp(found.Value, before.Value, kept) : found.Value };
    }
}
