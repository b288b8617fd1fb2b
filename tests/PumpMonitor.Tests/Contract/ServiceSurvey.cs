using System.Text.Json.Nodes;

namespace PumpMonitor.Tests.Contract;

/// <summary>Starts <c>pumpmonitor run</c> on a real and on a simulated station, and notes its topics and what it announces to other systems.</summary>
internal static class ServiceSurvey
{
    private static readonly string[] EntitySettings =
        ["unique_id", "default_entity_id", "platform", "state_topic", "unit_of_measurement", "device_class", "state_class"];

    public static async Task<ObservedNames> RunAsync()
    {
        string[] station = File.ReadAllLines(Release.Input("station.yaml"));

        // A test must not open a GPIO line, so the real station goes without its pulse meter. Its other sensors are topics.
        string[] withoutPulses = [.. station.Where(line => !line.Contains("counter") && !line.Contains("sensor19"))];
        ObservedNames names = new();
        await AddRunAsync(names, withoutPulses, []);
        await AddRunAsync(names, station, ["--simulate"]);
        return names;
    }

    private static async Task AddRunAsync(ObservedNames names, string[] station, string[] flags)
    {
        using Folder folder = new();
        await using BrokerListener broker = await BrokerListener.StartAsync();
        string mqtt = $"mqtt: {{ broker: '{broker.Url}', commands: true, home_assistant: true, sparkplug: true }}";
        string path = folder.Write("station.yaml", string.Join('\n', [.. station, mqtt]));
        using CancellationTokenSource stop = new();
        Task<Cli> service = Task.Run(() => Cli.RunAsync(["run", path, "--http", "off", .. flags], stop.Token));
        Task UntilHeard(string topic) => Wait.Until(() => broker.HasHeard(topic) || service.IsCompleted, $"a topic with '{topic}'");
        try
        {
            foreach (string topic in (string[])["/config", "/NBIRTH/", "/state/", "/telemetry"])
            {
                await UntilHeard(topic);
            }

            await broker.PublishAsync("pumpmonitor/works/commands", """{ "action": "shelve", "alarm": "pump1/low_flow", "for": "2 h" }""");
            await UntilHeard("/command_results");
            await UntilHeard("/NDATA/");
            if (flags is ["--simulate"])
            {
                await Cli.RunAsync(["doctor", path, .. flags], stop.Token);
                await UntilHeard("/doctor");
            }
        }
        finally
        {
            await stop.CancelAsync();
            (await service).Succeeded();
        }

        await Wait.Until(() => broker.HasHeard("/NDEATH/") && broker.Messages.Any(message => message.Text == "offline"), "the farewells");
        foreach (BrokerListener.Message message in broker.Messages.Where(message => message.Payload.Length > 0))
        {
            AddMessage(names, message);
        }
    }

    private static void AddMessage(ObservedNames names, BrokerListener.Message message)
    {
        switch (message.Topic.Split('/'))
        {
            case [_, _, "alarms" or "state" or "events", ..]:
                // How many of these a short run gives is a matter of chance. The scenario's survey has them all.
                return;
            case [_, _, "status"]:
                names.Add("service-topics", $"{message.Topic}: {message.Text}");
                break;
            case [_, _, "command_results"]:
                names.AddJson("service-topics", message.Topic, message.Json);
                break;
            case [_, _, "NBIRTH", _]:
                foreach (string metric in SparkplugBirth.Metrics(message.Payload))
                {
                    names.Add("sparkplug", metric);
                }

                break;
            case [.., "config"]:
                AddDevice(names, message.Json);
                break;
        }

        names.Add("service-topics", message.Topic);
    }

    private static void AddDevice(ObservedNames names, JsonNode discovery)
    {
        names.Add("home-assistant", $"device {discovery["device"]?["identifiers"]?[0]} availability_topic={discovery["availability_topic"]}");
        foreach ((string key, JsonNode? entity) in discovery["components"]!.AsObject())
        {
            IEnumerable<string> settings = EntitySettings.Where(setting => entity![setting] is not null).Select(setting => $"{setting}={entity![setting]}");
            names.Add("home-assistant", $"{key} {string.Join(' ', settings)}");
        }
    }
}
