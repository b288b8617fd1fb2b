namespace PumpMonitor.Engine.Alarms;

/// <summary>A few words that say how a part is, in the three forms that readers need.</summary>
/// <param name="OfOne">Follows one part's name: "is cavitating".</param>
/// <param name="OfSeveral">Follows several names: "are cavitating".</param>
/// <param name="Label">Stands alone: "Cavitating".</param>
public sealed record Headline(string OfOne, string OfSeveral, string Label)
{
    /// <summary>For words that start with a verb other than "is" or "has", as "runs dry" and "run dry" do.</summary>
    public Headline(string ofOne, string ofSeveral)
        : this(ofOne, ofSeveral, Capitalised(ofOne))
    {
    }

    public static Headline Is(string state) => new($"is {state}", $"are {state}", Capitalised(state));

    public static Headline Has(string thing) => new($"has {thing}", $"have {thing}", Capitalised(thing));

    private static string Capitalised(string words) => char.ToUpperInvariant(words[0]) + words[1..];
}
