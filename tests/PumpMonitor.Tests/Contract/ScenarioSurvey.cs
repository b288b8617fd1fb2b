using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Contract;

/// <summary>
/// Plays a scenario of faults on an injected clock, and notes every name that reaches the broker, the API, the metrics and the exports.
/// </summary>
internal sealed partial class ScenarioSurvey(Served served, BrokerListener broker)
{
    private const int ScenarioSeconds = 330;
    private const int SecondsBetweenLooks = 10;
    private const string Trend = "/api/v1/trend?series=pump1.head_m";

    private static readonly string[] HistoryKinds = ["frames", "minutes", "hours", "events"];

    private readonly ObservedNames names = new();

    public static async Task<ObservedNames> RunAsync()
    {
        await using BrokerListener broker = await BrokerListener.StartAsync();
        string text = $"{File.ReadAllText(Release.Input("station.yaml"))}mqtt: {{ broker: '{broker.Url}' }}";
        Station station = StationFiles.Format.Parse("station.yaml", text);
        await using Served served = new(station, Release.Input("scenario.yaml"));
        served.Live.Service.Use(BaselineFile.Load(Release.Input("baseline.yaml")));
        served.Live.PublishTo(station.Settings<MqttSettings>());
        return await new ScenarioSurvey(served, broker).PlayAsync();
    }

    private async Task<ObservedNames> PlayAsync()
    {
        await served.StartAsync(seconds: 0);
        await served.Live.UntilAsync(() => broker.HasHeard("/status"), "the connection");
        for (int second = 0; second < ScenarioSeconds; second += SecondsBetweenLooks)
        {
            await RunAndPublishAsync(SecondsBetweenLooks);
            await RequestAsync("/api/v1/state");
            AddMetrics(await served.TextAsync("metrics"));
        }

        await SendCommandsAsync();

        // A clock that jumps ahead ends the hour's summary, and makes the messages say that it is not synchronised.
        served.Live.ClockError = TimeSpan.FromHours(1);
        await RunAndPublishAsync(SecondsBetweenLooks);
        await RequestAsync("/api/v1/alarms", """{ "action": "shelve", "alarm": "pump2/low_flow", "for": "2 h" }""");
        served.Live.ClockError = TimeSpan.FromHours(2);
        await RunAndPublishAsync(2 * SecondsBetweenLooks);
        await AddRoutesAsync();
        await served.Live.StopAsync();
        await Wait.Until(() => broker.Messages.Any(message => message.Text == "offline"), "the farewell");
        AddMessages();
        AddExportsAndReplays();
        return names;
    }

    // An alarm's topic holds only its latest state, so the broker must catch up before the next fault.
    private async Task RunAndPublishAsync(int seconds)
    {
        await served.Live.RunAsync(seconds);
        string latest = $"\"seq\":{(await served.GetAsync("state"))["frame"]?["seq"]},";
        await served.Live.UntilAsync(
            () => broker.Messages.Any(message => message.Topic.EndsWith("/telemetry", StringComparison.Ordinal) && message.Text.Contains(latest)),
            "the latest frame on the topic 'telemetry'");
    }

    private async Task SendCommandsAsync()
    {
        await RequestAsync("/api/v1/alarms", """{ "action": "acknowledge", "alarm": "all" }""");
        await RequestAsync("/api/v1/alarms", """{ "action": "shelve", "alarm": "pump1/low_flow", "for": "2 h" }""");
        await RequestAsync("/api/v1/alarms", """{ "action": "unshelve", "alarm": "pump1/low_flow" }""");
        foreach (string control in (string[])["level_m", "temperature_c", "valve_pct", "speed_pct", "strainer_blocked_pct"])
        {
            await RequestAsync("/api/v1/simulation", $$"""{ "{{control}}": 1 }""");
        }

        await RequestAsync("/api/v1/simulation", """{ "pump": "pump1", "valve_pct": 50 }""");
        await RequestAsync("/api/v1/simulation", """{ "manual": false }""");
    }

    private async Task AddRoutesAsync()
    {
        const string Start = "from=2026-01-01";
        string[] paths =
        [
            "/", "/healthz", "/metrics", "/api/v1/station", "/api/v1/state", "/api/v1/trend",
            $"{Trend}&{Start}&to=2026-01-01T00:10Z&points=100", $"{Trend}&{Start}&to=2026-01-03", $"{Trend}&{Start}&to=2026-02-01",
        ];
        foreach (string path in paths)
        {
            await RequestAsync(path);
        }

        foreach (string kind in HistoryKinds)
        {
            names.AddCsv("exports", $"GET /api/v1/export {kind}", await RequestAsync($"/api/v1/export?what={kind}&{Start}&to=2026-01-02"));
        }

        using StreamReader stream = new(await served.Client.GetStreamAsync("api/v1/stream"));
        string? line = await stream.ReadLineAsync();
        while (line is not null && !line.StartsWith("data:", StringComparison.Ordinal))
        {
            if (line.StartsWith("event:", StringComparison.Ordinal))
            {
                names.Add("routes", $"GET /api/v1/stream {line}");
            }

            line = await stream.ReadLineAsync();
        }

        foreach ((string key, _) in JsonNode.Parse(line!["data:".Length..])!.AsObject())
        {
            names.Add("api-json", $"GET /api/v1/stream: {key}");
        }
    }

    /// <param name="body">Null for a GET.</param>
    private async Task<string> RequestAsync(string path, string? body = null)
    {
        (int status, string reply) = await served.SendAsync(path, body);
        string method = body is null ? "GET" : "POST";
        names.Add("routes", $"{method} {path} {body}".TrimEnd() + $" answers {status}");
        if (reply.StartsWith('{'))
        {
            JsonNode json = JsonNode.Parse(reply)!;
            names.AddJson("api-json", $"{method} {path.Split('?')[0]}", json);
            AddFrameKeys(json["parts"]?.AsArray() ?? [], json["keys"]);
        }

        return reply;
    }

    private void AddFrameKeys(JsonArray parts, JsonNode? descriptions)
    {
        foreach (JsonNode? part in parts)
        {
            foreach (string key in part!["keys"]!.AsArray().GetValues<string>())
            {
                names.Add("frame-keys", $"{part["kind"]} {key} [{descriptions?[key]?["unit"]}]");
            }
        }
    }

    private void AddMetrics(string text)
    {
        string type = "";
        foreach (string line in text.Split('\n'))
        {
            if (line.StartsWith("# TYPE ", StringComparison.Ordinal))
            {
                type = line.Split(' ')[^1];
            }
            else if (line.Length > 0 && line[0] != '#')
            {
                // The values of the labels 'kind' and 'queue' are fixed words.
                IEnumerable<string> labels = Label().Matches(line)
                    .Select(label => label.Groups[1].Value is "kind" or "queue" ? label.Value : label.Groups[1].Value);
                names.Add("metrics", $"{line.Split('{')[0]}{{{string.Join(',', labels.Order(StringComparer.Ordinal))}}} {type}");
            }
        }
    }

    private void AddMessages()
    {
        foreach (BrokerListener.Message message in broker.Messages.Where(message => message.Text.StartsWith('{')))
        {
            JsonObject json = message.Json.AsObject();
            string[] levels = message.Topic.Split('/');
            string source = message.Topic;
            if (levels is [_, _, "alarms", var part, var kind])
            {
                source = $"{levels[0]}/{levels[1]}/alarms/<alarm>";
                AddAlarm($"{part}/{kind}", json);
            }
            else if (levels is [_, _, "events"])
            {
                AddAlarm($"{json["alarm"]}", json);
            }

            names.AddJson("mqtt-json", source, json);
        }
    }

    // The keys of an alarm's values go into its own list, and are then taken out of the message.
    private void AddAlarm(string id, JsonObject state)
    {
        names.Add("alarms", $"{id} severity={state["severity"]}");
        JsonObject values = state["values"]?.AsObject() ?? [];
        foreach ((string key, _) in values)
        {
            names.Add("alarms", $"{id} values.{key}");
        }

        values.Clear();
    }

    private void AddExportsAndReplays()
    {
        using Folder folder = new();
        string station = Release.Input("station.yaml");
        string[] export = ["export", station, "--simulate", "--data-dir", served.Files["data"]];
        foreach (string kind in HistoryKinds)
        {
            AddBothFormats($"export {kind}", [.. export, "--what", kind]);
        }

        string log = folder.Write("log.csv", Cli.Run([.. export, "--to", "2026-01-01T00:02Z"]).Succeeded().Output);
        AddBothFormats("replay", ["replay", station, log, "--baseline", Release.Input("baseline.yaml")]);
    }

    private void AddBothFormats(string source, string[] command)
    {
        names.AddCsv("exports", $"{source} csv", Cli.Run([.. command, "--format", "csv"]).Succeeded().Output);
        foreach (JsonNode line in Cli.Run([.. command, "--format", "jsonl"]).Succeeded().JsonLines)
        {
            names.AddJson("exports", $"{source} jsonl", line);
        }
    }

    [GeneratedRegex("(\\w+)=\"[^\"]*\"")]
    private static partial Regex Label();
}
