using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Tables;

/// <summary>The head of a column: a name, and perhaps a unit in brackets or in the row below.</summary>
public sealed class Heading
{
    private readonly string wholeKey;
    private readonly string nameKey;

    internal Heading(int index, string text, string unitBelow = "")
    {
        Index = index;
        Text = text;
        string name = text;
        if (OpeningBracket(text) is > 0 and var open)
        {
            name = text[..open];
            UnitText = text[(open + 1)..^1].Trim();
            StatesUnit = text[open] == '[';
        }

        if (Unbracket(unitBelow) is { Length: > 0 } below && UnitTable.Find(UnitText) is null)
        {
            UnitText = below;
            StatesUnit = true;
        }

        UnitText = UnitText is "" or "-" ? null : UnitText;
        wholeKey = KeyOf(text);
        nameKey = KeyOf(name);
    }

    public int Index { get; }

    public string Text { get; }

    public string? UnitText { get; }

    public Unit? Unit => UnitTable.Find(UnitText);

    /// <summary>Square brackets and a units row can only be units. Round brackets may hold anything.</summary>
    private bool StatesUnit { get; }

    /// <summary>Letter case, spaces, hyphens and underscores do not count.</summary>
    public static string KeyOf(string name) =>
        string.Concat(name.TrimStart('#').Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-')).Select(c => c == '″' ? '"' : char.ToLowerInvariant(c)));

    public bool Is(string key) => wholeKey == key || nameKey == key;

    public bool IsExactly(string key) => wholeKey == key;

    /// <summary>Whether what stands beside the name was meant as a unit, but is none that is known.</summary>
    public bool HasUnknownUnit(string key) => UnitText is not null && Unit is null && (StatesUnit || !IsExactly(key));

    internal bool IsAnyOf(HashSet<string> keys) => keys.Contains(wholeKey) || keys.Contains(nameKey);

    internal static string Unbracket(string text) => OpeningBracket(text) == 0 ? text[1..^1].Trim() : text;

    // Finds where the bracket that ends the text opens, as in "suction (bar(g))". It gives -1 when there is none.
    private static int OpeningBracket(string text)
    {
        int depth = 0;
        for (int i = text.Length - 1; i >= 0 && text[^1] is ']' or ')'; i--)
        {
            depth += text[i] switch
            {
                ']' or ')' => 1,
                '[' or '(' => -1,
                _ => 0,
            };
            if (depth == 0)
            {
                return i;
            }
        }

        return -1;
    }
}
