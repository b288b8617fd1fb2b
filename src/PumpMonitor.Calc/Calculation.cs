using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Results;

namespace PumpMonitor.Calc;

/// <summary>One kind of hydraulic calculation. Each is a subcommand of <c>calc</c>.</summary>
/// <param name="Example">Its flags, as typed after the name.</param>
/// <param name="Solve">Reads the result's inputs, and adds each step of the working to it.</param>
public sealed record Calculation(string Name, string Description, string Example, IReadOnlyList<Flag> Flags, Action<CalculationResult> Solve)
{
    /// <exception cref="Stations.Text.InputException">An input is missing or wrong, or the inputs have no answer.</exception>
    public CalculationResult Run(CalculationInputs inputs)
    {
        CalculationResult result = new(inputs);
        Solve(result);
        return result;
    }
}
