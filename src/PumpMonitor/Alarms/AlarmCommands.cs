using System.CommandLine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Service;
using PumpMonitor.Terminal;

namespace PumpMonitor.Alarms;

/// <summary><c>pumpmonitor alarms</c>, <c>acknowledge</c>, <c>shelve</c> and <c>unshelve</c>, which talk to the running service.</summary>
internal static class AlarmCommands
{
    public static IEnumerable<Command> Create(Streams streams) =>
    [
        List(streams),
        Act("acknowledge", "Mark an alarm as seen. That also releases a latched one.", "An alarm's id, such as p1/cavitation, or 'all'.", streams),
        Act("shelve", "Silence an alarm for a limited time.", "An alarm's id, such as p1/low_flow.", streams),
        Act("unshelve", "End an alarm's shelving early.", "An alarm's id, or 'all'.", streams),
    ];

    private static Command List(Streams streams)
    {
        Command command = new("alarms", "List the running service's alarms that are active, unacknowledged or shelved.");
        StationOptions options = new(command, readsSensors: false);
        command.SetAction(async (parsed, stopping) =>
        {
            Target target = options.Resolve(parsed);
            Write(await new RunningService(target, stopping).AlarmsAsync() ?? throw NotRunning(target), new Page(streams));
        });
        return command;
    }

    private static Command Act(string action, string description, string ofAlarm, Streams streams)
    {
        Argument<string> alarm = new("ALARM") { Description = ofAlarm };
        Option<string>? duration = action == "shelve"
            ? new("--for") { Description = "How long, such as 2h; at most 7d.", HelpName = "TIME", Required = true }
            : null;
        Command command = new(action, description) { alarm };
        if (duration is not null)
        {
            command.Add(duration);
        }

        StationOptions options = new(command, readsSensors: false);
        command.SetAction(async (parsed, stopping) =>
        {
            Target target = options.Resolve(parsed);
            (string, string?)[] request = [("action", action), ("alarm", parsed.GetValue(alarm)), ("for", duration is null ? null : parsed.GetValue(duration))];
            streams.Text.WriteLine(await new RunningService(target, stopping).TellAsync(request) ?? throw NotRunning(target));
        });
        return command;
    }

    private static IOException NotRunning(Target target) =>
        new($"No service runs on {target.Folder.Path}. "
            + "Start it with 'pumpmonitor run', or add the --data-dir that it has, and a bare --simulate if it simulates.");

    private static void Write(AlarmState[] alarms, Page page)
    {
        AlarmState[] shown = [.. alarms.Where(alarm => alarm.IsActive || !alarm.IsAcknowledged || alarm.ShelvedUntil is not null)
            .LeadersFirst()];
        foreach (AlarmState alarm in shown)
        {
            int indent = alarm.Cause is null ? 0 : 2;
            string state = alarm.ShelvedUntil is { } until ? $"shelved until {until:yyyy-MM-dd HH:mm:ss} UTC, cause {(alarm.IsPresent ? "present" : "absent")}"
                : $"{(alarm.IsLatched ? "latched" : alarm.IsActive ? "active" : "cleared")} since {alarm.Since:yyyy-MM-dd HH:mm:ss} UTC, "
                    + $"{(alarm.IsAcknowledged ? "" : "not ")}acknowledged";
            page.Line($"{alarm.SeverityWord.ToUpperInvariant()} {alarm.Id}: {state}{(alarm.Cause is null ? "" : $", caused by {alarm.Cause}")}",
                !alarm.IsActive ? Spectre.Console.Style.Plain : alarm.Severity == Severity.Critical ? Page.Critical : Page.Warning, indent: indent);
            page.Line(alarm.Message, indent: indent + 2);
        }

        page.Line(
            $"{(shown.Length == 0 ? "No alarms. " : "")}{Figures.Count(alarms.Length - shown.Length, shown.Length == 0 ? "alarm" : "other alarm")} "
            + "watched and quiet.", indent: 0);
    }
}
