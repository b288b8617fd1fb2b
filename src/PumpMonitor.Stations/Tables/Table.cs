using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Tables;

/// <summary>A delimited text file as people save it. Its header is the row that names most of the columns wanted.</summary>
public sealed class Table : IDisposable
{
    // In a table of one column nothing tells them apart; the first leaves a decimal comma whole.
    private const string Separators = ";\t,|";

    private const int RowsBeforeUnits = 3;

    private readonly Stream stream;
    private readonly HashSet<string> keys;
    private readonly List<string[]> headerRows;
    private readonly long lastHeaderLine;

    /// <param name="stream">Seekable; the table owns it.</param>
    /// <param name="wanted">For each column that the caller may look for, the names that it can have.</param>
    public Table(Stream stream, string path, IReadOnlyCollection<IEnumerable<string>> wanted)
    {
        this.stream = stream;
        Path = path;
        try
        {
            keys = [.. wanted.SelectMany(names => names).Select(Heading.KeyOf)];
            Candidate header = FindHeader(wanted.Count);
            Separator = header.Separator;
            headerRows = [header.Cells];
            Location = new SourceLocation(path, header.Line);
            lastHeaderLine = header.Line;

            // The units may stand under a row or two of descriptions.
            List<string[]> below = [];
            using TableRows rows = new(stream, path, Separator, header.Line);
            while (headerRows.Count == 1 && below.Count < RowsBeforeUnits && rows.MoveNext() && !rows.HasNumber)
            {
                below.Add(rows.Cells());
                (headerRows, lastHeaderLine) = IsUnitsRow(below[^1]) ? ([header.Cells, .. below], rows.Line) : (headerRows, lastHeaderLine);
            }

            string[] units = headerRows.Count > 1 ? headerRows[^1] : [];
            Headings = [.. header.Cells.Select((text, index) => new Heading(index, text, units.ElementAtOrDefault(index) ?? ""))];
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>The header's line.</summary>
    public SourceLocation Location { get; }

    public char Separator { get; }

    public IReadOnlyList<Heading> Headings { get; }

    /// <summary>How far the open pass has read, from 0 to 1.</summary>
    public double Progress => (double)stream.Position / Math.Max(1, stream.Length);

    public TableRows Rows() => new(stream, Path, Separator, lastHeaderLine, IsHeaderAgain);

    /// <summary>The column with the first of these names that the table has.</summary>
    public Heading? Find(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            string key = Heading.KeyOf(name);
            Func<Heading, bool>[] closestFirst = [heading => heading.Text == name, heading => heading.IsExactly(key), heading => heading.Is(key)];
            if (closestFirst.Select(match => Headings.Where(match).ToArray()).FirstOrDefault(found => found.Length > 0) is not { } matches)
            {
                continue;
            }

            if (matches is [var first, var second, ..])
            {
                throw new InputException(
                    Location, $"Columns {first.Index + 1} and {second.Index + 1} are both called {Words.Quote(name)}. Rename one of them.");
            }

            return matches[0].HasUnknownUnit(key)
                ? throw new InputException(
                    Location, $"Column {Words.Quote(matches[0].Text)}: {Words.Quote(matches[0].UnitText)} is not a known unit. Correct or remove it.")
                : matches[0];
        }

        return null;
    }

    public string SuggestColumn(string name)
    {
        const int MaxShown = 12;

        if (Words.Nearest(name, Headings.Select(heading => heading.Text)) is { } nearest)
        {
            return $"The nearest is {Words.Quote(nearest)}.";
        }

        IEnumerable<string> shown = Headings.Take(MaxShown).Select(heading => Words.Quote(heading.Text));
        return $"The columns are {Words.List(Headings.Count > MaxShown ? shown.Append("more") : shown, "and")}.";
    }

    public void Dispose() => stream.Dispose();

    // An unknown unit must be refused and not passed over, so whatever looks like one counts.
    private static bool IsUnitsRow(string[] cells) => cells.Any(cell =>
        UnitTable.Find(Heading.Unbracket(cell)) is { Dimension: not Dimension.OnOff } || cell is ['[', .., ']']
            || (cell.Split('/') is [{ Length: > 1 } and not ['#', ..], [>= 'A', ..]] && !cell.Contains(' ')));

    // Joined exports repeat their header. If it differs, the columns or their units have changed.
    private bool IsHeaderAgain(TableRows row)
    {
        string[] cells = row.Cells();
        bool isSame = headerRows.Any(cells.SequenceEqual);
        bool isOther = Headings.Count > 1
            && (IsUnitsRow(cells) || (cells.Length > 1 && cells.Any(cell => new Heading(0, cell).IsAnyOf(keys) && !Sensors.Contacts.Parse(cell).IsUsable)));
        return isSame || (isOther ? throw new InputException(
            new SourceLocation(Path, row.Line), "The columns or their units change here. Split the file at this line, and read each part alone.") : false);
    }

    private Candidate FindHeader(int columnsWanted)
    {
        Candidate? best = null;
        InputException? unreadable = null;
        foreach (char separator in Separators)
        {
            try
            {
                using TableRows rows = new(stream, Path, separator);
                while (rows.MoveNext() && rows.Line <= InputLimits.LinesBeforeHeader + 1)
                {
                    string[] cells = rows.Cells();
                    int matches = cells.Where(cell => new Heading(0, cell).IsAnyOf(keys)).Distinct().Count();
                    Candidate candidate = new(separator, rows.Line, cells, Math.Min(matches, columnsWanted), cells.Count(cell => cell.Any(char.IsLetter)));
                    best = best is null || (candidate.Matches, candidate.Names).CompareTo((best.Matches, best.Names)) > 0 ? candidate : best;
                }
            }
            catch (InputException error)
            {
                // Quotes only make sense with the right separator.
                unreadable ??= error;
            }
        }

        return best is { Matches: > 0 } || (best is not null && unreadable is null)
            ? best
            : throw unreadable ?? new InputException(new SourceLocation(Path, 1), "The file is empty. It needs a header row and rows of values.");
    }

    private sealed record Candidate(char Separator, long Line, string[] Cells, int Matches, int Names);
}
