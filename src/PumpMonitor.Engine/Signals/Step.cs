using System.Runtime.CompilerServices;

namespace PumpMonitor.Engine.Signals;

/// <summary>A quantity that the station measures or computes: an index into an array of readings.</summary>
internal readonly record struct Signal(int Index);

internal delegate void Calculation(ReadOnlySpan<Reading> inputs, Span<Reading> outputs);

/// <summary>One calculation of the graph. Its outputs are consecutive signals.</summary>
/// <param name="inheritsQuality">Whether the outputs take the worst quality of the inputs. If not, the calculation decides.</param>
internal sealed class Step(Signal[] inputs, Signal[] outputs, Calculation calculation, bool inheritsQuality)
{
    private readonly Reading[] arguments = new Reading[inputs.Length];
    private readonly int firstOutput = outputs[0].Index, outputCount = outputs.Length;

    public Signal[] Inputs => inputs;

    public Signal[] Outputs => outputs;

    public static void RunAll(Step[] steps, Reading[] signals)
    {
        foreach (Step step in steps)
        {
            step.Run(signals);
        }
    }

    /// <summary>Most readings are good, and copying only their number spares the garbage collector's write barrier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(in Reading from, ref Reading to)
    {
        if (from.Status == Status.Good)
        {
            to = from.Value;
        }
        else
        {
            to = from;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Reading[] signals)
    {
        bool areAllGood = true;
        var (from, given) = (inputs, arguments);
        for (int i = 0; i < from.Length; i++)
        {
            ref Reading input = ref signals[from[i].Index];
            areAllGood &= input.Status == Status.Good;
            Copy(input, ref given[i]);
        }

        Span<Reading> results = signals.AsSpan(firstOutput, outputCount);
        if (areAllGood || !inheritsQuality)
        {
            Calculate(results);
        }
        else
        {
            Inherit(Reading.Worst(given), results);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Calculate(Span<Reading> results)
    {
        calculation(arguments, results);
        foreach (ref Reading result in results)
        {
            if (!double.IsFinite(result.Value) && result.IsUsable)
            {
                result = Reading.Bad("the result is not a finite number");
            }
        }
    }

    private void Inherit(Reading worst, Span<Reading> results)
    {
        if (!worst.IsUsable)
        {
            results.Fill(worst);
            return;
        }

        Calculate(results);
        foreach (ref Reading result in results)
        {
            result = result.UncertainIf(true, worst.Reason!, worst.Reasons);
        }
    }
}
