using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Service;

/// <summary>Logs each alarm event, and each alarm that is found active at the start.</summary>
internal sealed partial class AlarmLog(ILogger logger)
{
    private readonly HashSet<string> seen = [];

    public void Write(AlarmEvent alarmEvent)
    {
        AlarmState state = alarmEvent.State;
        bool isActiveAtStart = seen.Add(state.Id) && state.IsActive;
        if (alarmEvent.Change == AlarmChange.Raised || isActiveAtStart)
        {
            string severity = state.Cause is null ? state.SeverityWord : $"{state.SeverityWord}, from {state.Cause}";
            LogRaised(state.Id, severity, state.Message);
        }
        else if (alarmEvent.Change == AlarmChange.Cleared)
        {
            LogCleared(state.Id, state.Message);
        }
        else if (alarmEvent.Change is { } change)
        {
            LogChanged(change, state.Id);
        }
    }

    [LoggerMessage(LogLevel.Information, "ALARM {Id} ({Severity}): {Message}")]
    private partial void LogRaised(string id, string severity, string message);

    [LoggerMessage(LogLevel.Information, "Cleared {Id}: {Message}")]
    private partial void LogCleared(string id, string message);

    [LoggerMessage(LogLevel.Information, "{Change} {Id}.")]
    private partial void LogChanged(AlarmChange change, string id);
}
