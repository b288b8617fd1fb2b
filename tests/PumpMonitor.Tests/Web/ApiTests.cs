using System.Text.Json.Nodes;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Tests.Web;

public class ApiTests
{
    [Theory]
    [InlineData("api/v1/trend", null, 400, "'series' must list")]
    [InlineData("api/v1/trend?series=p.head_m", null, 400, "no series 'p.head_m'")]
    [InlineData("api/v1/trend?series=p.starts&points=2001", null, 400, "10 to 2000")]
    [InlineData("api/v1/trend?series=p.starts&from=401d", null, 400, "at most 400 days")]
    [InlineData("api/v1/trend?series=p.starts&from=1h&to=2h", null, 400, "earlier")]
    [InlineData("api/v1/trend?series=p.starts&to=0001-01-01", null, 400, "not a time")]
    [InlineData("api/v1/trend?serie=p.starts", null, 400, "Did you mean 'series'?")]
    [InlineData("api/v1/export?from=2d", null, 400, "over 100000 rows")]
    [InlineData("api/v1/export?what=hours", null, 404, "No hours are stored")]
    [InlineData("api/v1/alarms", null, 405, "takes POST")]
    [InlineData("api/v1/alarms", "{", 400, "not a valid JSON")]
    [InlineData("api/v1/alarms", """{ "action": "\ud800", "alarm": "all" }""", 400, "not a valid JSON")]
    [InlineData("api/v1/alarms", """{ "action": "acknowledge", "alarm": "p/low_flw" }""", 400, "Did you mean 'p/low_flow'?")]
    [InlineData("api/v1/simulation", "[]", 400, "not a valid JSON")]
    [InlineData("api/v1/simulation", """{ "speed_pct": 50, "valve_pct": 101 }""", 400, "from 0 to 100")]
    [InlineData("api/v1/simulation", """{ "valve_pct": 1e999 }""", 400, "from 0 to 100")]
    [InlineData("api/v1/simulation", """{ "temperature_c": 80 }""", 400, "no control 'temperature_c'")]
    [InlineData("api/v1/simulation", """{ "pump": "x", "valve_pct": 5 }""", 400, "no pump 'x'")]
    [InlineData("assets/..%2fpumpmonitor.db", null, 404, "nothing at this path")]
    public async Task A_bad_request_says_what_is_wrong_and_changes_nothing(string path, string? body, int status, string reason)
    {
        await using Served served = await new Served(Well.With()).StartAsync();

        var reply = await served.SendAsync(path, body);

        Assert.Equal(status, reply.Status);
        Assert.Contains(reason, (string)JsonNode.Parse(reply.Body)!["message"]!);
        Assert.False(served.Live.Plant.Manual.IsManual);
    }

    [Fact]
    public async Task Queries_and_bodies_are_bounded_and_a_real_station_has_no_controls()
    {
        await using Served served = await new Served(Well.With(), isReal: true).StartAsync();

        Assert.Equal(414, (await served.SendAsync($"api/v1/trend?series={new string('x', 5000)}")).Status);
        Assert.Equal(413, (await served.SendAsync("api/v1/alarms", $"{new string(' ', 5000)}{{}}")).Status);
        Assert.Equal(404, (await served.SendAsync("api/v1/simulation", """{ "valve_pct": 0 }""")).Status);
        Assert.False((await served.GetAsync("state")).AsObject().ContainsKey("simulation"));
    }

    [Fact]
    public async Task A_control_takes_over_from_the_scenario_and_hands_back()
    {
        await using Served served =
            await Served.BoosterAsync("- { at: 0 s, level: -3 m }\n- { at: 1 s, sensor: motor, fault: open }\n- { at: 5 s, valve: 0 % }");

        await served.MoveAsync("""{ "temperature_c": 40, "speed_pct": 95 }""");
        Frame held = await served.Live.RunAsync(10);

        Assert.Equal(
            (40, 95, -3),
            (Math.Round(held.Number("water_temp", MeasuredValues.Temperature)), Math.Round(held.Number("p1", DutyValues.RelativeSpeed)),
                Math.Round(held.Number("sump_level", MeasuredValues.Level))));
        Assert.True(held.Number("p1", MeasuredValues.Flow) > 30 && held.At("motor", MeasuredValues.Power).IsUsable);

        await served.MoveAsync("""{ "manual": false }""");
        Assert.InRange((await served.Live.RunAsync(4)).Number("p1", MeasuredValues.Flow), 45, 55);
        Assert.Equal(0, (await served.Live.RunAsync(4)).Number("p1", MeasuredValues.Flow));
    }

    [Fact]
    public async Task Metrics_are_in_base_units_and_leave_out_what_is_not_usable_or_not_live()
    {
        const string flow = "pumpmonitor_flow_cubic_meters_per_second{station=\"test\",part=\"p\",kind=\"pump\"}";
        await using Served served = await new Served(Well.With(), $"{Well.Steady}\n- {{ at: 101 s, sensor: q, fault: open }}").StartAsync(101);
        string good = await served.TextAsync("metrics");
        await served.Live.RunAsync(5);
        string bad = await served.TextAsync("metrics");
        served.Live.Time.Advance(TimeSpan.FromMinutes(1));
        string stuck = await served.TextAsync("metrics");

        Assert.Contains($"{flow} 0.01\n", good);
        Assert.Contains("pumpmonitor_volume_cubic_meters_total{station=\"test\",part=\"p\",kind=\"pump\"} 1\n", good);
        Assert.Contains("# TYPE pumpmonitor_run_seconds_total counter\npumpmonitor_run_seconds_total{station=\"test\",part=\"p\",kind=\"pump\"} 100\n", good);
        Assert.DoesNotContain(flow, bad);
        Assert.Contains("part=\"p\",kind=\"pump\",key=\"flow_m3_h\",status=\"bad\"} 1\n", bad);
        Assert.Contains("pumpmonitor_alarm_active{station=\"test\",alarm=\"q/sensor_fault\",severity=\"warning\"} 1\n", bad);
        Assert.Contains("pumpmonitor_sampling{station=\"test\"} 0\n", stuck);
        Assert.DoesNotContain("part=", stuck);
    }

    [Fact]
    public async Task Promtool_accepts_the_metrics_with_a_hostile_name_and_every_key()
    {
        string promtool = Needs.Program("promtool", "prometheus");
        await using Served served = await new Served(
            Yaml.BuiltIn("field-station") with { Name = $"{Sites.HostileName}\n" }, "- { at: 0 s, sensor: motor, fault: open }").StartAsync();
        string metrics = await served.TextAsync("metrics");
        IEnumerable<string> others = ValueCatalog.All.Select(key => (Name: $"pumpmonitor_{key.Metric}", Type: key.IsTotal ? "counter" : "gauge"))
            .Where(family => !metrics.Contains($"# TYPE {family.Name} "))
            .Select(family => $"# HELP {family.Name} Its name.\n# TYPE {family.Name} {family.Type}\n{family.Name} 1\n");

        using Child check = new(
            Needs.Program("sh", "dash"), "-c", "exec \"$0\" check metrics < \"$1\"", promtool, served.Files.Write("metrics", metrics + string.Concat(others)));

        Assert.Equal((0, ""), (await check.ExitCodeAsync(), check.Printed.Trim()));
        Assert.Contains("""name="</script><img src=x onerror=alert(1)> \"A\\B\" & <b>co</b>\n"} 1""", metrics);
    }

    [Fact]
    public async Task The_manual_has_every_route_and_key()
    {
        await using Served served = await Served.BoosterAsync();
        string manual = File.ReadAllText(Folder.InRepository("docs/api.md"));
        JsonNode state = await served.GetAsync("state");
        JsonNode[] replies =
        [
            state, state["pumps"]!["p1"]!, state["mqtt"]!, state["signals"]!["suction"]!, state["simulation"]!,
            await served.GetAsync("station"), await served.GetAsync("trend?series=p1.head_m"),
        ];

        Assert.All(
            served.Server.Routes.Paths.Where(path => !path.StartsWith("/assets/", StringComparison.Ordinal)), path => Assert.Contains($" {path}`", manual));
        Assert.All(replies.SelectMany(reply => reply.AsObject().Select(entry => entry.Key)), name => Assert.Contains($"`{name}`", manual));
    }
}
