using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.History;

namespace PumpMonitor.Tests.Storage;

public sealed class RestartTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Totals_and_their_uncertainty_go_on_after_an_orderly_stop()
    {
        using (Live first = new(Well.With(), Well.Steady, folder.Path))
        {
            await first.RunAsync(101);
            await first.StopAsync();
        }

        using Live second = new(Well.With(), Well.Steady, folder.Path);
        Frame frame = await second.RunAsync(101);

        Assert.Equal(2, frame.Number("p", TotalValues.Volume), 1e-9);
        Assert.Equal(0.02, frame.HalfWidth("p", TotalValues.Volume)!.Value, 1e-6);
        Assert.Equal(200 / 3600.0, frame.Number("p", TotalValues.RunHours), 1e-9);
    }

    [Fact]
    public async Task Power_cuts_never_take_a_published_total_back_nor_add_to_it()
    {
        List<double> published = [];
        Random random = new(5);
        int seconds = 0;
        for (int cut = 0; cut < 30; cut++)
        {
            using Live live = new(Well.With(), Well.Steady, folder.Path);
            await live.RunAsync(cut == 29 ? 60 : random.Next(1, 40));
            published.AddRange(live.Frames.Select(frame => frame.Number("p", TotalValues.Volume)));
            seconds += live.Frames.Count;
        }

        Assert.Equal(published.Order(), published);
        Assert.InRange(published[^1], 0.01 * (seconds - (30 * 11)), 0.01 * seconds);
    }

    [Fact]
    public async Task Totals_keep_up_when_frames_are_rarer_than_commits()
    {
        Station hourly = Yaml.Station(Well.Sections.Replace("1 Hz", "1 Hz, publish_every: 60 s"));
        using (Live first = new(hourly, Well.Steady, folder.Path))
        {
            Assert.Equal(0.59, (await first.RunAsync(101)).Number("p", TotalValues.Volume), 1e-9);
            await first.StopAsync();
        }

        using Live second = new(hourly, Well.Steady, folder.Path);
        Assert.Equal(1.59, (await second.RunAsync(60)).Number("p", TotalValues.Volume), 1e-9);
    }

    [Fact]
    public async Task An_alarm_that_a_fallback_raised_can_clear_on_that_fallback_after_a_restart()
    {
        Station WithFallback(int flow) => Yaml.Station(Well.Sections.Replace("accuracy: 1 %", $"fallback: {flow} m3/h"));
        const string Unplugged = "- { at: 0 s, sensor: q, fault: open }";
        using (Live first = new(WithFallback(5), Unplugged, folder.Path))
        {
            Assert.Contains("p/low_flow", (await first.RunAsync(30)).Alarms);
        }

        using Live second = new(WithFallback(30), Unplugged, folder.Path);
        Assert.Contains("p/low_flow", (await second.RunAsync(1)).Alarms);
        Assert.DoesNotContain("p/low_flow", (await second.RunAsync(30)).Alarms);
    }

    [Fact]
    public async Task An_active_alarm_that_is_disabled_ends_in_the_history_and_stays_ended()
    {
        using (Live first = new(Well.With(), Well.Throttled, folder.Path))
        {
            await first.RunAsync(30);
        }

        using (Live second = new(Well.With("\nalarms: { p/low_flow: { enabled: false } }"), Well.Steady, folder.Path))
        {
            await second.RunAsync(1);
            Assert.DoesNotContain(second.AlarmEvents, alarmEvent => alarmEvent.State.Id == "p/low_flow");
        }

        using Live third = new(Well.With(), Well.Steady, folder.Path);

        Assert.Empty((await third.RunAsync(1)).Alarms);
        Assert.Equal(
            ["p/low_flow raised", "p/low_flow cleared"], Stored.Read(folder.Path, HistoryKind.Events).Select(each => $"{each["alarm"]} {each["change"]}"));
    }

    [Fact]
    public async Task A_power_cut_costs_one_batch_of_frames_at_most_and_no_event()
    {
        using (Live live = new(Well.With(), Well.Throttled, folder.Path))
        {
            await live.RunAsync(33);
        }

        // The raise at second 23 is committed at once, with the frames before it.
        Assert.Equal(Enumerable.Range(1, 24), Stored.Read(folder.Path, HistoryKind.Frames).Seqs());
        Assert.Equal("raised", (string?)Stored.Read(folder.Path, HistoryKind.Events).Single()["change"]);
    }

    [Fact]
    public async Task An_event_is_offered_to_the_broker_only_once_it_is_on_disk()
    {
        using Live live = new(Well.With(), Well.Steady, folder.Path);
        await live.RunAsync(15);

        live.Service.Execute(new AlarmCommand(AlarmAction.Shelve, "p/low_flow", TimeSpan.FromHours(1)));
        Assert.Empty(live.MqttEvents.Peek(9));
        live.Recorder!.Work();

        Assert.Single(live.MqttEvents.Peek(9));
        Assert.Single(Stored.Read(folder.Path, HistoryKind.Events));
    }

    [Fact]
    public async Task An_active_alarm_stays_active_and_acknowledged_until_its_cause_has_gone()
    {
        DateTimeOffset since;
        using (Live first = new(Well.With(), Well.Throttled, folder.Path))
        {
            await first.RunAsync(30);
            first.Service.Execute(new AlarmCommand(AlarmAction.Acknowledge, "all"));
            await first.RunAsync(1);
            since = first.Service.Alarms[0].Since;
        }

        using Live second = new(Well.With(), Well.Steady, folder.Path);
        Assert.Equal(["p/low_flow"], (await second.RunAsync(1)).Alarms);
        Assert.Equal((true, since), (second.Service.Alarms[0].IsAcknowledged, second.Service.Alarms[0].Since));
        Assert.Empty((await second.RunAsync(21)).Alarms);
        Assert.Equal(["raised", "acknowledged", "cleared"], Stored.Read(folder.Path, HistoryKind.Events).Select(change => (string?)change["change"]));
    }

    [Theory]
    [InlineData(-24, 20)]
    [InlineData(24, 0)]
    public async Task A_shelf_outlives_a_restart_but_no_wrong_clock_stretches_it(double clockErrorHours, int secondsLeft)
    {
        using (Live first = new(Well.With(), Well.Steady, folder.Path))
        {
            await first.RunAsync(1);
            first.Service.Execute(new AlarmCommand(AlarmAction.Shelve, "p/low_flow", TimeSpan.FromSeconds(60)));
            await first.RunAsync(40);
            await first.StopAsync();
        }

        using Live second = new(Well.With(), Well.Steady, folder.Path) { ClockError = TimeSpan.FromHours(clockErrorHours) };
        await second.RunAsync(60);

        Assert.Equal(second.Frames[secondsLeft].Time, second.AlarmEvents.Single(alarmEvent => alarmEvent.Change == AlarmChange.Unshelved).Time);
    }

    [Fact]
    public async Task The_totals_of_a_pump_that_leaves_the_station_file_are_there_when_it_returns()
    {
        foreach (Station station in (Station[])[Well.With(), Yaml.Station("sampling: { rate: 1 Hz }\npumps: { other: {} }"), Well.With()])
        {
            using Live live = new(station, Well.Steady, folder.Path);
            await live.RunAsync(101);
            await live.StopAsync();
        }

        Assert.Equal(2, (double)Stored.Read(folder.Path, HistoryKind.Frames)[^1]["values"]!["p"]!["volume_m3"]!, 1e-9);
    }

    [Fact]
    public async Task A_second_instance_another_station_and_a_real_run_are_refused_the_folder()
    {
        using (Live first = new(Well.With(), Well.Steady, folder.Path))
        {
            await first.RunAsync(1);
            Assert.Contains(
                "Another pumpmonitor is using this data folder", Assert.Throws<InputException>(() => new Live(Well.With(), Well.Steady, folder.Path)).Message);
        }

        Assert.Contains(
            "the data of the station 'test'", Assert.Throws<InputException>(() => new Live(Yaml.BuiltIn("field-station"), "steady", folder.Path)).Message);
        Cli.Run("run", folder.Write("s.yaml", Yaml.Of("")), "--data-dir", folder.Path).RefusedWith("holds simulated data");
    }
}
