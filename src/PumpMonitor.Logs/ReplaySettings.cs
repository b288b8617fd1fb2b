using System.Text.RegularExpressions;
using PumpMonitor.Logs.Times;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Tables;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Logs;

/// <summary>The station file's <c>replay</c> section, which settles what a log leaves ambiguous. Null means: find out from the log.</summary>
public sealed partial record ReplaySettings(
    string? TimeColumn, DateOrder? DateOrder, TimeZoneInfo? TimeZone, Unit? TimeUnit, DecimalMark? DecimalMark, TimeSpan? LongestStep)
{
    internal const string Where = "under 'replay' in the station file";

    public static ReplaySettings Read(Section file, PartNames names)
    {
        Section? section = file.Optional("replay")?.Section();
        return new ReplaySettings(
            section?.Optional("time_column")?.Text(),
            section?.Optional("date_order")?.Choice(("dmy", Times.DateOrder.DayFirst), ("mdy", Times.DateOrder.MonthFirst), ("ymd", Times.DateOrder.YearFirst)),
            ReadZone(section?.Optional("time_zone")),
            section?.Optional("time_unit")?.OneOf(UnitTable.All.Where(unit => unit.Dimension == Dimension.Duration), unit => unit.Symbol),
            section is null ? null : DecimalMarks.ReadSetting(section),
            section?.Optional("longest_step")?.Duration("0 s", "365 d"));
    }

    /// <summary>The zone of the times under a heading. Plain "UTC" there is not local time; "GMT-05:00" may leave summer time out.</summary>
    internal TimeZoneInfo? ZoneUnder(string heading) =>
        FixedOffset().Match(ZoneInHeading().Match(heading).Value.Replace(" ", "").Replace('−', '-')) is { Success: true } match
        && Stamp.OffsetOf(match) is { } offset ? TimeZone ?? TimeZoneInfo.CreateCustomTimeZone(match.Value, offset, "", "")
        : NamesUtc(heading) ? TimeZoneInfo.Utc
        : TimeZone;

    internal static bool NamesUtc(string heading) => heading.Contains("utc", StringComparison.OrdinalIgnoreCase);

    private static TimeZoneInfo? ReadZone(Setting? setting)
    {
        if (setting?.Text() is not { } name)
        {
            return null;
        }

        if (FixedOffset().Match(name) is { Success: true } match && Stamp.OffsetOf(match) is { } offset)
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        if (ZoneName().IsMatch(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone))
        {
            return zone;
        }

        setting.Refuse($"{Words.Quote(name)} is not a time zone that this machine knows. Write one such as Europe/Helsinki, UTC or \"+02:00\".");
        return null;
    }

    [GeneratedRegex(@"^(?:UTC|GMT)?(?<sign>[+-])(?<zoneHours>[0-9]{1,2}):?(?<zoneMinutes>[0-9]{2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex("(UTC|GMT) ?[-+−] ?[0-9:]+", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneInHeading();

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9_+/ -]*$")]
    private static partial Regex ZoneName();
}
