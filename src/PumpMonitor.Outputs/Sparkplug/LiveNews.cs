using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>What the sampling thread leaves for the edge node: the latest frame, and every alarm notice since the last look.</summary>
internal sealed class LiveNews
{
    private const int MaxNotices = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, AlarmState> alarms = [];
    private readonly List<AlarmEvent> alarmEvents = [];
    private Frame? latest;
    private long lastEvent;
    private volatile string? run;

    /// <summary>Null until the station has said anything.</summary>
    public string? Run => run;

    public void Take(Frame frame)
    {
        lock (gate)
        {
            (latest, run) = (frame, frame.Run?.Id);
        }
    }

    public void Take(AlarmEvent alarmEvent)
    {
        lock (gate)
        {
            (alarms[alarmEvent.State.Id], lastEvent, run) = (alarmEvent.State, Math.Max(lastEvent, alarmEvent.Seq), alarmEvent.Run?.Id);
            if (alarmEvents.Count < MaxNotices)
            {
                alarmEvents.Add(alarmEvent);
            }
        }
    }

    /// <summary>The present state, for a birth. The notices that led to it are history from here on.</summary>
    public (Frame? Frame, Dictionary<string, AlarmState> Alarms, long LastEvent) TakeAll()
    {
        lock (gate)
        {
            alarmEvents.Clear();
            return (latest, new(alarms), lastEvent);
        }
    }

    /// <returns>Null when notices may have been dropped, so that only a new birth can set the host right.</returns>
    public (Frame? Frame, AlarmEvent[] AlarmEvents)? TakeChanges()
    {
        lock (gate)
        {
            if (alarmEvents.Count == MaxNotices)
            {
                return null;
            }

            AlarmEvent[] taken = [.. alarmEvents];
            alarmEvents.Clear();
            return (latest, taken);
        }
    }
}
