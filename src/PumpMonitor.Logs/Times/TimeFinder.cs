using System.Text.RegularExpressions;
using PumpMonitor.Stations.Tables;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Logs.Times;

/// <summary>Finds a log's time column by what its first rows hold.</summary>
/// <param name="stationZone">That of times which name none, unless the settings give another.</param>
internal sealed partial class TimeFinder(Table table, ReplaySettings settings, TimeZoneInfo? stationZone)
{
    private const int RowsLookedAt = 100;

    /// <param name="candidates">The columns that no sensor reads.</param>
    public RowTimes Find(IEnumerable<Heading> candidates)
    {
        Heading? stated = settings.TimeColumn is null ? null : table.Find(settings.TimeColumn);
        if (settings.TimeColumn is { } name && stated is null)
        {
            return name == "none"
                ? RowTimes.OneSecondApart
                : throw new InputException(
                    table.Location, $"The log has no column {Words.Quote(name)}, which 'time_column' names. {table.SuggestColumn(name)}");
        }

        Column[] all = ReadHead([.. stated is null ? candidates : candidates.Append(stated).Distinct()]);
        Column[] chosen = stated is null ? all : [.. all.Where(column => column.Heading == stated)];
        Column? Best(Column[] among, Func<Column, bool> fits) =>
            among.Where(fits).OrderByDescending(column => column.Varies).ThenByDescending(column => column.IsUtc)
                .ThenByDescending(column => column.IsNamedAsTime).FirstOrDefault();

        Column? full = Best(chosen, column => column.Mostly(stamp => stamp is { Date: not null, TimeOfDay: not null }));
        Column? date = Best(all, column => column.Mostly(stamp => stamp is { Date: not null } && stamp.TimeOfDay.GetValueOrDefault() == TimeSpan.Zero)
            && (column.IsNamedAsTime || !column.IsNumber));
        Column? time = Best(all, column => column.Mostly(stamp => stamp is { Date: null }));
        Column? number = Best(chosen,
            column => column.IsNumber && column != date && column != full && (column.IsNamedAsTime || column.Heading == stated || column.LooksLikeUnixTime));
        bool hasPair = date is not null && time is not null && (chosen.Contains(date) || chosen.Contains(time));

        return full is not null && full != date && (full.Varies || (!hasPair && number is null)) ? Written(full, null)
            : hasPair ? Written(date!, time)
            : number is not null ? Numbered(number)
            : time is not null && chosen.Contains(time) ? RowTimes.TimeOfDay(time.Heading)
            : date is not null && chosen.Contains(date) && (date.Varies || date == full || date.Cells.Length == 1) ? Written(date, null)
            : Array.Find(chosen,
                column => column.Cells.Length > 0 && (column.Heading == stated || column.IsNamedExactlyAsTime || column.IsPartOfATime)) is { } unreadable
                ? throw Refusal(
                    unreadable,
                    "does not tell the rows' times. Save them like 2026-03-01 08:30:00, or write 'time_column: "
                    + "none' (rows a second apart) or another column's name")
                : RowTimes.OneSecondApart;
    }

    private RowTimes Written(Column column, Column? time)
    {
        TimeZoneInfo? zone = settings.ZoneUnder($"{column.Heading.Text} {time?.Heading.Text}");
        if (zone is null && (time ?? column).Mostly(stamp => stamp.NamesZone))
        {
            throw Refusal(time ?? column, "names its zone by letters that several zones share. Write a 'time_zone' such as Europe/Helsinki");
        }

        DateOrder order = settings.DateOrder ?? DateOrders.Detect(table, column.Heading, time?.Heading);
        return RowTimes.Written(column.Heading, time?.Heading, order, zone ?? stationZone);
    }

    private RowTimes Numbered(Column column)
    {
        Heading heading = column.Heading;
        DecimalMark mark = DecimalMarks.Detect(table, [heading.Index], settings.DecimalMark, ReplaySettings.Where)[0];
        double[] numbers = [.. column.Cells.Select(cell => NumberText.TryParse(cell.Text, mark, out double value) ? value : double.NaN).Where(double.IsFinite)];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (a, b) => Math.Abs(b - a)).Where(step => step > 0).Order()];
        double first = numbers.FirstOrDefault(), step = steps.ElementAtOrDefault(steps.Length / 2);

        Unit? unit = settings.TimeUnit ?? column.StatedUnit;
        double? secondsEach = unit?.ToSi(1) ?? UnixScale(first);
        bool couldBeDays = first is > 30_000 and < 80_000;
        return secondsEach is { } scale ? RowTimes.Numbered(heading, mark, value => value * scale)
            : couldBeDays && (step is > 0 and < 0.05 || heading.Text.Contains("dat", StringComparison.OrdinalIgnoreCase))
                ? RowTimes.SpreadsheetDays(heading, mark, settings.ZoneUnder(heading.Text) ?? stationZone)
            : !couldBeDays && step <= 5 ? RowTimes.Numbered(heading, mark, value => value)
            : throw Refusal(column, "is a time with no unit. Put one in the header, as in 'time [s]', or write 'time_unit: s' (or ms, min, h, d)");
    }

    // From 1990 to 2100, in seconds, milliseconds, microseconds or nanoseconds.
    private static double? UnixScale(double number) =>
        ((double[])[1, 1e-3, 1e-6, 1e-9]).Select(scale => (double?)scale).FirstOrDefault(scale => number * scale is > 6.3e8 and < 4.1e9);

    private InputException Refusal(Column column, string what) => new(
        new SourceLocation(table.Path, column.Cells[0].Line),
        $"{Words.Quote(column.Cells[0].Text)} in column {Words.Quote(column.Heading.Text)} {what} {ReplaySettings.Where}.");

    private Column[] ReadHead(Heading[] headings)
    {
        List<(long, string)>[] cells = [.. headings.Select(_ => new List<(long, string)>())];
        using TableRows rows = table.Rows();
        for (int row = 0; row < RowsLookedAt && rows.MoveNext(); row++)
        {
            foreach (int i in Enumerable.Range(0, headings.Length).Where(i => !rows[headings[i].Index].IsEmpty))
            {
                cells[i].Add((rows.Line, rows[headings[i].Index].ToString()));
            }
        }

        return [.. headings.Select((heading, i) => new Column(heading, [.. cells[i]]))];
    }

    [GeneratedRegex(
        @"^(#\s*)?(elapsed|unix|epoch|utc|local)?[ _-]?(date[ _/-]?time|time[ _-]?stamp|time|date|epoch|elapsed|ts|zeit|datum|temps|millis|seconds|minutes)"
        + @"(?![a-z])[ _-]?(?<unit>[a-z]*)\s*([\[(].*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    private sealed class Column(Heading heading, (long Line, string Text)[] cells)
    {
        private readonly Stamp?[] stamps = [.. cells.Select(cell => Stamp.Parse(cell.Text))];
        private readonly double[] numbers = [.. cells.Select(cell => Quantity(cell.Text)).Where(double.IsFinite)];
        private readonly Match name = TimeName().Match(heading.Text);

        public Heading Heading => heading;

        public (long Line, string Text)[] Cells => cells;

        public bool Varies => cells.Any(cell => cell.Text != cells[0].Text);

        public bool IsUtc => ReplaySettings.NamesUtc(heading.Text) || Mostly(stamp => stamp.Offset is not null);

        public bool IsNumber => 2 * numbers.Length > cells.Length;

        public bool IsNamedExactlyAsTime => name.Success && name.Groups["unit"].Length == 0;

        public bool IsPartOfATime => ((string[])["year", "month", "day", "hour", "minute", "second"]).Any(heading.Is);

        // "t" is as often a temperature, so it needs a unit of time.
        public bool IsNamedAsTime => IsNamedExactlyAsTime || ((name.Success || heading.Is("t")) && StatedUnit is not null);

        public Unit? StatedUnit => new[] { heading.Unit, UnitTable.Find(name.Groups["unit"].ValueSpan), name.Success ? UnitTable.Find(heading.Text) : null }
            .FirstOrDefault(unit => unit?.Dimension == Dimension.Duration);

        // A totaliser is as large and rises too, but has a unit.
        public bool LooksLikeUnixTime =>
            Varies && (heading.UnitText is null || StatedUnit is not null) && numbers.All(number => UnixScale(number) is not null)
                && numbers.SequenceEqual(numbers.Order());

        public bool Mostly(Func<Stamp, bool> fits) => 2 * stamps.Count(stamp => stamp is not null && fits(stamp.Value)) > cells.Length;

        private static double Quantity(string text) =>
            NumberText.TryParse(text, DecimalMark.Point, out double value) || NumberText.TryParse(text, DecimalMark.Comma, out value) ? value : double.NaN;
    }
}
