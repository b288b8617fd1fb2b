using System.Globalization;
using Microsoft.AspNetCore.Http;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Reports.Charts;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Web.History;

/// <summary>The checked parameters of a request for history.</summary>
internal sealed class HistoryQuery
{
    private const int MaxSeries = 24, MaxDays = 400;

    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    private readonly IQueryCollection query;

    /// <param name="others">The parameters that it may have besides its range.</param>
    public HistoryQuery(IQueryCollection query, DateTimeOffset now, params string[] others)
    {
        this.query = query;
        string[] known = ["from", "to", .. others];
        if (query.Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            throw Wrong($"There is no parameter {Words.Quote(unknown)}. {Words.Suggest(unknown, known)}");
        }

        // The end is not included, and the latest frame may be of this very millisecond.
        now = DateTimeOffset.FromUnixTimeMilliseconds(now.ToUnixTimeMilliseconds() + 1);
        To = TimeOf("to", now) ?? now;
        From = TimeOf("from", now) ?? To.AddMinutes(-15);
        if ((To - From).TotalDays is <= 0 or > MaxDays)
        {
            throw Wrong($"'from' must be earlier than 'to', by at most {MaxDays} days.");
        }
    }

    public DateTimeOffset From { get; }

    public DateTimeOffset To { get; }

    public int Points => Text("points") is not { } text ? 600
        : int.TryParse(text, CultureInfo.InvariantCulture, out int points) && points is >= 10 and <= 2000 ? points
        : throw Wrong("'points' must be a whole number from 10 to 2000.");

    public static RefusedException Wrong(string message) => new(StatusCodes.Status400BadRequest, message);

    public string? Text(string name) => query.TryGetValue(name, out var value) ? value.ToString() : null;

    public Field[] SeriesIn(FrameLayout layout) => Text("series")?.Split(',').Distinct().ToArray() is { Length: <= MaxSeries } names
        ? [.. names.Select(
            name => layout.Fields.FirstOrDefault(field => ChartJson.NameOf(field) == name) ?? throw Wrong($"There is no series {Words.Quote(name)}."))]
        : throw Wrong($"'series' must list 1 to {MaxSeries} values, as in p1.flow_m3_h,p1.head_m.");

    private DateTimeOffset? TimeOf(string name, DateTimeOffset now) => Text(name) is not { } text ? null
        : DateTimeOffset.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            && time.Year is > 1 and < 9999 ? time
        : Quantity.Parse(text, Dimension.Duration) is { HasValue: true, Value.Si: >= 0 and < 3e9 and var seconds } ? now.AddSeconds(-seconds)
        : throw Wrong($"'{name}': {Words.Quote(text)} is not a time. Write one such as 2026-03-01T08:00Z, or how long ago, such as 5min or 2h.");
}
