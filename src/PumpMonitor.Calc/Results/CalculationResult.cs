using PumpMonitor.Calc.Flags;

namespace PumpMonitor.Calc.Results;

/// <summary>The outcome of one calculation: what was given, each step to the answer, and what to beware of.</summary>
public sealed class CalculationResult(CalculationInputs inputs)
{
    private readonly List<ResultRow> steps = [];
    private readonly List<string> assumptions = [];
    private readonly List<(string Id, string Message)> warnings = [];

    public CalculationInputs Inputs => inputs;

    public IReadOnlyList<ResultRow> Steps => steps;

    public IReadOnlyList<string> Assumptions => assumptions;

    public IReadOnlyList<(string Id, string Message)> Warnings => warnings;

    /// <returns>The value, for the next step.</returns>
    public double AddStep(string name, string label, Measure measure, double si, string formula) =>
        Add(new ResultRow(name, label, measure, si) { Formula = formula });

    public void AddStep(string name, string label, string word, string formula) =>
        Add(new ResultRow(name, label, Measure.Number, 0) { Word = word, Formula = formula });

    /// <summary>A step that is also shown at the top.</summary>
    public double AddAnswer(string name, string label, Measure measure, double si, string formula) =>
        Add(new ResultRow(name, label, measure, si) { Formula = formula, IsAnswer = true });

    public void AddAssumption(string sentence) => assumptions.Add(sentence);

    /// <param name="id">Scripts depend on it.</param>
    public void AddWarning(string id, string message) => warnings.Add((id, message));

    private double Add(ResultRow row)
    {
        if (!steps.Exists(step => step.Key == row.Key))
        {
            steps.Add(row);
        }

        return row.Si;
    }
}
