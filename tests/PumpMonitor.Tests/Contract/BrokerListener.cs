using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;
using PumpMonitor.Outputs.Mqtt.Embedded;

namespace PumpMonitor.Tests.Contract;

/// <summary>A broker on loopback, and a client that keeps every message on it as bytes.</summary>
internal sealed class BrokerListener(EmbeddedBroker broker) : IAsyncDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<Message> messages = [];

    public string Url => $"mqtt://127.0.0.1:{broker.Address.Port}";

    public IEnumerable<Message> Messages => messages;

    public static async Task<BrokerListener> StartAsync()
    {
        BrokerListener listener = new(await EmbeddedBroker.StartAsync(Wait.FreePort()));
        await listener.SubscribeAsync();
        return listener;
    }

    public bool HasHeard(string partOfTopic) => messages.Any(message => message.Topic.Contains(partOfTopic));

    public Task PublishAsync(string topic, string payload) => client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce);

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        await broker.DisposeAsync();
    }

    private async Task SubscribeAsync()
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            messages.Enqueue(new Message(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Address.Port).Build());
        await client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce);
    }

    internal sealed record Message(string Topic, byte[] Payload)
    {
        public string Text => Encoding.UTF8.GetString(Payload);

        public JsonNode Json => JsonNode.Parse(Payload)!;
    }
}
