using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.History;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Tests.Storage;

/// <summary>What alarms remember, from one run of a station to the next. The pump may start twice an hour.</summary>
public sealed class MemoryTests : IDisposable
{
    private const string Cycling = "p/short_cycling";
    private const string Sections = """
        sampling: { rate: 1 Hz }
        sensors: { q: { range: [0 m3/h, 60 m3/h] }, run: { unit: on/off } }
        pumps: { p: { running: run, flow: q } }
        alarms: { p/short_cycling: { starts_per_hour: 2, off_delay: 0 s } }
        http: { listen: off }
        """;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    // The power cut comes three seconds after the raise, so only the raise's own commit can hold the third start.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Short_cycling_outlasts_a_restart_and_clears_when_its_starts_are_an_hour_old(bool isOrderly)
    {
        DateTimeOffset stoppedAt = await RunOnceAsync(starts: 3, seconds: 33, isOrderly);

        using Live second = new(Yaml.Station(Sections), Well.Steady, folder.Path, startAt: stoppedAt.AddMinutes(55));
        await second.RunAsync(270);
        Assert.All(second.Frames, frame => Assert.Equal((3, true), (StartsLastHour(frame), frame.Alarms.Contains(Cycling))));

        // The starts were at seconds 10, 20 and 30, so they are an hour old after 277, 287 and 297 s of this run. The alarm has a deadband of one.
        Assert.Equal(2, StartsLastHour(await second.RunAsync(12)));
        Frame frame = await second.RunAsync(10);
        Assert.Equal((1, false), (StartsLastHour(frame), frame.Alarms.Contains(Cycling)));
        Assert.Equal(["raised", "cleared"], ChangesOf(Cycling));
    }

    [Theory]
    [InlineData(25, true, 2)]
    [InlineData(25, false, 0)]
    [InlineData(75, false, 2)]
    public async Task With_no_alarm_event_the_memory_is_stored_at_a_stop_and_once_a_minute(int seconds, bool isOrderly, int startsKept)
    {
        DateTimeOffset stoppedAt = await RunOnceAsync(starts: 2, seconds, isOrderly);

        using Live second = new(Yaml.Station(Sections), Well.Steady, folder.Path, startAt: stoppedAt);

        Assert.Equal(startsKept, StartsLastHour(await second.RunAsync(1)));
    }

    [Fact]
    public async Task A_run_that_ends_before_its_first_sample_leaves_the_memory_alone()
    {
        DateTimeOffset stoppedAt = await RunOnceAsync(starts: 3, seconds: 40, isOrderly: true);
        using (Live brief = new(Yaml.Station(Sections), Well.Steady, folder.Path, startAt: stoppedAt))
        {
            brief.Service.Execute(new AlarmCommand(AlarmAction.Shelve, "q/sensor_fault", TimeSpan.FromHours(1)));
            await brief.StopAsync();
        }

        using Live third = new(Yaml.Station(Sections), Well.Steady, folder.Path, startAt: stoppedAt);

        Assert.Equal(3, StartsLastHour(await third.RunAsync(1)));
    }

    [Theory]
    [InlineData("DELETE FROM memory")]
    [InlineData("UPDATE memory SET saved = zeroblob(40)")]
    [InlineData("UPDATE memory SET saved = substr(saved, 1, 60)")]
    [InlineData("UPDATE memory SET saved = 7")]
    public async Task A_damaged_or_missing_memory_is_no_error_and_costs_nothing_else(string damage)
    {
        DateTimeOffset stoppedAt = await RunOnceAsync(starts: 2, seconds: 30, isOrderly: true);
        Stored.Sql(folder.Path, damage);

        using Live second = new(Yaml.Station(Sections), Well.Steady, folder.Path, startAt: stoppedAt);
        Frame frame = await second.RunAsync(11);

        Assert.Empty(frame.Alarms);
        Assert.Equal(0, StartsLastHour(frame));
        Assert.Equal(41, Stored.Read(folder.Path, HistoryKind.Frames).Length);
    }

    [Fact]
    public async Task A_reload_keeps_short_cycling_and_the_starts_of_the_last_hour()
    {
        using Mosquitto neverStarted = new();
        KeptLog log = new();
        Station station = Yaml.Station($"{Sections.Replace("1 Hz", "20 Hz, publish_every: 0.1 s")}\nstorage: {{ commit_every: 0.1 s }}");
        string scenario = folder.Write("cycling.yaml", "version: 1\nrepeat_after: 1 s\nsteps:\n- { at: 0 s, speed: 0 % }\n- { at: 0.5 s, speed: normal }");
        ServiceSetup Read() =>
            new(new Target(station, new DataFolder(folder.Path), scenario), new MqttSettings(neverStarted.Address), station.Settings<HttpSettings>());
        JsonNode[][] Runs() => [.. Stored.Read(folder.Path, HistoryKind.Frames).GroupBy(frame => frame.Identity().Run).Select(run => run.ToArray())];
        using IHost host = ServiceHost.CreateBuilder(Read, OutputKinds.All, log.AsProvider(), LogLevel.Information).Build();
        using CancellationTokenSource stop = new();
        Task running = ServiceHost.RunAsync(host, stop.Token);
        await Wait.Until(() => log.Has($"ALARM {Cycling}"), "the third start");

        scenario = "steady";
        host.Services.GetRequiredService<Supervisor>().Reload();
        await Wait.Until(() => log.Has("Reloaded") && Runs() is [_, { Length: >= 5 }], "frames of the second run");
        await stop.CancelAsync();
        await running;

        // Every start was within the last hour, so that count must equal the total.
        Assert.All(Runs()[1], frame =>
        {
            Assert.Equal((double)frame["values"]!["p"]!["starts"]!, (double)frame["values"]!["p"]!["starts_last_hour"]!);
            Assert.Contains(Cycling, frame["alarms"]!.AsArray().GetValues<string>());
        });
        Assert.Equal(["raised"], ChangesOf(Cycling));
    }

    private static int StartsLastHour(Frame frame) =>
        (int)frame[frame.Layout.Fields.Single(field => field.Definition.Key == "starts_last_hour")].Value;

    private string[] ChangesOf(string alarm) =>
        [.. Stored.Read(folder.Path, HistoryKind.Events).Where(change => (string)change["alarm"]! == alarm).Select(change => (string)change["change"]!)];

    /// <summary>The pump starts at second 10, 20 and so on, and runs on after the last start.</summary>
    /// <returns>When the run ended.</returns>
    private async Task<DateTimeOffset> RunOnceAsync(int starts, int seconds, bool isOrderly)
    {
        string steps = string.Concat(Enumerable.Range(1, starts).Select(
            start => $"\n- {{ at: {(10 * start) - 5} s, speed: 0 % }}\n- {{ at: {10 * start} s, speed: normal }}"));
        using Live live = new(Yaml.Station(Sections), Well.Steady + steps, folder.Path);
        Assert.Equal(starts, StartsLastHour(await live.RunAsync(seconds)));
        if (isOrderly)
        {
            await live.StopAsync();
        }

        return live.Time.GetUtcNow();
    }
}
