using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Running;

/// <summary>Keeps a listener's exceptions from the sampling loop. The fault lasts until the listener takes a frame again.</summary>
internal sealed partial class GuardedListener(string name, IStationListener listener, MonitorFault fault, ILogger logger) : IStationListener
{
    private bool hasFailed;

    public void Take(Frame frame)
    {
        try
        {
            listener.Take(frame);
            if (hasFailed)
            {
                hasFailed = false;
                fault.Set(name, null);
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Report(failure);
        }
    }

    public void Take(AlarmEvent alarmEvent)
    {
        try
        {
            listener.Take(alarmEvent);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Report(failure);
        }
    }

    private void Report(Exception failure)
    {
        if (!hasFailed)
        {
            hasFailed = true;
            fault.Set(name, $"The output '{name}' has failed. Monitoring goes on. The log has the details.");
            LogFailed(failure, name);
        }
    }

    [LoggerMessage(LogLevel.Error, "The output '{Name}' has failed.")]
    private partial void LogFailed(Exception failure, string name);
}
