namespace PumpMonitor.Monitoring.SteadyState;

/// <summary>
/// A value as the <see cref="SteadyStateAnalyzer"/> last found it, smoothed and with its half-width, for an alarm that may speak only beyond that.
/// </summary>
internal sealed class Finding(Graph graph, Signal source)
{
    private static readonly TimeSpan Smoothing = TimeSpan.FromSeconds(10);
    private static readonly Reading NotYet = Reading.Idle("not examined yet");

    /// <summary>The value in a block.</summary>
    public Signal Source => source;

    /// <summary>The smoothed value, which an alarm reads in a sample.</summary>
    public Signal Value { get; } = graph.Input(NotYet);

    public Signal HalfWidth { get; } = graph.Input(NotYet);

    public static double Smooth(double previous, double found, TimeSpan duration) => double.Lerp(found, previous, Math.Exp(-(duration / Smoothing)));

    /// <param name="duration">The time that the block stands for.</param>
    public void Update(SignalValues sample, Reading found, double halfWidth, TimeSpan duration)
    {
        sample[HalfWidth] = halfWidth;
        sample[Value] = Smooth(sample[Value], found, halfWidth, duration);
    }

    private static Reading Smooth(Reading previous, Reading found, double halfWidth, TimeSpan duration)
    {
        if (!found.IsUsable)
        {
            return found;
        }

        if (double.IsNaN(halfWidth))
        {
            return Reading.Bad("its uncertainty is not known");
        }

        return previous.IsUsable ? found with { Value = Smooth(previous.Value, found.Value, duration) } : found;
    }
}
