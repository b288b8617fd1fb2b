using PumpMonitor.Calc.Results;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Calc.Flags;

/// <summary>Reads the typed flags, and records each as it was understood. A flag that nothing reads is refused at the end.</summary>
public sealed class CalculationInputs(IReadOnlyDictionary<Flag, string> typed)
{
    private readonly HashSet<Flag> used = [];
    private readonly List<ResultRow> rows = [];

    public IReadOnlyList<ResultRow> Rows => rows;

    public bool Has(Flag flag) => typed.ContainsKey(flag);

    /// <summary>The text of a flag, which then counts as used.</summary>
    public string? OptionalText(Flag flag)
    {
        used.Add(flag);
        return typed.GetValueOrDefault(flag);
    }

    public string Text(Flag flag, string? fallback = null) =>
        OptionalText(flag) ?? fallback ?? throw flag.Refusal($"this flag is missing. {flag.Help} Add: {flag.Name} {flag.Example}");

    /// <summary>The one that is given of several ways to say the same thing; null when none is.</summary>
    public Flag? AtMostOne(params Flag[] flags) => flags.Where(Has).ToArray() switch
    {
        [] => null,
        [var only] => only,
        var several => throw several[1].Refusal($"it cannot go with {several[0].Name}. Keep one of them."),
    };

    public Flag OneOf(params Flag[] flags) => AtMostOne(flags) ?? throw new InputException(
        new SourceLocation(Words.List(flags.Select(flag => flag.Name))), $"one of these is needed. Add, for example, {flags[0].Name} {flags[0].Example}");

    /// <summary>A number, or a quantity in SI. Without a fallback the flag must be given.</summary>
    public double Amount(Flag flag, string? fallback = null)
    {
        string text = Text(flag, fallback);
        if (flag.Measure.Dimension is not { } dimension)
        {
            return Record(flag, flag.InRange(flag.ParseNumber(text), text));
        }

        Quantity quantity = flag.ParseQuantity(text, dimension);
        if (quantity.Unit.Reference is { } reference && reference != flag.Measure.Reference)
        {
            string nature = flag.Measure.Reference is null ? "a difference, neither gauge nor absolute" : "absolute by nature";
            throw flag.Refusal($"this pressure is {nature}. Write a plain unit, as in {flag.Example}.");
        }

        return Record(flag, flag.InRange(quantity.Si, text), quantity);
    }

    public T Choice<T>(Flag flag, IReadOnlyList<T> choices, Func<T, string> nameOf, string? fallback = null)
    {
        T choice = flag.Choose(Text(flag, fallback), choices, nameOf);
        RecordWord(flag, nameOf(choice));
        return choice;
    }

    /// <summary>One of the words that the flag's example lists.</summary>
    public string Word(Flag flag, string? fallback = null) => Choice(flag, flag.Example.Split(" | "), word => word, fallback);

    public double Record(Flag flag, double value, Quantity? asTyped = null, Measure? measure = null)
    {
        Record(new ResultRow(flag.Key, flag.Label, measure ?? flag.Measure, value) { IsDefault = !Has(flag), AsTyped = asTyped });
        return value;
    }

    public void RecordWord(Flag flag, string word, string? key = null) =>
        Record(new ResultRow(key ?? flag.Key, flag.Label, Measure.Number, 0) { Word = word, IsDefault = !Has(flag) });

    public void RefuseUnused()
    {
        Problem[] unused = [.. typed.Keys.Except(used).Select(UnusedFlag)];
        if (unused.Length > 0)
        {
            throw new InputException(unused);
        }
    }

    private static Problem UnusedFlag(Flag flag)
    {
        string purpose = flag.OnlyFor is null ? "" : $"; it is only for {flag.OnlyFor}";
        return new Problem(new SourceLocation(flag.Name), $"it is not used with these flags{purpose}. Remove it.");
    }

    private void Record(ResultRow row)
    {
        if (!rows.Exists(recorded => recorded.Key == row.Key))
        {
            rows.Add(row);
        }
    }
}
