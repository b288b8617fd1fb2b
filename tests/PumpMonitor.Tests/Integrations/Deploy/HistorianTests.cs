using System.Text.Json.Nodes;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Tests.Integrations.Peers;

namespace PumpMonitor.Tests.Integrations.Deploy;

/// <summary>Neither Telegraf nor Grafana runs here. The one's script runs as Python, and the other's queries run on a real InfluxDB.</summary>
public class HistorianTests
{
    [Fact]
    public async Task Every_query_of_the_dashboard_finds_what_the_script_made_of_real_messages()
    {
        string program = Peer.Installed("influxdb/usr/bin/influxd");
        JsonNode points = await Peer.PythonAsync("telegraf_points.py", "tomllib", new JsonObject
        {
            ["configuration"] = Folder.InRepository("deploy/telegraf/pumpmonitor.conf"),
            ["messages"] = await RealMessagesAsync(),
        });
        using Folder data = new();
        int port = Wait.FreePort();
        using Child influx = new(program, "-config", data.Write("influxdb.conf", $"""
            reporting-disabled = true
            reporting-enabled = false
            bind-address = "127.0.0.1:0"
            [meta]
            dir = "{data["meta"]}"
            [data]
            dir = "{data["data"]}"
            wal-dir = "{data["wal"]}"
            [http]
            bind-address = "127.0.0.1:{port}"
            """));
        await Wait.ForPort(port);
        using HttpClient http = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{port}") };
        async Task<string> PostAsync(string path, string body)
        {
            using HttpResponseMessage response = await http.PostAsync(path, new StringContent(body), TestContext.Current.CancellationToken);
            string answer = await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
            Assert.True(response.IsSuccessStatusCode && !answer.Contains("\"error\""), answer);
            return answer;
        }

        async Task<JsonNode?> SeriesAsync(string query, string simulated = "true") => JsonNode.Parse(await PostAsync(
            $"query?db={points["database"]}&q=" + Uri.EscapeDataString(query
                .Replace("$station", "riverside").Replace("$simulated", simulated).Replace("$__interval", "1s")
                .Replace("$timeFilter", "time >= '2026-01-01T00:00:00Z' AND time < '2026-01-01T00:00:25Z'")), ""))!["results"]![0]!["series"];

        await SeriesAsync($"CREATE DATABASE {points["database"]}");
        await PostAsync($"write?db={points["database"]}", (string)points["lines"]!);

        JsonNode dashboard = JsonNode.Parse(File.ReadAllText(Folder.InRepository("deploy/grafana/pumpmonitor.json")))!;
        string[] queries = [.. dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray()).Select(target => (string)target!["query"]!)];
        foreach (string query in queries.Append((string)dashboard["templating"]!["list"]![1]!["query"]!))
        {
            Assert.True(await SeriesAsync(query) is not null, query);
        }

        string head = queries.Single(query => query.Contains("(\"head_m\")")), pressure = queries.Single(query => query.Contains("pressure_gauge_kpa"));
        JsonNode suction = (await SeriesAsync(pressure))!.AsArray().Single(series => (string?)series!["tags"]!["part"] == "suction")!["values"]!;
        Assert.InRange((double)(await SeriesAsync(head))![0]!["values"]![5]![1]!, 27, 29);
        Assert.Equal((true, false), (suction[5]![1] is not null, suction[20]![1] is not null));
        Assert.Null(await SeriesAsync(head, simulated: "false"));
        Assert.False((bool)(await SeriesAsync(queries[0]))![0]!["values"]![0]![1]!);
        Assert.Equal("suction/sensor_fault", (string?)(await SeriesAsync(queries[1]))![0]!["tags"]!["alarm"]);
    }

    // The demo station, with a shaft power so that it has every value on the dashboard.
    private static async Task<JsonArray> RealMessagesAsync()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber telegraf = await Subscriber.ConnectedAsync(broker.Address);
        Station station = StationFiles.Format.Parse(
            "station.yaml", StationFiles.BuiltIn("field-station").Replace("    speed: drive\n", "    speed: drive\n    shaft_power: 5.3 kW\n"));
        using Live live = new Live(station, "- { at: 15 s, sensor: suction, fault: open }", broker.Files["data"]).PublishTo(new MqttSettings(broker.Address));
        await live.RunAsync(25);
        await live.UntilAsync(() => telegraf.On("telemetry").Length == 25 && telegraf.On("events").Length > 0, "the messages");
        await live.StopAsync();
        await Wait.Until(() => telegraf.On("status") is [.., "offline"], "the farewell");
        return [.. telegraf.Heard.Select(message => new JsonArray(message.Topic, message.Payload))];
    }
}
