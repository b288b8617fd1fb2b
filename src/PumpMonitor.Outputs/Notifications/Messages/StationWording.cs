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

    /// <summary>It has the day too, since a message may arrive late.</summary>
    public string Time(WallTime time)
    {
        DateTimeOffset local = TimeZoneInfo.ConvertTime(time.Utc, station.DayZone);
        return time.IsSynchronised ? $"{local:ddd d MMM, HH:mm}{ZoneSuffix}" : $"{local:ddd d MMM yyyy, HH:mm}{ZoneSuffix} (by a clock that may be wrong)";
    }

    // A key such as "level" or "main" is also a plain word, so it is taken for a name only where it opens the message of its own part.
    private string WithNames(string text, string part) => Word().Replace(text, word =>
    {
        string title = station.TitleOf(word.Value);
        bool isName = word.Value.Any(c => !char.IsLetter(c)) ? word.Value.Any(char.IsLetter) : word.Index == 0 && word.Value == part;
        return isName && !text.AsSpan(word.Index).StartsWith(title, StringComparison.Ordinal) ? title : word.Value;
    });

    // What stands in quotes or beside a slash is a key to type, or a unit.
    [GeneratedRegex(@"(?<![\w'/-])[a-z0-9_-]+(?![\w/-])")]
    private static partial Regex Word();
}
