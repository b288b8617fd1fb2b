using System.Text.Json.Nodes;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Days;

/// <summary>The days in the API and on the broker.</summary>
public sealed class PublishedDaysTests
{
    [Fact]
    public async Task The_api_has_today_past_days_and_the_median_of_the_complete_ones()
    {
        await using Served served = await new Served(Yaml.Station(Well.Sections.Replace("rate: 1 Hz", "rate: 0.01 Hz"))).StartAsync(seconds: 0);

        // The first day is half watched. On each, the flow is steady from its first row.
        double[] flows = [50, 20, 40, 30, 30];
        served.Live.Time.Advance(TimeSpan.FromHours(12));
        for (TimeSpan at = TimeSpan.FromHours(12); at <= TimeSpan.FromDays(4.25); at += TimeSpan.FromMinutes(10))
        {
            served.Live.Time.Advance(at - served.Live.Service.Elapsed);
            served.Live.Service.Take(at, served.Live.Service.Now, [new(flows[at.Days] / 3600)]);
        }

        JsonNode reply = await served.GetAsync("days");
        Assert.Equal(["2026-01-01", "2026-01-02", "2026-01-03", "2026-01-04"], reply["days"]!.AsArray().Select(day => (string)day!["date"]!));
        Assert.Equal([false, true, true, true], reply["days"]!.AsArray().Select(day => (bool)day!["complete"]!));
        Assert.Equal(3, (int)reply["usual"]!["days"]!);
        Assert.Equal(24 * 30, (double)reply["usual"]!["values"]!["p"]!["volume_m3"]!, 1e-6);
        Assert.Equal(6 * 30, (double)reply["today"]!["values"]!["p"]!["volume_m3"]!, 1e-6);
        Assert.Equal((6, false), ((double)reply["today"]!["elapsed_hours"]!, (bool)reply["today"]!["finished"]!));
        Assert.Equal("gal", (string)reply["keys"]!["volume_m3"]!["us_unit"]!);
        Assert.Null(reply["incomplete"]);

        JsonNode earlier = await served.GetAsync("days?days=1&to=2026-01-03");
        Assert.Equal("2026-01-02", (string)earlier["days"]!.AsArray().Single()!["date"]!);

        string[] csv = (await served.TextAsync("api/v1/days?days=1&format=csv")).Split('\n');
        Assert.Equal(["2026-01-04,24,24,1,720,24,0,0,,", "2026-01-05,24,6,0,180,6,0,0,,It has not ended.", ""], csv[1..]);
    }

    [Theory]
    [InlineData("days=401", "from 0 to 400")]
    [InlineData("days=-1", "from 0 to 400")]
    [InlineData("to=0001-01-01", "is not a date")]
    [InlineData("to=monday", "is not a date")]
    [InlineData("format=xls", "json or csv")]
    [InlineData("day=7", "Did you mean 'days'?")]
    public async Task A_wrong_request_is_refused(string query, string reason)
    {
        await using Served served = await new Served(Well.With()).StartAsync();

        var (status, body) = await served.SendAsync($"api/v1/days?{query}");

        Assert.Equal(400, status);
        Assert.Contains(reason, body);
    }

    [Fact]
    public async Task The_api_says_when_the_stored_days_cannot_be_read()
    {
        await using Served served = await new Served(Well.With(), Well.Steady).StartAsync(seconds: 3);
        Stored.Sql(served.Files["data"], "PRAGMA user_version = 99");

        JsonNode reply = await served.GetAsync("days");

        Assert.Equal("The stored days cannot be read.", (string)reply["incomplete"]!);
        Assert.Equal(0.02, (double)reply["today"]!["values"]!["p"]!["volume_m3"]!, 1e-9);
        Assert.Equal(503, (await served.SendAsync("api/v1/days?format=csv")).Status);
    }

    [Fact]
    public async Task At_midnight_today_becomes_yesterday_on_a_real_broker()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        using Live live = new Live(Well.With(), Well.Steady, broker.Files["data"], startAt: new DateTimeOffset(2026, 3, 1, 23, 59, 30, TimeSpan.Zero))
            .PublishTo(new MqttSettings(broker.Address));

        await live.RunAsync(20);
        await live.UntilAsync(() => dashboard.On("days/yesterday").Length > 0, "yesterday");
        Assert.Equal("It was not watched.", (string)dashboard.JsonOn("days/yesterday")[0]["remark"]!);

        await live.RunAsync(20);
        await live.UntilAsync(() => dashboard.JsonOn("days/today").Any(day => (string)day["date"]! == "2026-03-02"), "the new day");

        using Subscriber latecomer = await Subscriber.ConnectedAsync(broker.Address);
        await Wait.Until(() => latecomer.On("days/yesterday").Length > 0, "the retained day");
        JsonNode yesterday = latecomer.JsonOn("days/yesterday")[0];
        Assert.Equal(("2026-03-01", true), ((string)yesterday["date"]!, (bool)yesterday["finished"]!));
        Assert.Equal(0.3, (double)yesterday["values"]!["p"]!["volume_m3"]!, 1e-9);
    }
}
