namespace PumpMonitor.Stations.Text;

/// <summary>Puts users' text into messages.</summary>
public static class Words
{
    internal const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    private const int MaxChoicesShown = 30;

    /// <summary>A time in UTC, as stored files have it.</summary>
    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString(TimeFormat);

    /// <summary>Quoted, shortened, and without characters that could steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"'{Printable(text.Length > 70 ? $"{text[..67]}..." : text.ToString())}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));

    /// <summary>"a, b or c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "or")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>"Did you mean ...?" when one choice is close, else the choices themselves.</summary>
    public static string Suggest(string wrong, IEnumerable<string> choices, string lead = "Write")
    {
        string[] all = [.. choices];
        if (Nearest(wrong, all) is { } nearest)
        {
            return $"Did you mean {Quote(nearest)}?";
        }

        string[] shown = all.Length > MaxChoicesShown ? [.. all[..MaxChoicesShown], "others"] : all;
        return shown.Length == 0 ? "" : $"{lead} {List(shown)}.";
    }

    public static string? Nearest(string wrong, IEnumerable<string> choices)
    {
        if (wrong.Length is 0 or > 200)
        {
            return null;
        }

        string typed = wrong.ToLowerInvariant();
        return choices
            .Where(choice => choice.Length <= 200)
            .Select(choice => (Choice: choice, Distance: Distance(typed, choice.ToLowerInvariant())))
            .Where(near => near.Distance <= Math.Max(typed.Length, near.Choice.Length) / 3
                || (Math.Min(typed.Length, near.Choice.Length) >= 4
                    && (near.Choice.Contains(typed, StringComparison.OrdinalIgnoreCase) || typed.Contains(near.Choice, StringComparison.OrdinalIgnoreCase))))
            .OrderBy(near => near.Distance)
            .Select(near => near.Choice)
            .FirstOrDefault();
    }

    // Counts the insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int byInsertingOrDeleting = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                int bySubstituting = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(byInsertingOrDeleting, bySubstituting);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
