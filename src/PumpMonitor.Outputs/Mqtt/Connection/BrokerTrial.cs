using PumpMonitor.Outputs.Mqtt.Publishing;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>Tries a station's broker once, under a client id of its own so that a running service keeps its connection.</summary>
public static class BrokerTrial
{
    /// <returns>Null when it takes the login and a message; else the cause.</returns>
    public static async Task<string?> RunAsync(string stationId, MqttSettings settings, TimeProvider time, CancellationToken stopping)
    {
        using BrokerLink link = new(settings, new Credentials(settings), time);
        try
        {
            await link.ConnectAsync($"{settings.ClientIdOf(stationId)}-doctor", will: null, stopping);
            Refusal? refusal = await link.PublishAsync(new Topics(settings.Prefix, stationId).Doctor, "{}"u8.ToArray(), retain: false, confirm: true, stopping);
            await link.DisconnectAsync(stopping);
            return refusal?.Cause;
        }
        catch (LinkException failure)
        {
            return failure.Message;
        }
    }
}
