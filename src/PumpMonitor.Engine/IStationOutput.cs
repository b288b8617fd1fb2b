using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine;

/// <summary>Takes a live station's results. It is called on the sampling thread, so it must queue them and return at once.</summary>
public interface IStationOutput
{
    void Take(Frame frame);

    void Take(AlarmEvent alarmEvent);
}
