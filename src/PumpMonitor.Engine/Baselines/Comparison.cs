using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Baselines;

/// <summary>A value, and the duty at which it was seen.</summary>
/// <param name="Modelled">What the station file gives for that duty, by which the value is carried to another.</param>
/// <param name="HalfWidth">Of a baseline's value, from its sensors.</param>
internal readonly record struct Observation(double Value, double Flow, double Speed, double Modelled, double HalfWidth = 0);

/// <returns>The change, and the half-width that it has apart from today's sensors.</returns>
internal delegate (double Change, double HalfWidth) Compare(Observation then, Observation now);

/// <summary>The change of one value since the baseline, against whichever of its points tells it best.</summary>
internal sealed class Comparison
{
    private const int Value = 0, Flow = 1, Speed = 2, Modelled = 3, Gate = 4, Error = 5;

    private readonly List<Observation> points = [];
    private readonly Signal[] inputs;
    private readonly Compare compare;
    private readonly Reading noBaseline;

    /// <param name="observed">The signals of an <see cref="Observation"/>.</param>
    /// <param name="gate">Usable while the comparison means something.</param>
    public Comparison(
        StationModel model, string part, ValueDefinition key, (Signal Value, Signal Flow, Signal Speed, Signal Modelled) observed, Signal gate, Compare compare)
    {
        (Key, this.compare, noBaseline) = (key, compare, Reading.Idle($"{part} has no baseline"));
        inputs = [observed.Value, observed.Flow, observed.Speed, observed.Modelled, gate, model.AddError($"{part}'s baseline")];
        Change = model.Graph.Decide(inputs, 1, (x, result) => result[0] = Calculate(x))[0];
        model.Publish(part, key, Change);
    }

    public ValueDefinition Key { get; }

    public Signal Change { get; }

    public IReadOnlyList<Signal> Inputs => inputs;

    public bool HasPoints => points.Count > 0;

    public void Forget() => points.Clear();

    /// <returns>Why this point of the baseline cannot serve; null when it was taken.</returns>
    public string? Remember(Reading[] signals, double[] halfWidths)
    {
        Reading[] x = [.. inputs.Select(input => signals[input.Index])];
        string? why = Array.Find(x, each => each.Status == Status.Bad).Reason ?? Array.Find(x, each => each.Status == Status.Idle).Reason
            ?? (double.IsNaN(halfWidths[inputs[Value].Index]) ? "a sensor has no 'accuracy'; 'pumpmonitor check' names it" : null);
        if (why is null)
        {
            points.Add(ObservationOf(x) with { HalfWidth = halfWidths[inputs[Value].Index] });
        }

        return why;
    }

    private static Observation ObservationOf(ReadOnlySpan<Reading> x) => new(x[Value].Value, x[Flow].Value, x[Speed].Value, x[Modelled].Value);

    private Reading Calculate(ReadOnlySpan<Reading> x)
    {
        Reading worst = !HasPoints ? noBaseline : Reading.Worst(x[Gate], Reading.Worst(x));
        if (!worst.IsUsable)
        {
            return worst;
        }

        (double Change, double HalfWidth) best = (double.NaN, double.PositiveInfinity);
        foreach (Observation then in points)
        {
            best = compare(then, ObservationOf(x)) is var each && each.HalfWidth < best.HalfWidth ? each : best;
        }

        return worst with { Value = best.Change + (x[Error].Value * best.HalfWidth) };
    }
}
