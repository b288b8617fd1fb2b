using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Storage.History;

namespace PumpMonitor.Tests.Faults;

public class LinkFaultTests
{
    private static readonly string Surging =
        string.Concat(Enumerable.Range(1, 200).Select(n => $"- {{ at: {20 * n} s, valve: {(n % 2 == 1 ? "0 %" : "normal")} }}\n"));

    [Fact]
    public async Task A_broker_that_stops_restarts_or_falls_silent_misses_no_frame_or_event()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Proxy link = new(broker.Address);
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        FakeTimeProvider linkTime = new();
        using Live live = new Live(Well.With(), Surging, broker.Files["data"]).PublishTo(new MqttSettings(link.Address), linkTime);
        int faults = FaultSuite.Size(3, 21);
        for (int fault = 0; fault < faults; fault++)
        {
            // The fault strikes while the frames of this round are still going out.
            await live.RunAsync(30);
            if (fault % 3 == 2)
            {
                link.FallSilent();
                await live.RunAsync(40);
            }
            else
            {
                await broker.StopAsync();
                await live.RunAsync(fault % 3 == 0 ? 100 : 1);
                await broker.StartAsync();
                await dashboard.ReconnectAsync();
            }

            await Wait.Until(() => dashboard.FirstArrivals("telemetry").Length == live.Frames.Count, "the backlog", () =>
            {
                live.Recorder!.Work();
                linkTime.Advance(TimeSpan.FromSeconds(0.2));
            });
        }

        int events = live.AlarmEvents.Count(alarmEvent => alarmEvent.Change is not null);
        Assert.Equal(Enumerable.Range(1, live.Frames.Count), dashboard.FirstArrivals("telemetry").Seqs());
        Assert.Equal(Enumerable.Range(1, events), dashboard.FirstArrivals("events").Seqs());
        Assert.Equal(
            live.Frames.Select(frame => FrameJson.Timestamp(frame.Time.Utc)), dashboard.FirstArrivals("telemetry").Select(frame => (string?)frame["time"]));
        Assert.True(link.Swallowed > 0 && live.Log.Has("did not answer within 10 s"));
        FaultSuite.Report(
            $"{faults} faults: {live.Frames.Count} frames and {events} events, none missing; "
            + $"{dashboard.On("telemetry").Length - live.Frames.Count} frames came twice.");
    }

    [Fact]
    public async Task A_silent_link_is_noticed_even_when_there_is_nothing_to_send()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Proxy link = new(broker.Address);
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        FakeTimeProvider linkTime = new();
        using Live live = new Live(Well.With(), Well.Steady, broker.Files["data"]).PublishTo(new MqttSettings(link.Address), linkTime);
        await Wait.Until(() => dashboard.On("status") is ["online"], "the start");

        link.FallSilent();

        await Wait.Until(() => live.Log.Has("did not answer") && dashboard.On("status") is [_, .., "online"],
            "a new connection", () => linkTime.Advance(TimeSpan.FromSeconds(0.2)));
    }

    [Fact]
    public async Task Clock_steps_of_a_day_lose_reorder_and_add_nothing()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        using Live live = new(Well.With("storage: { keep_frames: 1 h }"), Well.Throttled, broker.Files["data"]);
        foreach (var (seconds, days) in new[] { (21, 0), (24, 1), (25, -1), (31, 0) })
        {
            live.ClockError = TimeSpan.FromDays(days);
            _ = days == -1 ? live.PublishTo(new MqttSettings(broker.Address)) : live;
            await live.RunAsync(seconds);
        }

        await live.UntilAsync(() => dashboard.On("telemetry").Length == 101, "the frames");
        await live.StopAsync();

        Assert.Equal(Enumerable.Range(1, 101), dashboard.JsonOn("telemetry").Seqs());
        Assert.Equal(Enumerable.Range(1, 101), Stored.Read(broker.Files["data"], HistoryKind.Frames).Seqs());
        Assert.Equal(Enumerable.Range(22, 49), dashboard.JsonOn("telemetry").Where(frame => (bool?)frame["time_synchronised"] == false).Seqs());
        Assert.Equal(["2026-01-02T00:00:23.000Z", "2025-12-31T00:00:50.000Z"], dashboard.JsonOn("events").Select(change => (string?)change["time"]));
        Assert.Equal(0.8, live.Frames[^1].Number("p", TotalValues.Volume), 1e-9);
    }
}
