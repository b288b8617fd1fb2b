using System.Text.RegularExpressions;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>Puts names, messages and times as a station's people know them.</summary>
internal sealed partial class StationWording(Station station)
{
    public string StationName => station.Name;

    /// <summary>Follows a time or a date. Local time needs no name, but a station with no zone of its own must say that it uses UTC.</summary>
    public string ZoneSuffix => station.TimeZone is null ? " UTC" : "";

    public string Title(AlarmState state) => WithNames(state.Title, state.Part);

    public string Title(AlarmRecord record) => WithNames(record.Title, record.State.Part);

    public AlarmMessage Message(AlarmRecord record)
    {
        AlarmMessage message = station.Units == UnitSystem.Us ? record.State.UsMessage : record.State.MetricMessage;
        return new AlarmMessage(WithNames(message.Observation, record.State.Part), WithNames(message.Action, record.State.Part));
    }

    /// <summary>It has the day too, since a message may arrive late, and the year if the clock may be wrong.</summary>
    public string Time(WallTime time)
    {
        DateTimeOffset local = TimeZoneInfo.ConvertTime(time.Utc, station.DayZone);
        return time.IsSynchronised ? $"{local:ddd d MMM, HH:mm}{ZoneSuffix}" : $"{local:ddd d MMM yyyy, HH:mm}{ZoneSuffix}";
    }

    /// <summary>What a message that names these times must add; empty if they can be trusted.</summary>
    public static string ClockDoubt(params IEnumerable<WallTime> times) =>
        times.All(time => time.IsSynchronised) ? "" : "The station's clock was not synchronised, so the time may be wrong.";

    private string WithNames(string text, string part) => Word().Replace(text, word =>
    {
        string title = station.TitleOf(word.Value);
        bool isNamedAlready = text.AsSpan(word.Index).StartsWith(title, StringComparison.Ordinal);
        return !isNamedAlready && IsKey(word.Value, text[..word.Index], part) ? title : word.Value;
    });

    // A key such as "p1" can be nothing else. One such as "level" or "tank" is also a plain word, so its place must show that it is a key.
    private bool IsKey(string word, string before, string part)
    {
        if (!word.All(char.IsLetter))
        {
            return word.Any(char.IsLetter);
        }

        bool isPlant = station.Pumps.Any(pump => pump.Name == word) || station.Tanks.Any(tank => tank.Name == word)
            || station.Wells.Any(well => well.Name == word) || station.Sets.Any(set => set.Name == word);
        return before.Length == 0 ? word == part : isPlant && before.EndsWith(" of ", StringComparison.Ordinal);
    }

    // What stands in quotes or beside a slash is a key to type, or a unit.
    [GeneratedRegex(@"(?<![\w'/-])[a-z0-9_-]+(?![\w/-])")]
    private static partial Regex Word();
}
