namespace PumpMonitor.Monitoring.Baselines;

/// <summary>A value, and the duty at which it was seen.</summary>
/// <param name="Modelled">What the station file gives for that duty. By it the value is corrected to another.</param>
/// <param name="HalfWidth">Of a baseline's value, from its sensors.</param>
internal readonly record struct Observation(double Value, double Flow, double Speed, double Modelled, double HalfWidth = 0);

/// <summary>The signals of an <see cref="Observation"/>.</summary>
internal sealed record ObservedSignals(Signal Value, Signal Flow, Signal Speed, Signal Modelled);

/// <param name="HalfWidth">What it has apart from today's sensors.</param>
internal readonly record struct Change(double Value, double HalfWidth);

internal delegate Change Compare(Observation then, Observation now);

/// <summary>Publishes the change of one value since the baseline, against whichever of the baseline's points tells it best.</summary>
internal sealed class Comparison
{
    private readonly List<Observation> points = [];
    private readonly Signal observedValue;
    private readonly Signal[] inputs;
    private readonly Compare compare;
    private readonly Reading noBaseline;

    /// <param name="gate">Usable while the comparison means something.</param>
    public Comparison(StationModelBuilder model, string part, ValueDefinition definition, ObservedSignals observed, Signal gate, Compare compare)
    {
        this.compare = compare;
        Definition = definition;
        noBaseline = Reading.Idle($"{part} has no baseline", QualityReasons.NoBaseline);
        observedValue = observed.Value;
        inputs = [observed.Value, observed.Flow, observed.Speed, observed.Modelled, gate, model.AddError($"{part}'s baseline")];
        Result = model.Graph.Decide(inputs, outputCount: 1, (readings, outputs) => outputs[0] = Calculate(readings))[0];
        model.Publish(part, definition, Result);
    }

    public ValueDefinition Definition { get; }

    /// <summary>The change.</summary>
    public Signal Result { get; }

    public IReadOnlyList<Signal> Inputs => inputs;

    public bool HasBaseline => points.Count > 0;

    public void ClearBaseline() => points.Clear();

    /// <param name="signals">The station's formulas, run on one point of the baseline.</param>
    /// <returns>Why this point cannot serve; null when it was taken.</returns>
    public string? AddBaselinePoint(SignalValues signals, ErrorPropagation errors)
    {
        Reading[] readings = [.. inputs.Select(input => signals[input])];

        // A missing reading says more than the idle values that follow from it.
        Reading[] unusable = [.. readings.Where(reading => !reading.IsUsable).OrderBy(reading => reading.Status)];
        if (unusable.Length > 0)
        {
            return unusable[0].Reason;
        }

        double halfWidth = errors.HalfWidthOf(observedValue);
        if (double.IsNaN(halfWidth))
        {
            return "a sensor has no 'accuracy'; 'pumpmonitor check' names it";
        }

        InputReader input = new(readings);
        points.Add(ReadObservation(ref input) with { HalfWidth = halfWidth });
        return null;
    }

    private static Observation ReadObservation(ref InputReader input) =>
        new(Value: input.NextValue(), Flow: input.NextValue(), Speed: input.NextValue(), Modelled: input.NextValue());

    private Reading Calculate(ReadOnlySpan<Reading> readings)
    {
        if (!HasBaseline)
        {
            return noBaseline;
        }

        InputReader input = new(readings);
        Observation now = ReadObservation(ref input);
        Reading gate = input.Next();
        double error = input.NextValue();

        // The gate's reason comes first, since it tells best why there is no comparison now.
        Reading quality = Reading.Worst(gate, Reading.Worst(readings));
        if (!quality.IsUsable)
        {
            return quality;
        }

        Change surest = new(double.NaN, double.PositiveInfinity);
        foreach (Observation then in points)
        {
            Change change = compare(then, now);
            if (change.HalfWidth < surest.HalfWidth)
            {
                surest = change;
            }
        }

        return quality with { Value = surest.Value + (error * surest.HalfWidth) };
    }
}
