using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine;

/// <summary>
/// Takes a live station's results on the sampling thread, so it must only keep them in memory and return at once.
/// Anything that can wait for a device, a disk or a network is an <see cref="IStationOutput"/> instead.
/// </summary>
public interface IStationListener
{
    void Take(Frame frame);

    void Take(AlarmEvent alarmEvent);
}
