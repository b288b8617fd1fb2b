using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PumpMonitor.Engine.Signals;

/// <summary>An independent cause of error: a sensor, or a meter's coefficient.</summary>
/// <param name="HalfWidth">Its 95 % half-width at a reading; NaN when not known.</param>
internal sealed record ErrorSource(string Name, Signal Signal, Func<Reading, double> HalfWidth);

/// <summary>
/// First-order uncertainty. Each source is nudged alone and the steps after it run again, so a sensor that a value uses twice
/// counts once, with its effects free to cancel.
/// </summary>
internal sealed class ErrorPropagation
{
    private const double Nudge = 1e-5, PerNudge = 1e5;

    private readonly (ErrorSource Source, Step[] Steps, int[] Reached)[] paths;
    private readonly Reading[] nudged;
    private readonly double[] effects, earlier;

    /// <param name="only">The steps that matter; null for all.</param>
    public ErrorPropagation(Graph graph, IEnumerable<ErrorSource> sources, Step[]? only = null)
    {
        HashSet<Step>? wanted = only?.ToHashSet();
        paths =
        [
            .. from source in sources
               let steps = Array.FindAll(graph.StepsAfter(source.Signal), step => wanted?.Contains(step) ?? true)
               select (source, steps, steps.SelectMany(step => step.Outputs).Prepend(source.Signal).Select(signal => signal.Index).ToArray()),
        ];
        nudged = graph.NewSignals();
        (effects, earlier) = (new double[nudged.Length], new double[nudged.Length]);
    }

    /// <summary>The half-width of every signal: NaN where it depends on a source whose own is not known.</summary>
    /// <param name="onEffect">Told each source's part in each signal that it reaches.</param>
    public void Propagate(Reading[] signals, Span<double> halfWidths, Action<ErrorSource, Signal, double>? onEffect = null)
    {
        halfWidths.Clear();
        signals.CopyTo(nudged, 0);
        foreach (var (source, steps, reached) in paths)
        {
            double halfWidth = source.HalfWidth(signals[source.Signal.Index]);
            if (halfWidth > 0)
            {
                FindEffects(signals, source.Signal, halfWidth, steps, reached);
            }

            for (int n = 0; n < reached.Length; n++)
            {
                double effect = halfWidth > 0 ? effects[n] : halfWidth;
                halfWidths[reached[n]] += effect * effect;
                onEffect?.Invoke(source, new Signal(reached[n]), effect);
            }
        }

        TakeRoots(halfWidths);
        halfWidths.CopyTo(earlier);
    }

    private static void TakeRoots(Span<double> squares)
    {
        foreach (ref Vector<double> several in MemoryMarshal.Cast<double, Vector<double>>(squares))
        {
            several = Vector.SquareRoot(several);
        }

        foreach (ref double one in squares[^(squares.Length % Vector<double>.Count)..])
        {
            one = Math.Sqrt(one);
        }
    }

    // A nudge that crosses a threshold, such as a meter's cutoff, makes a jump and not a slope. The other side then counts alone.
    private static double Settle(double up, double down) =>
        double.IsInfinity(up) && double.IsInfinity(down) ? double.NaN : Math.Max(down, up) > 2 * Math.Min(down, up) ? Math.Min(down, up) : (down + up) / 2;

    // One nudge is enough while the effects are of the size that they were the time before.
    private void FindEffects(Reading[] signals, Signal source, double halfWidth, Step[] steps, int[] reached)
    {
        bool isFamiliar = true;
        Run(signals, source, Nudge * halfWidth, steps);
        for (int n = 0; n < reached.Length; n++)
        {
            effects[n] = TakeEffect(signals, reached[n]);
            isFamiliar &= effects[n] == 0 || effects[n] <= 2 * earlier[reached[n]];
        }

        if (!isFamiliar)
        {
            Run(signals, source, -Nudge * halfWidth, steps);
            for (int n = 0; n < reached.Length; n++)
            {
                effects[n] = Settle(effects[n], TakeEffect(signals, reached[n]));
            }
        }
    }

    private void Run(Reading[] signals, Signal source, double by, Step[] steps)
    {
        nudged[source.Index] = signals[source.Index] with { Value = signals[source.Index].Value + by };
        Step.RunAll(steps, nudged);
    }

    // It also puts the signal back for the next nudge. A change of quality is a jump.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeEffect(Reading[] signals, int i)
    {
        ref Reading moved = ref nudged[i];
        ref Reading still = ref signals[i];
        double effect = moved.Status != still.Status ? double.PositiveInfinity : moved.IsUsable ? Math.Abs(moved.Value - still.Value) * PerNudge : 0;
        Step.Copy(still, ref moved);
        return effect;
    }
}
