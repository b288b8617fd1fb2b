using System.Buffers;
using System.Text.Json;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>What hosts have said on one connection: the primary host's state, and requests for a rebirth. Nothing is queued.</summary>
/// <param name="hostTopic">Null when there is no primary host.</param>
internal sealed class HostInbox(string? hostTopic, TimeProvider time)
{
    private const int MaxBytes = 4096;
    private const int MaxCommandsEachSecond = 10;

    private readonly RateLimit rate = new(MaxCommandsEachSecond, time);
    private double stateTime = double.NegativeInfinity;
    private volatile bool hasComeOnline = hostTopic is null;
    private volatile bool hasLeft;
    private volatile bool wantsRebirth;

    public bool IsOnline => hasComeOnline && !hasLeft;

    /// <summary>It stays so if the host returns, since the host then expects a new session.</summary>
    public bool HasLeft => hasLeft;

    public bool WantsRebirth { get => wantsRebirth; set => wantsRebirth = value; }

    public void Take(string topic, ReadOnlySequence<byte> payload, bool isRetained)
    {
        if (payload.Length > MaxBytes)
        {
            return;
        }

        if (topic == hostTopic)
        {
            TakeState(payload);
        }
        else if (!isRetained && rate.Allows() && Payload.AsksForRebirth(payload.ToArray()))
        {
            wantsRebirth = true;
        }
    }

    private void TakeState(ReadOnlySequence<byte> payload)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(payload);
            bool isOnline = json.RootElement.GetProperty("online").GetBoolean();
            double at = json.RootElement.GetProperty("timestamp").GetDouble();

            // An older state is the will of a session that the host has since replaced.
            if (at >= stateTime)
            {
                stateTime = at;
                if (isOnline)
                {
                    hasComeOnline = true;
                }
                else if (hasComeOnline)
                {
                    hasLeft = true;
                }
            }
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            // It is not a Sparkplug 3.0 state, and so says nothing of the host.
        }
    }
}
