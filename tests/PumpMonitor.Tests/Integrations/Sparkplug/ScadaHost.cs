using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Tests.Integrations.Peers;

namespace PumpMonitor.Tests.Integrations.Sparkplug;

/// <summary>One metric as a host sees it, with its alias looked up in the birth before it.</summary>
internal sealed record Tag(string Name, JsonNode? Value, int? Quality, long? Time, bool IsHistorical, string? Unit);

internal sealed record Heard(string Type, int? Seq, Tag[] Tags)
{
    public bool IsHistorical => Tags.Any(tag => tag.IsHistorical);

    public Tag this[string name] => Tags.Single(tag => tag.Name == name);
}

/// <summary>A Sparkplug host that decodes with npm's sparkplug-payload.</summary>
internal sealed class ScadaHost : IDisposable
{
    private readonly string library = Peer.Installed("node_modules/sparkplug-payload");
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<MqttApplicationMessage> messages = [];

    public static async Task<ScadaHost> ConnectedAsync(BrokerAddress broker)
    {
        ScadaHost host = new();
        host.client.ApplicationMessageReceivedAsync += received =>
        {
            host.messages.Enqueue(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        await host.client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).Build(), TestContext.Current.CancellationToken);
        await host.client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder()
                .WithTopicFilter("spBv1.0/plant/+/test", MqttQualityOfServiceLevel.AtLeastOnce, noLocal: true, retainAsPublished: true).Build(),
            TestContext.Current.CancellationToken);
        return host;
    }

    public int Count(string type) => messages.Count(message => message.Topic.Split('/')[2] == type);

    public Task SayAsync(bool isOnline, long at) => client.PublishStringAsync(
        "spBv1.0/STATE/scada", new JsonObject { ["online"] = isOnline, ["timestamp"] = at }.ToJsonString(),
        MqttQualityOfServiceLevel.AtLeastOnce, retain: true);

    public async Task AskForRebirthAsync() =>
        await client.PublishBinaryAsync("spBv1.0/plant/NCMD/test", Convert.FromBase64String((string)(await DecodeAsync([]))["rebirth"]!));

    public async Task<Heard[]> UntilAsync(Func<Heard[], bool> condition, string what)
    {
        for (int tries = 0; ; tries++)
        {
            if (await HeardAsync() is var heard && condition(heard))
            {
                return heard;
            }

            Assert.True(tries < 60, $"Gave up waiting for {what}.");
            await Task.Delay(1000, TestContext.Current.CancellationToken);
        }
    }

    public void Dispose() => client.Dispose();

    /// <summary>Everything so far, checked against the rules that hold for every message.</summary>
    private async Task<Heard[]> HeardAsync()
    {
        MqttApplicationMessage[] all = [.. messages];
        Dictionary<long, string> names = [];
        List<Heard> heard = [];
        foreach (var (message, payload) in all.Zip((await DecodeAsync(all))["decoded"]!.AsArray()))
        {
            (string type, JsonNode[] metrics) = (message.Topic.Split('/')[2], [.. payload!["metrics"]!.AsArray().OfType<JsonNode>()]);
            names = type == "NBIRTH"
                ? metrics.Where(metric => metric["alias"] is not null).ToDictionary(metric => (long)metric["alias"]!, metric => (string)metric["name"]!)
                : names;
            Assert.Equal((false, type == "NDEATH" ? 1 : 0), (message.Retain, (int)message.QualityOfServiceLevel));
            Assert.Equal(type switch { "NBIRTH" => 0, "NDATA" => (heard[^1].Seq!.Value + 1) % 256, _ => null }, (int?)payload["seq"]);
            Assert.True(type == "NDEATH" || metrics.Append(payload).All(stamped => stamped["timestamp"] is not null));
            heard.Add(new Heard(type, (int?)payload["seq"], [.. metrics.Select(metric => new Tag(
                type == "NDATA" ? names[(long)metric["alias"]!] : (string)metric["name"]!,
                metric["value"],
                (int?)metric["properties"]?["Quality"]?["value"],
                (long?)metric["timestamp"],
                (bool?)metric["isHistorical"] ?? false,
                (string?)metric["properties"]?["engUnit"]?["value"]))]));
        }

        return [.. heard];
    }

    private Task<JsonNode> DecodeAsync(MqttApplicationMessage[] all) =>
        Peer.RunAsync(
            Peer.Node, "decode-sparkplug.js", new JsonArray([.. all.Select(message => (JsonNode)Convert.ToBase64String(message.Payload.ToArray()))]), library);
}
