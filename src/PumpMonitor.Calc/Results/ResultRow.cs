using PumpMonitor.Stations.Units;

namespace PumpMonitor.Calc.Results;

/// <summary>One line of a result: an input or a step of the working, as a number in SI or as a word.</summary>
/// <param name="Name">Its JSON key, without the unit.</param>
public sealed record ResultRow(string Name, string Label, Measure Measure, double Si)
{
    public string Key => Name + Measure.KeyEnding;

    public string? Word { get; init; }

    public string Formula { get; init; } = "";

    public Quantity? AsTyped { get; init; }

    public bool IsDefault { get; init; }

    public bool IsAnswer { get; init; }
}
