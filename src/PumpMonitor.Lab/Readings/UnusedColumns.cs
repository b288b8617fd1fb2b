using PumpMonitor.Lab.Experiments;
using PumpMonitor.Stations.Tables;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Readings;

/// <summary>Finds the columns of a table that hold numbers and are not read. Whoever typed them thinks that they count.</summary>
internal sealed class UnusedColumns(IReadOnlyList<Heading> headings, Heading?[] used, Experiment experiment)
{
    private readonly Heading[] others = [.. headings.Where(heading => !used.Contains(heading) && !IsWorkedOut(heading, headings, experiment))];
    private readonly HashSet<Heading> numeric = [];

    public IEnumerable<string> Cautions => others.Where(numeric.Contains)
        .GroupBy(Advice, heading => heading.Text == "" ? $"{heading.Index + 1}" : Words.Quote(heading.Text))
        .Select(same => $"The numbers in {(same.Count() == 1 ? "column" : "columns")} {Words.List(same, "and")} are not used. {same.Key}");

    /// <param name="cells">One for each heading.</param>
    public void Notice(string[] cells) => numeric.UnionWith(others.Where(heading => IsReading(cells[heading.Index].Trim())));

    // "35", "35 degC" or "1:02.4", but not a date or "2nd try".
    private static bool IsReading(string cell) => NumberText.LengthOfNumber(cell) is > 0 and var length && cell.Any(char.IsAsciiDigit)
        && (cell[length..].All(c => char.IsAsciiDigit(c) || c is ':' or '.' or ',') || BenchUnit.Find(cell[length..]) is not null);

    // A report's own points.csv may be read back.
    private static bool IsWorkedOut(Heading heading, IReadOnlyList<Heading> headings, Experiment experiment) =>
        headings.Any(other => other.Text == "taken_at")
        && (experiment.Columns.Any(column => heading.Text == column.Key.Key) || heading.Text.Contains(".standard_deviation")
            || heading.Text.EndsWith(".samples", StringComparison.Ordinal) || heading.Text.EndsWith(".uncertainty", StringComparison.Ordinal));

    private string Advice(Heading heading)
    {
        IReadOnlyList<Channel> channels = experiment.Apparatus.Channels;
        string key = Heading.KeyOf(heading.Text);
        bool isTemperature = BenchUnit.Find(heading.UnitText)?.SiSymbol == "degC" || key.StartsWith("temp", StringComparison.Ordinal);
        bool Repeats(Channel channel) =>
            Heading.KeyOf(channel.Name) is var name && key.StartsWith(name, StringComparison.Ordinal) && key[name.Length..] is [>= '0' and <= '9', ..];
        if (channels.FirstOrDefault(Repeats) is { Name: var repeated })
        {
            return $"If they are repeats of '{repeated}', number every one of its columns: {repeated}_1, {repeated}_2 and so on.";
        }

        if (isTemperature && experiment.Apparatus.Station.Fluid.Temperature is { Name: null } stated)
        {
            return $"The fluid is taken to be at {Digits.Plain(stated.Constant)} °C. Correct its 'temperature' in the station file, "
                + "or name there a sensor that is called as the column is.";
        }

        return $"This experiment reads only {Words.List(channels.Select(channel => channel.Name), "and")}. "
            + "To use another reading, name its instrument in the experiment file or the station file; otherwise delete the column.";
    }
}
