namespace PumpMonitor.Engine.Signals;

/// <summary>
/// The station's formulas as a list of steps, each after its inputs. Knowing what depends on what lets a bad reading take only
/// its dependants, lets a sample run only what alarms need, and lets an error be traced from each sensor.
/// </summary>
internal sealed class Graph
{
    private readonly List<Step> steps = [];
    private readonly List<Reading> initial = [];
    private readonly HashSet<Signal> constants = [];
    private readonly HashSet<Signal> discrete = [];

    public Step[] AllSteps() => [.. steps];

    /// <summary>An array for the steps to work in, with the constants in place.</summary>
    public Reading[] NewSignals() => [.. initial];

    /// <summary>A signal that is set from outside.</summary>
    public Signal Input(Reading value)
    {
        initial.Add(value);
        return new Signal(initial.Count - 1);
    }

    public Signal Constant(Reading value)
    {
        Signal signal = Input(value);
        constants.Add(signal);
        return signal;
    }

    /// <summary>Changes what an input starts as. It must come before <see cref="NewSignals"/>.</summary>
    public void Preset(Signal input, Reading value) => initial[input.Index] = value;

    public double? ConstantOf(Signal signal) => constants.Contains(signal) ? initial[signal.Index].Value : null;

    /// <summary>Marks a signal that a sensor's error does not pass through, such as a yes or no.</summary>
    public Signal Discrete(Signal signal)
    {
        discrete.Add(signal);
        return signal;
    }

    public Signal Derive(Signal a, Func<double, Reading> formula) =>
        Derive([a], 1, (x, result) => Step.Copy(formula(x[0].Value), ref result[0]))[0];

    public Signal Derive(Signal a, Signal b, Func<double, double, Reading> formula) =>
        Derive([a, b], 1, (x, result) => Step.Copy(formula(x[0].Value, x[1].Value), ref result[0]))[0];

    public Signal Derive(Signal a, Signal b, Signal c, Func<double, double, double, Reading> formula) =>
        Derive([a, b, c], 1, (x, result) => Step.Copy(formula(x[0].Value, x[1].Value, x[2].Value), ref result[0]))[0];

    /// <summary>Outputs that take the worst quality of the inputs; the calculation runs only when all are usable.</summary>
    public Signal[] Derive(Signal[] inputs, int outputs, Calculation calculation) => Add(inputs, outputs, calculation, inheritsQuality: true);

    /// <summary>Outputs whose quality the calculation decides; it sees bad inputs too.</summary>
    public Signal[] Decide(Signal[] inputs, int outputs, Calculation calculation) => Add(inputs, outputs, calculation, inheritsQuality: false);

    public Signal Decide(Signal a, Signal b, Func<Reading, Reading, Reading> choice) =>
        Decide([a, b], 1, (x, result) => Step.Copy(choice(x[0], x[1]), ref result[0]))[0];

    public Signal Sum(IEnumerable<Signal> terms) => terms.ToArray() is var all && all is [var only] ? only : Derive(all, 1, (x, result) =>
    {
        double sum = 0;
        foreach (Reading term in x)
        {
            sum += term.Value;
        }

        result[0] = sum;
    })[0];

    /// <summary>The steps that these signals need, in order.</summary>
    public Step[] StepsFor(IEnumerable<Signal> signals)
    {
        HashSet<Signal> needed = [.. signals];
        List<Step> chosen = [];
        foreach (Step step in Enumerable.Reverse(steps).Where(step => step.Outputs.Any(needed.Contains)))
        {
            needed.UnionWith(step.Inputs);
            chosen.Add(step);
        }

        chosen.Reverse();
        return [.. chosen];
    }

    /// <summary>These signals, and all that they are computed from.</summary>
    public HashSet<Signal> Behind(IReadOnlyCollection<Signal> signals) => [.. signals, .. StepsFor(signals).SelectMany(step => step.Inputs)];

    /// <summary>The steps that a small error in this signal reaches, in order.</summary>
    public Step[] StepsAfter(Signal source)
    {
        HashSet<Signal> reached = [source];
        List<Step> chosen = [];
        foreach (Step step in steps.Where(step => step.Inputs.Any(input => reached.Contains(input) && !discrete.Contains(input))))
        {
            reached.UnionWith(step.Outputs);
            chosen.Add(step);
        }

        return [.. chosen.Where(step => !step.Outputs.All(discrete.Contains))];
    }

    private Signal[] Add(Signal[] inputs, int count, Calculation calculation, bool inheritsQuality)
    {
        Signal[] outputs = [.. Enumerable.Range(0, count).Select(_ => Input(Reading.Bad("not computed yet")))];
        Step step = new(inputs, outputs, calculation, inheritsQuality);
        if (!inputs.All(constants.Contains))
        {
            steps.Add(step);
            return outputs;
        }

        Reading[] signals = NewSignals();
        step.Run(signals);
        foreach (Signal output in outputs)
        {
            initial[output.Index] = signals[output.Index];
            constants.Add(output);
        }

        return outputs;
    }
}
