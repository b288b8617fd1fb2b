using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Values;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>Writes the figures and alarms of finished days as one message.</summary>
internal sealed class DailyReport(ILiveStation live)
{
    private readonly StationWording wording = new(live.Station);
    private readonly DisplayUnits units = live.Station.Units == UnitSystem.Us ? DisplayUnits.Us(live.Station.Fluid.IsGas) : DisplayUnits.Metric;

    /// <param name="days">At least one, the oldest first. There are several after an outage.</param>
    public Notification Compose(IReadOnlyList<DayReport> days)
    {
        IReadOnlyList<AlarmState> alarms = live.Alarms;
        string[] active = [.. alarms.Where(alarm => alarm.IsActive).Select(wording.Title)];
        string now = active.Length == 0 ? "No alarm is active now." : $"Active now: {string.Join("; ", active)}.";
        string[] shelved = [.. alarms.Where(alarm => alarm.IsShelved).Select(wording.Title)];
        if (shelved.Length > 0)
        {
            now += $"\nShelved: {string.Join("; ", shelved)}.";
        }

        string dates = days.Count == 1 ? $"{days[0].Date:ddd d MMM}" : $"{days[0].Date:ddd d MMM} to {days[^1].Date:ddd d MMM}";
        string text = string.Join("\n\n", days.Reverse().SelectMany(day => Paragraphs(day, alarms)).Prepend(now));
        return new Notification(NotificationKind.Report, Urgency.Information, $"Report for {dates} ({wording.StationName})", text);
    }

    private IEnumerable<string> Paragraphs(DayReport day, IReadOnlyList<AlarmState> alarms)
    {
        yield return $"{day.Date:dddd d MMMM yyyy}{wording.ZoneSuffix}. {day.Remark}".TrimEnd();
        foreach (IGrouping<string, DayFigure> part in day.Figures.Where(figure => figure.IsMain).GroupBy(figure => figure.Part))
        {
            IEnumerable<string> lines = part.Select(figure => $"- {figure.Definition.Label}: {figure.Text(units)}");
            yield return string.Join('\n', lines.Prepend(live.Station.TitleOf(part.Key)));
        }

        if (day.Cost is { } cost && live.Station.Pumps.Count > 1)
        {
            yield return $"Cost of all pumps: {cost.Text(units)}";
        }

        yield return day.Alarms.Count == 0 ? "There were no alarms." : string.Join('\n', day.Alarms.Select(alarm => Line(alarm, alarms)).Prepend("Alarms"));
    }

    private string Line(DayAlarm alarm, IReadOnlyList<AlarmState> alarms)
    {
        AlarmState state = alarms.FirstOrDefault(known => known.Id == alarm.Id) ?? new AlarmState(alarm.Id, alarm.Severity);
        string raised = alarm.Raised switch
        {
            0 => "raised earlier",
            1 => "raised once",
            _ => $"raised {alarm.Raised} times",
        };
        return $"- {wording.Title(state)} ({state.SeverityWord}): {raised}, active for {DisplayUnits.Duration(alarm.Active.TotalSeconds)}";
    }
}
