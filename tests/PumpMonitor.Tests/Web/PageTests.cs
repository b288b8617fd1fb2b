using Microsoft.Playwright;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Tests.Web;

public class PageTests(Browser browser) : IClassFixture<Browser>
{
    private const string Flow = ".tile[data-value='p1.flow_m3_h']", Margin = ".tile[data-value='p1.npsh_margin_m']";

    [Theory]
    [InlineData(Browser.Phone, false)]
    [InlineData(Browser.Desktop, true)]
    public async Task An_operator_drives_the_pump_into_cavitation_sees_the_alarm_and_acknowledges_it(int width, bool isDark)
    {
        await using Served served = await Served.BoosterAsync();
        await served.Live.RunAsync(100);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, width, isDark);
        await tab.ShowsAsync("#verdict.healthy", "p1 is healthy");
        await tab.ShowsAsync("#badges", "Simulated");
        await tab.HasAsync(".duty .plot :is(.curve.pump, .curve.system, .preferred, .point, .error-bars)", 5);
        await tab.ShowsAsync("#station [data-part=discharge]", "barg");
        await tab.ShowsAsync("#parts tr:has([data-value='suction.pressure_gauge_kpa'])", " mA");
        await tab.LookAsync("healthy");

        await tab.Page.GetByLabel("Suction level").FillAsync("-7");
        await Wait.Until(() => served.Live.Plant.Manual.IsManual, "the control");
        await served.Live.RunAsync(30);

        await tab.ShowsAsync("#verdict.critical h2", "p1 is cavitating");
        await tab.ShowsAsync("#verdict .remedy", "Raise the suction level");
        if (width == Browser.Phone)
        {
            // The controls are a screen further down, and the alarm must reach there too.
            await tab.ShowsAsync("#reminder:visible", "p1 is cavitating");
            await tab["#reminder"].ClickAsync();
        }

        await Assertions.Expect(tab["#verdict button"]).ToBeInViewportAsync();
        await tab.ShowsAsync($"{Margin}.critical .number", "−0.4");
        await tab.LookAsync("alarm");

        await tab.PressAsync("#verdict", "Acknowledge");
        await tab.ShowsAsync("#verdict.critical", "Acknowledged");
        Assert.DoesNotContain(served.Live.Service.Alarms, alarm => !alarm.IsAcknowledged);

        await tab.Page.GetByLabel("Suction level").FillAsync("-2");
        await tab.Page.GetByLabel("Valve").FillAsync("5");
        await Wait.Until(() => served.Live.Plant.Manual.Dials.Any(dial => dial.Control == Control.Valve && served.Live.Plant.Manual[dial] < 0.1), "the valve");
        await served.Live.RunAsync(15);
        await tab.PressAsync("#simulation", "Play the scenario");
        await Wait.Until(() => !served.Live.Plant.Manual.IsManual, "the scenario");
        await served.Live.RunAsync(15);
        await tab.ShowsAsync("#verdict.healthy", "1 alarm came and went unacknowledged");
    }

    [Theory]
    [InlineData(Browser.Phone)]
    [InlineData(Browser.Desktop)]
    public async Task What_a_clogged_strainer_causes_folds_under_it_and_stays_critical(int width)
    {
        await using Served served = new(Yaml.BuiltIn("field-station"), "- { at: 40 s, over: 2 s, strainer_blocked: 85 % }");
        await served.StartAsync(seconds: 35);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, width);
        await tab.ShowsAsync(".diagnosis", "There is none yet");
        Frame sound = served.Live.Frames[^1];
        served.Live.Service.Use(Baseline.None.With("p1", [new BaselinePoint(default, TimeSpan.FromMinutes(1), served.Live.Station.Sensors.ToDictionary(
            sensor => sensor.Name,
            sensor => new Quantity(
                sensor.Unit.FromSi(sound.Number(sensor.Name, MeasuredValues.Of(sensor.Measurand)) / MeasuredValues.Of(sensor.Measurand).PerSi),
                sensor.Unit)))]));
        await served.Live.RunAsync(60);

        await tab.ShowsAsync("#verdict.critical h2", "p1 has a blocked suction");
        await tab.ShowsAsync("#verdict", "p1 is cavitating");
        await tab.HasAsync("#alarms > ul > li", 1);
        await tab.ShowsAsync("#alarms .followers > summary", "It explains p1: cavitation, cavitation risk");
        await tab.ShowsAsync(".diagnosis", "Extra suction loss");
        await tab.LookAsync("cause");
    }

    [Fact]
    public async Task A_pump_with_no_meter_shows_its_flow_as_an_estimate()
    {
        await using Served served = new(StationFiles.Format.Parse("station.yaml", StationFiles.BuiltIn("field-station").Replace("    flow: main\n", "")));
        await served.StartAsync(seconds: 12);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.healthy", "p1 is healthy");
        await tab.ShowsAsync(".tile[data-value='p1.estimated_flow_m3_h']", "Estimated flow52");
        await tab.ShowsAsync(".duty .legend", "at an estimated flow");
        await tab.LookAsync("estimated");
    }

    [Fact]
    public async Task A_pump_gets_its_npsh_charts_only_when_its_margin_is_not_ample()
    {
        // 10.1 m of atmosphere less vapour and 16 m of level, less 0.3 m of loss and 3.4 m required.
        string flooded = Sites.Parallel(1).Replace("level: -1 m", "level: 16 m").Replace("level: 25 m", "level: 46 m").Replace(", 1 barg]", ", 3 barg]");
        await using Served served = await new Served(Yaml.Station(flooded), "- { at: 10 s, npsh_margin: 3 m }").StartAsync(5);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        await tab.ShowsAsync("#trends", "local time");
        Assert.Equal(22.4, await tab.NumberAsync($"{Margin} .number"), 0.5);
        await tab.HasAsync(".npsh, .trend[aria-label*=NPSH]", 0);

        await served.Live.RunAsync(10);
        await tab.HasAsync(".npsh, .trend[aria-label*=NPSH]", 2);
    }

    [Fact]
    public async Task A_well_with_no_pump_shows_its_level_once()
    {
        const string Sump = "sampling: { rate: 1 Hz }\nsensors: { l: { range: [0 m, 4 m] } }\nwells: { sump: { level: l } }";
        await using Served served = await new Served(Yaml.Station(Sump)).StartAsync();
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#station h2", "Well sump");
        await tab.HasAsync(".tile[data-value='sump.level_m']", 1);
        await tab.LookAsync("well-alone");
    }

    [Fact]
    public async Task A_lost_connection_takes_every_number_away_until_it_is_back()
    {
        await using Served served = await Served.BoosterAsync();
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, Browser.Phone);
        await tab.ShowsAsync("#verdict", "p1 is healthy");

        await served.Server.DisposeAsync();

        await tab.ShowsAsync("#verdict.offline", "No connection to the monitor");
        Assert.DoesNotMatch(@"\d", string.Concat(await tab[".number, .figure"].AllTextContentsAsync()));
        await Assertions.Expect(tab[".duty"]).ToBeHiddenAsync();
        await tab.LookAsync("lost");

        served.Settings = served.Settings with { Listen = new(System.Net.IPEndPoint.Parse(served.Server.Address!.Authority)) };
        await served.StartAsync();
        await tab.ShowsAsync("#verdict.healthy", "p1 is healthy");
    }

    [Fact]
    public async Task A_link_that_goes_silent_counts_as_lost()
    {
        // On a clock that stands still the server sends one state, and then nothing.
        await using Served served = new(Yaml.BuiltIn("field-station"));
        await served.StartAsync(time: served.Live.Time);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.offline", "Nothing is known since");
    }

    [Fact]
    public async Task A_monitor_that_stops_sampling_is_not_shown_as_live()
    {
        await using Served served = await Served.BoosterAsync();
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        await tab.ShowsAsync("#verdict", "p1 is healthy");

        served.Live.Time.Advance(TimeSpan.FromSeconds(6));

        await tab.ShowsAsync("#verdict.offline", "The monitor has stopped sampling");
        await tab.ShowsAsync($"{Flow} .number", "–");
    }

    [Fact]
    public async Task Us_units_apply_everywhere_and_are_remembered()
    {
        await using Served served = await Served.BoosterAsync();
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        await tab.ShowsAsync(Flow, "m³/h");
        var (flow, margin) = (await tab.NumberAsync($"{Flow} .number"), await tab.NumberAsync($"{Margin} .number"));

        await tab.ChooseAsync("Units", "us");
        await tab.ChooseAsync("Theme", "dark");
        await tab.Page.ReloadAsync();

        await tab.ShowsAsync(Flow, "gpm");
        Assert.Equal(flow * 4.40287, await tab.NumberAsync($"{Flow} .number"), 0.5);
        Assert.Equal(margin / 0.3048, await tab.NumberAsync($"{Margin} .number"), 0.1);
        await tab.ShowsAsync("[data-value='water_temp.temperature_c']", "68.0 ± 0.9 °F");
        await tab.ShowsAsync("[data-value='barometer.pressure_absolute_kpa']", "14.70 ± 0.01 psia");
        await tab.HasAsync("html[data-theme=dark]", 1);
        Assert.DoesNotMatch(@"m³|kPa|barg|°C|\d m\b", await tab["main"].InnerTextAsync());
        await tab.LookAsync("us");
    }

    [Fact]
    public async Task A_broken_wire_a_wrong_clock_and_a_dead_broker_are_all_in_sight()
    {
        await using Served served = await Served.BoosterAsync("- { at: 60 s, sensor: suction, fault: open }");
        (served.BrokerTrouble, served.Live.ClockError) = ("connection refused", TimeSpan.FromSeconds(1));
        await served.Live.RunAsync(98);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.ShowsAsync("#verdict.warning", "p1 cannot be judged");
        await tab.ShowsAsync(".tile.bad:not(.calm)[data-value='p1.head_m']", "No value");
        await tab.ShowsAsync("#pump .tiles + .doubt", "Head – suction: open loop");
        await tab.HasAsync(".duty .plot .point", 0);
        await tab.ShowsAsync($"{Margin}.uncertain", "about");
        await tab.ShowsAsync("#station [data-part=suction]", "No value");
        await tab.ShowsAsync("#badges", "Clock not synchronised");
        await tab.ShowsAsync("#badges", "MQTT is down");
        await tab.ShowsAsync("#monitor", "100 frames, 1 event waiting");
        await tab.LookAsync("broken-wire");

        await tab.PressAsync("#alarms", "Shelve suction/sensor_fault");
        await tab.PressAsync("dialog", "1 h");
        await tab.ShowsAsync("#verdict.unknown", "1 alarm shelved");
        Assert.Equal(TimeSpan.FromHours(1), served.Live.Service.Alarms.Single(alarm => alarm.Id == "suction/sensor_fault").ShelvedFor);
        await tab.PressAsync("#alarms", "Unshelve suction/sensor_fault");
        await tab.ShowsAsync("#verdict.warning h2", "suction: sensor fault");
    }

    [Theory]
    [InlineData(Browser.Phone)]
    [InlineData(Browser.Desktop)]
    public async Task Of_eight_pumps_the_worst_is_shown(int width)
    {
        const string steps = "- { at: 0 s, pump: p3, speed: 0 % }\n- { at: 20 s, over: 20 s, pump: p6, valve: 2 % }";
        await using Served served = await new Served(Yaml.Station(Sites.Parallel(8)), steps).StartAsync(60);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, width);

        await tab.ShowsAsync("#verdict.warning h2", "p6 has too little flow");
        await tab.ShowsAsync("#pump h2", "Pump p6");
        await tab.HasAsync("#pumps .state.healthy", 6);
        await tab.LookAsync("eight");

        await tab["[data-pump=p3]"].ClickAsync();
        await tab.ShowsAsync("#pump .state.stopped", "Stopped");
        await tab.HasAsync("#pump :is(.doubt, .point)", 0);
        await tab.LookAsync("stopped");
    }

    [Theory]
    [InlineData(Browser.Phone)]
    [InlineData(Browser.Desktop)]
    public async Task A_bench_leads_with_its_meters_and_pipes_and_downloads_its_history(int width)
    {
        await using Served served = await new Served(Yaml.Station(Sites.Bench), "- { at: 60 s, valve: 80 % }\n- { at: 130 s, valve: 55 % }").StartAsync(200);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, width);

        await tab.ShowsAsync("#verdict.healthy", "No alarms");
        await tab.ShowsAsync("#bench [data-value='straight.measured_head_loss_m']", "±");
        await tab.ShowsAsync("#trends", "straight: Head loss, m");
        await tab.ShowsAsync("#trends", "local time");
        await tab.HasAsync(".plot", 0);
        await tab.LookAsync("bench");

        IDownload file = await tab.Page.RunAndWaitForDownloadAsync(() => tab.PressAsync("#trends", "Values as CSV"));
        Assert.Matches("^test-simulated-frames-.*csv$", file.SuggestedFilename);
        Assert.Contains("orifice.flow_m3_h", File.ReadLines(await file.PathAsync()).First());
    }

    [Fact]
    public async Task A_pump_that_delivers_with_no_speed_signal_is_never_shown_as_stopped()
    {
        await using Served served = await Served.BoosterAsync("- { at: 1 s, sensor: drive, offset: -2900 rpm }");
        await served.Live.RunAsync(3);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        await tab.ShowsAsync("#verdict.attention", "p1/running_mismatch");

        await served.Live.RunAsync(60);
        await tab.ShowsAsync("#verdict.warning", "p1 seems to run, but counts as stopped");
    }

    [Fact]
    public async Task Rare_frames_are_not_called_live_and_a_shelved_cause_is_not_called_healthy()
    {
        const string Tank =
            "sampling: { rate: 1 Hz, publish_every: 60 s }\nsensors: { q: { range: [0 m3/h, 60 m3/h] } }\nalarms: { q/any: { above: -1 m3/h } }";
        await using Served served = await new Served(Yaml.Station(Tank), Well.Steady).StartAsync(10);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);

        await tab.PressAsync("#alarms", "Shelve q/any");
        await tab.PressAsync("dialog", "1 h");
        await tab.ShowsAsync("#alarms", "its cause is still there");
        await served.Live.RunAsync(50);

        await tab.ShowsAsync("#verdict.attention", "The cause of “q: any” is still there");
        await tab.ShowsAsync("#badges", "Values of the");
    }

    [Fact]
    public async Task A_trend_carries_stored_history_on_with_live_frames()
    {
        await using Served served = await new Served(Well.With(), "- { at: 0 s, noise: 0 }\n- { at: 400 s, valve: 0 % }").StartAsync(390);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!);
        ILocator chart = tab["#trends .u-over"].First, legend = tab["#trends .trend .legend"].First;
        await tab.ShowsAsync("#trends", "local time");
        await served.Live.RunAsync(12);
        await tab.ShowsAsync("#verdict", "p is beyond a limit");

        await chart.HoverAsync();
        await Assertions.Expect(legend).ToContainTextAsync("36.00 m³/h");
        await chart.HoverAsync(new() { Position = new() { X = (await chart.BoundingBoxAsync())!.Width - 1, Y = 20 } });
        await Assertions.Expect(legend).ToContainTextAsync("Measured0 m³/h");
        await tab.PressAsync("#trends", "24 h");
        await tab.ShowsAsync("#trends", "By the minute");
    }

    [Fact]
    public async Task Hostile_names_stay_text_and_a_real_station_has_no_controls()
    {
        await using Served served = await new Served(StationFiles.Format.Parse("s.yaml", Sites.Hostile), isReal: true).StartAsync();
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, Browser.Phone);

        await tab.ShowsAsync("h1", Sites.HostileName);
        await tab.ShowsAsync("#verdict", Sites.HostileName);
        await tab.ShowsAsync("#pump .state.unknown", "Not watched");
        await tab.HasAsync("img, input[type=range], .simulated", 0);
        await tab.LookAsync("hostile");
    }

    [Fact]
    public async Task A_change_asks_for_the_token_until_it_is_right()
    {
        await using Served served = new(Well.With(), Well.Throttled);
        served.Settings = served.Settings with { TokenFile = (served.Files.Write("token", "0123456789abcdef\n"), new SourceLocation("s.yaml")) };
        await served.StartAsync(30);
        await using Tab tab = await browser.OpenAsync(served.Server.Address!, Browser.Phone);

        await tab.PressAsync("#verdict", "Acknowledge");
        await tab["dialog input"].FillAsync("a guess");
        await tab.PressAsync("dialog", "Continue");
        await tab.ShowsAsync("dialog", "That is not the station’s token");
        Assert.Contains(served.Live.Service.Alarms, alarm => !alarm.IsAcknowledged);
        await tab["dialog input"].FillAsync("0123456789abcdef");
        await tab["dialog input"].PressAsync("Enter");

        await tab.ShowsAsync("#verdict", "Acknowledged");
    }
}
