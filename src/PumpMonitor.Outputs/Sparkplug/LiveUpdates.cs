using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>What the edge node has taken and not yet sent: the latest frame, and every change of an alarm.</summary>
internal sealed class LiveUpdates
{
    private const int MaxEvents = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, AlarmState> alarms = [];
    private readonly List<AlarmEvent> alarmEvents = [];
    private Frame? latest;
    private long lastEvent;

    public void Take(Frame frame)
    {
        lock (gate)
        {
            latest = frame;
        }
    }

    public void Take(AlarmEvent alarmEvent)
    {
        lock (gate)
        {
            alarms[alarmEvent.State.Id] = alarmEvent.State;
            lastEvent = Math.Max(lastEvent, alarmEvent.Seq);
            if (alarmEvents.Count < MaxEvents)
            {
                alarmEvents.Add(alarmEvent);
            }
        }
    }

    /// <summary>The present state, for a birth. The events that led to it are history from here on.</summary>
    public (Frame? Frame, Dictionary<string, AlarmState> Alarms, long LastEvent) TakeAll()
    {
        lock (gate)
        {
            alarmEvents.Clear();
            return (latest, new(alarms), lastEvent);
        }
    }

    /// <returns>Null when events may have been dropped, so that only a new birth can set the host right.</returns>
    public (Frame? Frame, AlarmEvent[] AlarmEvents)? TakeChanges()
    {
        lock (gate)
        {
            if (alarmEvents.Count == MaxEvents)
            {
                return null;
            }

            AlarmEvent[] taken = [.. alarmEvents];
            alarmEvents.Clear();
            return (latest, taken);
        }
    }
}
