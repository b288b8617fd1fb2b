namespace PumpMonitor.Tests.Support;

/// <summary>
/// Checks that a file of the checkout holds what the declarations generate. With <c>UPDATE_GENERATED=1</c> it rewrites the file instead.
/// A test that uses this has "Generated" in its class's name, so that one filter runs them all.
/// </summary>
internal static class Generated
{
    private const string Remedy = "Run: UPDATE_GENERATED=1 dotnet test tests/PumpMonitor.Tests --filter Generated";
    private const string EndMarker = "<!-- end generated -->";

    // Tests run in parallel, and several may rewrite regions of one page.
    private static readonly Lock Files = new();

    /// <summary>Checks a whole file.</summary>
    /// <param name="path">Relative to the checkout.</param>
    public static void CheckFile(string path, string expected) => Check(path, path, _ => expected);

    /// <summary>Checks the lines of a Markdown page between <c>&lt;!-- generated: NAME --&gt;</c> and <c>&lt;!-- end generated --&gt;</c>.</summary>
    /// <param name="path">Relative to the checkout.</param>
    public static void CheckRegion(string path, string name, string expected) =>
        Check(path, $"'{name}' in {path}", page => WithRegion(page, name, expected));

    public static bool HasRegion(string path, string name)
    {
        lock (Files)
        {
            return File.ReadAllText(Folder.InRepository(path)).Contains(StartMarker(name), StringComparison.Ordinal);
        }
    }

    /// <summary>A Markdown table, without a line break at its end.</summary>
    public static string Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows) =>
        string.Join('\n', [Row(headings), $"|{string.Concat(headings.Select(_ => "---|"))}", .. rows.Select(Row)]);

    /// <summary>The page with new text in one of its regions.</summary>
    public static string WithRegion(string page, string name, string text)
    {
        string startMarker = StartMarker(name);
        int start = page.IndexOf(startMarker, StringComparison.Ordinal);
        int end = start < 0 ? -1 : page.IndexOf(EndMarker, start, StringComparison.Ordinal);
        Assert.True(end >= 0, $"The page needs the line '{startMarker}', and '{EndMarker}' after it.");
        string body = text.Length == 0 ? "\n" : $"\n\n{text.Trim('\n')}\n\n";
        return page[..start] + startMarker + body + page[end..];
    }

    private static string StartMarker(string name) => $"<!-- generated: {name} -->";

    private static string Row(IReadOnlyList<string> cells) =>
        $"|{string.Concat(cells.Select(cell => cell.Length == 0 ? " |" : $" {cell.Replace("|", "\\|")} |"))}";

    private static void Check(string path, string what, Func<string, string> generate)
    {
        lock (Files)
        {
            string fullPath = Folder.InRepository(path);
            string actual = File.Exists(fullPath) ? File.ReadAllText(fullPath) : "";
            string expected = generate(actual);
            if (actual == expected)
            {
                return;
            }

            Assert.True(Environment.GetEnvironmentVariable("UPDATE_GENERATED") == "1", $"{what} is not what the declarations generate. {Remedy}");
            File.WriteAllText(fullPath, expected);
        }
    }
}
