using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PumpMonitor.Engine.Signals;

/// <summary>An independent cause of error: a sensor, or a meter's coefficient.</summary>
/// <param name="HalfWidth">Its 95 % half-width at a reading; NaN when not known.</param>
public sealed record ErrorSource(string Name, Signal Signal, Func<Reading, double> HalfWidth);

/// <summary>
/// First-order uncertainty. Each source is nudged alone and the steps after it run again, so a sensor that a value uses twice
/// counts once, with its effects free to cancel.
/// </summary>
public sealed class ErrorPropagation
{
    // A source is nudged by this part of its half-width, and the effect is scaled up again.
    private const double Nudge = 1e-5;
    private const double PerNudge = 1e5;

    private readonly ErrorPath[] paths;
    private readonly SignalValues nudged;
    private readonly double[] effects;
    private readonly double[] halfWidths;
    private readonly double[] previousHalfWidths;

    /// <param name="onlySteps">The steps that matter; null for all.</param>
    public ErrorPropagation(Graph graph, IEnumerable<ErrorSource> sources, GraphStep[]? onlySteps = null)
    {
        HashSet<GraphStep>? wanted = onlySteps?.ToHashSet();
        paths = [.. sources.Select(source => PathOf(graph, source, wanted))];
        nudged = graph.NewValues();
        nudged.IsForNudging = true;
        effects = new double[graph.SignalCount];
        halfWidths = new double[graph.SignalCount];
        previousHalfWidths = new double[graph.SignalCount];
    }

    /// <summary>As of the last <see cref="Propagate"/>. NaN when the signal depends on a source whose own half-width is not known.</summary>
    public double HalfWidthOf(Signal signal) => halfWidths[signal.Index];

    /// <param name="onEffect">Is told each source's part in each signal that it reaches.</param>
    public void Propagate(SignalValues signals, Action<ErrorSource, Signal, double>? onEffect = null)
    {
        Array.Clear(halfWidths);
        signals.Readings.CopyTo(nudged.Readings, 0);
        foreach (ErrorPath path in paths)
        {
            double halfWidth = path.Source.HalfWidth(signals[path.Source.Signal]);
            if (halfWidth > 0)
            {
                FindEffects(signals, path, halfWidth);
            }

            int[] reached = path.Reached;
            for (int i = 0; i < reached.Length; i++)
            {
                double effect = halfWidth > 0 ? effects[i] : halfWidth;
                halfWidths[reached[i]] += effect * effect;
                onEffect?.Invoke(path.Source, new Signal(reached[i]), effect);
            }
        }

        TakeSquareRoots(halfWidths);
        halfWidths.CopyTo(previousHalfWidths, 0);
    }

    private static ErrorPath PathOf(Graph graph, ErrorSource source, HashSet<GraphStep>? wanted)
    {
        GraphStep[] steps = Array.FindAll(graph.StepsAfter(source.Signal), step => wanted is null || wanted.Contains(step));
        IEnumerable<Signal> reached = steps.SelectMany(step => step.Outputs).Prepend(source.Signal);
        return new ErrorPath(source, steps, [.. reached.Select(signal => signal.Index)]);
    }

    private static void TakeSquareRoots(Span<double> squares)
    {
        foreach (ref Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(squares))
        {
            vector = Vector.SquareRoot(vector);
        }

        int remainder = squares.Length % Vector<double>.Count;
        foreach (ref double square in squares[^remainder..])
        {
            square = Math.Sqrt(square);
        }
    }

    // A nudge that crosses a threshold, such as a meter's cutoff, makes a jump and not a slope. The other side then counts alone.
    private static double CombineSides(double up, double down)
    {
        if (double.IsInfinity(up) && double.IsInfinity(down))
        {
            return double.NaN;
        }

        double smaller = Math.Min(down, up);
        return Math.Max(down, up) > 2 * smaller ? smaller : (down + up) / 2;
    }

    // One nudge is enough while the effects are about as large as the time before. Otherwise one may be a jump, so the other side is tried too.
    private void FindEffects(SignalValues signals, ErrorPath path, double halfWidth)
    {
        int[] reached = path.Reached;
        bool areAsBefore = true;
        RunNudged(signals, path, Nudge * halfWidth);
        for (int i = 0; i < reached.Length; i++)
        {
            effects[i] = TakeEffect(signals, reached[i]);
            areAsBefore &= effects[i] == 0 || effects[i] <= 2 * previousHalfWidths[reached[i]];
        }

        if (areAsBefore)
        {
            return;
        }

        RunNudged(signals, path, -Nudge * halfWidth);
        for (int i = 0; i < reached.Length; i++)
        {
            effects[i] = CombineSides(effects[i], TakeEffect(signals, reached[i]));
        }
    }

    private void RunNudged(SignalValues signals, ErrorPath path, double nudge)
    {
        Reading original = signals[path.Source.Signal];
        nudged[path.Source.Signal] = original with { Value = original.Value + nudge };
        GraphStep.RunAll(path.Steps, nudged);
    }

    // It also puts the signal back for the next nudge. A change of status counts as a jump.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeEffect(SignalValues signals, int index)
    {
        ref Reading moved = ref nudged.Readings[index];
        ref Reading original = ref signals.Readings[index];
        double effect = 0;
        if (moved.Status != original.Status)
        {
            effect = double.PositiveInfinity;
        }
        else if (moved.IsUsable)
        {
            effect = Math.Abs(moved.Value - original.Value) * PerNudge;
        }

        GraphStep.Copy(original, ref moved);
        return effect;
    }

    /// <param name="Reached">The indices of the source's own signal and of all that its steps compute.</param>
    private sealed record ErrorPath(ErrorSource Source, GraphStep[] Steps, int[] Reached);
}
