using System.Text.RegularExpressions;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Site;

/// <summary>Reads time zones as users write them: by their IANA name, or as a fixed offset.</summary>
public static partial class TimeZones
{
    private static readonly TimeSpan MaxOffset = TimeSpan.FromHours(14);

    /// <summary>Declares a <c>time_zone</c> key.</summary>
    public static SettingDefinition<TimeZoneInfo?> Setting(string help) => Define
        .Custom("time_zone", new TextShape("a zone such as `Europe/Helsinki`, or an offset such as `\"+02:00\"`"), help, Parse)
        .WithExample("Europe/Helsinki");

    /// <summary>The zone of an offset such as "+02:00" or "UTC-5"; null for any other text.</summary>
    public static TimeZoneInfo? OfOffset(string text)
    {
        if (FixedOffset().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int minutes = match.Groups["minutes"].Success ? int.Parse(match.Groups["minutes"].ValueSpan) : 0;
        TimeSpan offset = new(int.Parse(match.Groups["hours"].ValueSpan), minutes, 0);
        bool isWest = match.Groups["sign"].ValueSpan is "-";
        return offset <= MaxOffset ? TimeZoneInfo.CreateCustomTimeZone(text, isWest ? -offset : offset, text, text) : null;
    }

    private static TimeZoneInfo? Parse(Setting setting)
    {
        if (setting.Text() is not { } name)
        {
            return null;
        }

        if (OfOffset(name) is { } fixedZone)
        {
            return fixedZone;
        }

        if (ZoneName().IsMatch(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone))
        {
            return zone;
        }

        bool hasZoneData = TimeZoneInfo.TryFindSystemTimeZoneById("Europe/Helsinki", out _);
        string remedy = hasZoneData
            ? "Write one such as Europe/Helsinki, UTC or \"+02:00\"."
            : "Install the package tzdata, or write an offset such as \"+02:00\".";
        setting.Refuse($"{Words.Quote(name)} is not a time zone that this machine knows. {remedy}");
        return null;
    }

    [GeneratedRegex(@"^(?:UTC|GMT)?(?<sign>[+-])(?<hours>[0-9]{1,2}):?(?<minutes>[0-9]{2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9_+/ -]*$")]
    private static partial Regex ZoneName();
}
