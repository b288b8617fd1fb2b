using System.CommandLine;
using System.Globalization;
using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor;

/// <summary><c>--from</c> and <c>--to</c>.</summary>
internal sealed class TimeRangeOptions
{
    private static readonly string[] Formats =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    private readonly Option<string?> from = new("--from")
    {
        Description = "A time such as 2026-03-01T08:00 (UTC unless it has an offset), or how long ago, such as 2h [default: the start].",
        HelpName = "TIME",
    };

    private readonly Option<string?> to = new("--to") { Description = "Likewise; it is not included [default: the end].", HelpName = "TIME" };

    public TimeRangeOptions(Command command)
    {
        command.Add(from);
        command.Add(to);
    }

    public bool IsGiven(ParseResult parsed) => (parsed.GetValue(from) ?? parsed.GetValue(to)) is not null;

    public (DateTimeOffset From, DateTimeOffset To) Resolve(ParseResult parsed) =>
        (Read(from, parsed) ?? DateTimeOffset.MinValue, Read(to, parsed) ?? DateTimeOffset.MaxValue) is var (first, last) && first < last
            ? (first, last)
            : throw new UsageException("--from must be earlier than --to.");

    /// <summary>Which days are asked for. A plain date is the station's own. Any other time takes in the whole day that it falls in.</summary>
    public Func<LocalDay, bool> ResolveDays(ParseResult parsed)
    {
        (DateTimeOffset first, DateTimeOffset last) = Resolve(parsed);
        DateOnly? fromDate = LocalDay.ParseDate(parsed.GetValue(from));
        DateOnly? toDate = LocalDay.ParseDate(parsed.GetValue(to));
        return day => (fromDate is null ? day.To > first : day.Date >= fromDate) && (toDate is null ? day.From < last : day.Date < toDate);
    }

    private static DateTimeOffset? Read(Option<string?> option, ParseResult parsed) =>
        parsed.GetValue(option) is not { } text ? null
        : DateTimeOffset.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time) ? time
        : Quantity.Parse(text, Dimension.Duration) is { HasValue: true, Value.Si: >= 0 and < 3e9 and var seconds }
            ? TimeProvider.System.GetUtcNow().AddSeconds(-seconds)
        : throw new UsageException(
            $"{option.Name}: {Words.Quote(text)} is not a time. Write one such as 2026-03-01, 2026-03-01T08:00+02:00, or how long ago, such as 5min or 2h.");
}
