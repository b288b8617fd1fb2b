using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Support;

/// <summary>A dashboard: it hears everything on a broker, in a session that outlives its connection.</summary>
internal sealed class Subscriber : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, string Payload, bool IsRetained)> heard = [];
    private readonly MqttClientOptions options;

    private Subscriber(BrokerAddress broker)
    {
        options = new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).WithCleanStart(false)
            .WithSessionExpiryInterval(3600).WithClientId($"{Guid.NewGuid():N}").Build();
        client.ApplicationMessageReceivedAsync += received =>
        {
            MqttApplicationMessage message = received.ApplicationMessage;
            heard.Enqueue((message.Topic, message.ConvertPayloadToString() ?? "", message.Retain));
            return Task.CompletedTask;
        };
    }

    public IEnumerable<(string Topic, string Payload, bool IsRetained)> Heard => heard;

    public static async Task<Subscriber> ConnectedAsync(BrokerAddress broker)
    {
        Subscriber subscriber = new(broker);
        await subscriber.ReconnectAsync();
        await subscriber.client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce, TestContext.Current.CancellationToken);
        return subscriber;
    }

    public async Task ReconnectAsync()
    {
        await Wait.Until(() => !client.IsConnected, "the old connection to end");
        await client.ConnectAsync(options, TestContext.Current.CancellationToken);
    }

    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, TestContext.Current.CancellationToken);

    public string[] On(string topicEnd) =>
        [.. heard.Where(message => message.Topic.EndsWith($"/{topicEnd}", StringComparison.Ordinal)).Select(message => message.Payload)];

    public JsonNode[] JsonOn(string topicEnd) => [.. On(topicEnd).Select(payload => JsonNode.Parse(payload)!)];

    public void Dispose() => client.Dispose();
}
