using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace PumpMonitor.Tests.Web;

/// <summary>Each template as its owner sees it, on a desk and on a phone: first sound, then with a fault that needs nothing learned.</summary>
public class InstallationPageTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task A_lift_station_leads_with_its_well()
    {
        await using Served served = await StartAsync("lift-station", "- { at: 150 s, inflow: 1000 % }", seconds: 150);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy h2", "All is well");
        await tab.ShowsAsync("#verdict", "Still learning what is usual for");
        await tab.ShowsAsync("#station h2", "Wet well");
        await tab.ShowsAsync("#station .tile >> nth=0", "Level");
        await tab.ShowsAsync("#station [data-part=p2]", "Pump 2");
        await tab.HasAsync("#timeline .lane", 2);
        await Assertions.Expect(tab["#timeline .lane .ran"].First).ToBeVisibleAsync();
        await tab.HasAsync("#pump .plot", 0);
        await tab.ShowsAsync("#days [data-today='p1.starts']", "Starts1");
        await LookAsync(tab, "lift-station");

        await RaiseAsync(served, "wet_well/high_level");
        await tab.ShowsAsync("#verdict.critical h2", "Wet well");
        await tab.ShowsAsync("#station .item.critical[data-part=wet_well]", "High level");
        await tab.HasAsync("#station .tile.critical[data-value='wet_well.level_m']", 1);
        await LookAsync(tab, "lift-station-alarm");
    }

    [Fact]
    public async Task A_house_well_leads_with_its_tank_in_the_units_of_its_file()
    {
        await using Served served = await StartAsync("house-well", "- { at: 100 s, draw: 100 %, air: 100 % }", seconds: 100);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy h2", "All is well");
        await tab.ShowsAsync("#station .tile >> nth=0", "psig");
        Assert.InRange(await tab.NumberAsync("#station .number >> nth=0"), 39, 61);
        await tab.ShowsAsync("#station [data-part=tank]", "Cut-in");
        await LookAsync(tab, "house-well");

        await RaiseAsync(served, "pump/dry_run");
        await tab.ShowsAsync("#verdict.critical h2", "Well pump");
        await tab.HasAsync("#station .item.critical[data-part=pump]", 1);
        await LookAsync(tab, "house-well-alarm");

        // 1 psi is 6.895 kPa.
        double psi = await tab.NumberAsync("#station .number >> nth=0");
        await tab.ChooseAsync("Units", "metric");
        await tab.ShowsAsync("#station .tile >> nth=0", "kPag");
        Assert.Equal(6.895 * psi, await tab.NumberAsync("#station .number >> nth=0"), 1.0);
    }

    [Fact]
    public async Task A_booster_set_leads_with_its_pressure_and_has_no_npsh_charts()
    {
        await using Served served = await StartAsync("booster-set", "- { at: 90 s, draw: 300 % }", seconds: 90);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy h2", "All is well");
        await tab.ShowsAsync("#station .tile >> nth=0", "barg");
        Assert.Equal(5, await tab.NumberAsync("#station .number >> nth=0"), 0.3);
        await tab.HasAsync("#station .is-gauge", 2);
        await tab.HasAsync(".npsh, .trend[aria-label*=NPSH]", 0);
        await LookAsync(tab, "booster-set");

        await RaiseAsync(served, "booster/low_pressure");
        await tab.HasAsync("#verdict.critical", 1);
        await tab.HasAsync("#station .tile.critical[data-value='booster.pressure_gauge_kpa']", 1);
        await LookAsync(tab, "booster-set-alarm");
    }

    [Fact]
    public async Task A_pool_pump_shows_its_two_gauges()
    {
        await using Served served = await StartAsync("pool-pump", "- { at: 90 s, air: 100 % }", seconds: 90);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy h2", "Pool pump is healthy");
        await tab.ShowsAsync("#station [data-part=vacuum]", "−0.1");
        await tab.ShowsAsync("#station [data-part=pump]", "Running");
        await tab.ShowsAsync("#pump .tile[data-value='pump.load_pct']", "Still learning");
        await LookAsync(tab, "pool-pump");

        await RaiseAsync(served, "pump/dry_run");
        await tab.ShowsAsync("#verdict.critical h2", "Pool pump");
        await LookAsync(tab, "pool-pump-alarm");
    }

    [Fact]
    public async Task A_boiler_feed_pump_shows_its_vessel_and_its_npsh()
    {
        await using Served served = await StartAsync("boiler-feed", "- { at: 40 s, over: 5 s, source_pressure: 70 % }", seconds: 40);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy h2", "Feed pump is healthy");
        await tab.ShowsAsync("#station .is-vessel >> nth=0", "barg");
        await tab.HasAsync(".npsh, .trend[aria-label*=NPSH]", 2);
        await LookAsync(tab, "boiler-feed");

        await RaiseAsync(served, "feed/cavitation");
        await tab.ShowsAsync("#verdict.critical h2", "Feed pump is cavitating");
        await LookAsync(tab, "boiler-feed-alarm");
    }

    [Fact]
    public async Task A_failed_level_sensor_shows_no_level_and_names_the_alarms_that_it_blinds()
    {
        await using Served served = await StartAsync("lift-station", "- { at: 20 s, sensor: level, fault: open }", seconds: 95);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, isDark: true);

        await tab.ShowsAsync("#alarms .blind", "Wet well: high level");
        await tab.ShowsAsync("#verdict.warning", "cannot be judged just now");
        await tab.ShowsAsync("#station [data-part=wet_well]", "No value");
        await tab.HasAsync("#station .liquid", 0);
        await LookAsync(tab, "blind");
    }

    [Fact]
    public async Task Days_stand_as_bars_beside_the_usual_and_one_that_was_not_watched_has_none()
    {
        await using Served served = await StartAsync("lift-station", "steady", seconds: 20);
        JsonNode days = await served.GetAsync("days");
        days["days"] = new JsonArray([.. Enumerable.Range(12, 20).Where(day => day != 25).Select(PastDay)]);
        days["usual"] = JsonNode.Parse("""{ "days": 18, "values": { "p1": { "starts": 42 }, "p2": { "starts": 41 } } }""");
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        await tab.Page.RouteAsync("**/api/v1/days", route => route.FulfillAsync(new() { Body = days.ToJsonString() }));
        await tab.Page.ReloadAsync();

        await tab.ShowsAsync("[data-today='p1.starts']", "Usual day: 42");
        await tab.ChooseAsync("Figure by day", "starts");
        await tab.HasAsync("#days figure", 2);
        await tab.HasAsync("[data-date='2025-12-25'] .bar", 0);
        await tab.HasAsync("[data-date='2025-12-26'] .bar.partial", 2);
        await tab.HasAsync("#days .plot .sign", 1);
        async Task<double> HeightAsync(string date) => (await tab[$"[data-date='{date}'] .bar"].First.BoundingBoxAsync())!.Height;
        Assert.Equal(2, await HeightAsync("2025-12-29") / await HeightAsync("2025-12-30"), 0.01);

        await tab["[data-date='2025-12-29']"].First.ClickAsync();
        await tab.ShowsAsync("#days .reading >> nth=0", "2025-12-29: 80. Alarms: short cycling.");
        await LookAsync(tab, "days");
        IDownload file = await tab.Page.RunAndWaitForDownloadAsync(() => tab.PressAsync("#days", "Days as CSV"));
        Assert.Contains("p1.starts", File.ReadLines(await file.PathAsync()).First());
    }

    // The first pump starts twice as often on the 29th, and the 26th is only partly watched.
    private static JsonNode? PastDay(int day) => JsonNode.Parse($$"""
        {
          "date": "2025-12-{{day}}", "finished": true, "complete": {{(day == 26 ? "false" : "true")}}, "remark": null, "quality": {},
          "values": { "p1": { "starts": {{(day == 29 ? 80 : 40 + (day % 5))}} }, "p2": { "starts": {{40 + (day % 3)}} } },
          "alarms": [{{(day == 29 ? """{ "alarm": "p1/short_cycling", "severity": "warning" }""" : "")}}]
        }
        """);

    private static Task<Served> StartAsync(string template, string steps, double seconds) => new Served(Yaml.BuiltIn(template), steps).StartAsync(seconds);

    private static async Task RaiseAsync(Served served, string alarm)
    {
        for (int step = 0; step < 60 && !served.Live.Alarm(alarm).IsActive; step++)
        {
            await served.Live.RunAsync(5);
        }

        Assert.True(served.Live.Alarm(alarm).IsActive, $"{alarm} was not raised.");
        await served.Live.RunAsync(2);
    }

    private static async Task LookAsync(Tab tab, string name)
    {
        await tab.ShowsAsync("#timeline", "local time");
        await tab.HasAsync(".schematic.across", 1);
        await tab.LookAsync(name);
        await tab.Page.SetViewportSizeAsync(Browser.Phone, 760);
        await tab.HasAsync(".schematic.down", 1);
        await tab.LookAsync(name);
        await tab.Page.SetViewportSizeAsync(Browser.Desktop, 900);
    }
}
