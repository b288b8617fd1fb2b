namespace PumpMonitor.Monitoring.Baselines;

/// <summary>A value, and the duty at which it was seen.</summary>
/// <param name="Modelled">What the station file gives for that duty. By it the value is corrected to another.</param>
/// <param name="IsPastCurve">The flow is past the curve's last point, so the modelled head is only the most that the pump could make.</param>
/// <param name="HalfWidth">Of a baseline's value, from its sensors.</param>
internal readonly record struct Observation(double Value, double Flow, double Speed, double Modelled, bool IsPastCurve, double HalfWidth = 0);

/// <summary>The signals of an <see cref="Observation"/>.</summary>
/// <param name="IsPastCurve">Null for a value that does not rest on the head curve.</param>
internal sealed record ObservedSignals(Signal Value, Signal Flow, Signal Speed, Signal Modelled, Signal? IsPastCurve = null);

/// <param name="HalfWidth">What it has apart from today's sensors.</param>
internal readonly record struct Change(double Value, double HalfWidth);

internal delegate Change Compare(Observation then, Observation now);

/// <summary>Publishes the change of one value since the baseline, against whichever of the baseline's points tells it best.</summary>
internal sealed class Comparison
{
    private readonly Signal observedValue;
    private readonly Signal[] inputs;
    private readonly Reading[] scratch;
    private readonly Reading noBaseline;
    private readonly Reading pastCurve;

    /// <param name="gate">Usable while the comparison means something.</param>
    public Comparison(StationModelBuilder model, string part, ValueDefinition definition, ObservedSignals observed, Signal gate, Compare compare)
    {
        Compare = compare;
        Definition = definition;
        References = new ReferenceDuties(compare);
        noBaseline = Reading.Idle($"{part} has no baseline", QualityReasons.NoBaseline);
        pastCurve = CurveReach.BeyondPoints(part);
        observedValue = observed.Value;
        Signal isPastCurve = observed.IsPastCurve ?? model.Graph.Constant(0);
        inputs = [observed.Value, observed.Flow, observed.Speed, observed.Modelled, isPastCurve, gate, model.AddError($"{part}'s baseline")];
        scratch = new Reading[inputs.Length];
        Result = model.Graph.Decide(inputs, outputCount: 1, (readings, outputs) => outputs[0] = Calculate(readings))[0];
        model.Publish(part, definition, Result);
    }

    public ValueDefinition Definition { get; }

    public Compare Compare { get; }

    public ReferenceDuties References { get; }

    /// <summary>The change.</summary>
    public Signal Result { get; }

    public IReadOnlyList<Signal> Inputs => inputs;

    public bool HasBaseline => References.Count > 0;

    /// <returns>Null unless these signals are fit to be a reference.</returns>
    public Observation? Observe(SignalValues signals)
    {
        Reading[] readings = ReadingsIn(signals);
        InputReader input = new(readings);
        Observation seen = ReadObservation(ref input);
        return Substitutes.Refuse(Reading.Worst(readings)).IsUsable && !seen.IsPastCurve ? seen : null;
    }

    /// <param name="signals">The station's formulas, run on one point of the baseline.</param>
    /// <param name="scatter">The standard deviation of the change while that point was learned.</param>
    /// <returns>Why this point cannot serve; null when it was taken.</returns>
    public string? AddBaselinePoint(SignalValues signals, ErrorPropagation errors, DateTimeOffset from, double scatter)
    {
        if (Observe(signals) is not { } seen)
        {
            // A missing reading says more than the idle values that follow from it.
            IEnumerable<Reading> unusable = ReadingsIn(signals).Select(Substitutes.Refuse).Where(reading => !reading.IsUsable);
            return unusable.OrderBy(reading => reading.Status).FirstOrDefault(pastCurve).Reason;
        }

        double halfWidth = errors.HalfWidthOf(observedValue);
        if (double.IsNaN(halfWidth))
        {
            return "a sensor has no 'accuracy'; 'pumpmonitor check' names it";
        }

        References.Add(seen with { HalfWidth = halfWidth }, from, scatter);
        return null;
    }

    private static Observation ReadObservation(ref InputReader input) =>
        new(Value: input.NextValue(), Flow: input.NextValue(), Speed: input.NextValue(), Modelled: input.NextValue(), IsPastCurve: input.Next().IsOn);

    private Reading[] ReadingsIn(SignalValues signals)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            scratch[i] = signals[inputs[i]];
        }

        return scratch;
    }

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
        Reading quality = Substitutes.Refuse(Reading.Worst(gate, Reading.Worst(readings)));
        if (!quality.IsUsable)
        {
            return quality;
        }

        // Past its curve a pump makes no more head than at the last point. A gain over that is certain, as in a burst, but a loss cannot be known.
        Change change = References.SurestChange(now);
        if (now.IsPastCurve && change.Value >= 0)
        {
            return pastCurve;
        }

        Reading result = quality with { Value = change.Value + (error * change.HalfWidth) };
        return result.UncertainIf(now.IsPastCurve, "the flow is past the pump's curve, so the true value may be lower", QualityReasons.UpperBound);
    }
}
