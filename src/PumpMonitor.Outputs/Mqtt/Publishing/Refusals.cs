using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>The topics that the broker refuses. Each rests for a while, so that it holds up no other, and is an alarm meanwhile.</summary>
internal sealed class Refusals(MonitorFault fault, TimeProvider time)
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, (long At, string Cause)> refused = [];
    private readonly Lock gate = new();

    public bool IsResting(string topic)
    {
        lock (gate)
        {
            return refused.TryGetValue(topic, out var last) && time.GetElapsedTime(last.At) < Rest;
        }
    }

    /// <returns>Whether the broker took the message.</returns>
    public bool Note(string topic, Refusal? refusal)
    {
        lock (gate)
        {
            if (refusal is not null)
            {
                refused[topic] = (time.GetTimestamp(), refusal.Cause);
            }
            else if (!refused.Remove(topic))
            {
                return true;
            }

            string others = refused.Count > 1 ? $" and {refused.Count - 1} more" : "";
            fault.Set("broker", refused.Count == 0 ? null
                : $"The broker refuses {refused.First().Key}{others}: {refused.First().Value.Cause}. Its messages wait until that is mended.");
            return refusal is null;
        }
    }
}
