using PumpMonitor.Monitoring.SteadyState;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>
/// Measures how much one compared value wanders while a duty is learned. It looks at the change since the duty's first block,
/// so a move along the curve is no scatter, and smooths it as the alarms do.
/// </summary>
internal sealed class ScatterAccumulator(Comparison comparison)
{
    private Observation? first;
    private double smoothed;
    private double seconds;
    private double weightedSum;
    private double weightedSquares;

    public ValueDefinition Definition => comparison.Definition;

    /// <summary>In SI units; NaN when the value was never seen.</summary>
    public double StandardDeviation => Math.Sqrt(Math.Max(0, (weightedSquares / seconds) - Math.Pow(weightedSum / seconds, 2)));

    public void Add(SignalValues block, TimeSpan duration)
    {
        if (comparison.Observe(block) is not { } now)
        {
            return;
        }

        first ??= now;
        smoothed = Finding.Smooth(smoothed, comparison.Compare(first.Value, now).Value, duration);
        seconds += duration.TotalSeconds;
        weightedSum += duration.TotalSeconds * smoothed;
        weightedSquares += duration.TotalSeconds * smoothed * smoothed;
    }
}
