using System.Globalization;

namespace PumpMonitor.Stations.Site;

/// <summary>One date in a time zone. It lasts 23 or 25 hours when the clocks change, and may begin at 01:00.</summary>
/// <param name="From">Its first instant.</param>
/// <param name="To">The first instant of the next day.</param>
public readonly record struct LocalDay(DateOnly Date, DateTimeOffset From, DateTimeOffset To)
{
    private const string DateFormat = "yyyy-MM-dd";

    // No zone is further from UTC than this.
    private static readonly TimeSpan MaxOffset = TimeSpan.FromHours(15);

    // These leave room for any offset within what a DateTimeOffset holds.
    private static readonly DateOnly FirstDate = DateOnly.MinValue.AddDays(2);
    private static readonly DateOnly LastDate = DateOnly.MaxValue.AddDays(-2);

    public TimeSpan Length => To - From;

    public static LocalDay Of(DateOnly date, TimeZoneInfo zone)
    {
        if (date <= FirstDate)
        {
            return new LocalDay(FirstDate, DateTimeOffset.MinValue, StartOf(FirstDate.AddDays(1), zone));
        }

        return date >= LastDate
            ? new LocalDay(LastDate, StartOf(LastDate, zone), DateTimeOffset.MaxValue)
            : new LocalDay(date, StartOf(date, zone), StartOf(date.AddDays(1), zone));
    }

    public static LocalDay At(DateTimeOffset time, TimeZoneInfo zone)
    {
        // A zone whose clocks go back over midnight shows a date twice. The days' own bounds settle that.
        LocalDay day = Of(DateAt(time, zone), zone);
        if (time < day.From)
        {
            return Of(day.Date.AddDays(-1), zone);
        }

        return time >= day.To ? Of(day.Date.AddDays(1), zone) : day;
    }

    public static string Format(DateOnly date) => date.ToString(DateFormat, CultureInfo.InvariantCulture);

    /// <returns>Null unless the text is a date such as 2026-03-01.</returns>
    public static DateOnly? ParseDate(string? text) =>
        DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : null;

    public bool Contains(DateTimeOffset time) => time >= From && time < To;

    private static DateOnly DateAt(DateTimeOffset time, TimeZoneInfo zone) =>
        DateOnly.FromDateTime(new DateTime(Math.Clamp(time.UtcTicks + zone.GetUtcOffset(time).Ticks, 0, DateTime.MaxValue.Ticks)));

    // Midnight may not exist, or may come twice, so it is not converted. The first second that has the date is found by bisection.
    private static DateTimeOffset StartOf(DateOnly date, TimeZoneInfo zone)
    {
        DateTimeOffset utcMidnight = new(date, TimeOnly.MinValue, TimeSpan.Zero);
        long before = (utcMidnight - MaxOffset).ToUnixTimeSeconds();
        long within = (utcMidnight + MaxOffset).ToUnixTimeSeconds();
        while (within - before > 1)
        {
            long middle = before + ((within - before) / 2);
            if (DateAt(DateTimeOffset.FromUnixTimeSeconds(middle), zone) < date)
            {
                before = middle;
            }
            else
            {
                within = middle;
            }
        }

        return DateTimeOffset.FromUnixTimeSeconds(within);
    }
}
