using System.Buffers;
using System.Diagnostics;
using System.Text.Json;
using MQTTnet;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage;

namespace PumpMonitor.Tests.Faults;

public class BacklogTests
{
    [Fact]
    public async Task A_long_backlog_drains_in_order_and_a_new_alarm_overtakes_it()
    {
        int backlog = FaultSuite.Size(30_000, 7 * 86_400);
        using Mosquitto broker = await Mosquitto.StartedAsync();
        string station = broker.Files.Write("s.yaml", $"{StationFiles.BuiltIn("field-station")}\n");
        await FillAsync(broker.Files["data"], backlog);

        // The subscriber keeps counts only, as a week of frames is a gigabyte.
        (int next, int disorder, int nextAtAlarm, Stopwatch sinceCommand, TimeSpan alarmTook) = (1, 0, 0, new Stopwatch(), default);
        using IMqttClient dashboard = new MqttClientFactory().CreateMqttClient();
        dashboard.ApplicationMessageReceivedAsync += received =>
        {
            using JsonDocument json = JsonDocument.Parse(received.ApplicationMessage.Payload.ToArray());
            if (received.ApplicationMessage.Topic.EndsWith("events", StringComparison.Ordinal))
            {
                (nextAtAlarm, alarmTook) = (next, sinceCommand.Elapsed);
            }
            else if (next <= backlog)
            {
                disorder += json.RootElement.GetProperty("seq").GetInt32() == next++ ? 0 : 1;
            }

            return Task.CompletedTask;
        };
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        await dashboard.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Address.Port).Build(), cancellation);
        await dashboard.SubscribeAsync("+/+/telemetry", cancellationToken: cancellation);
        await dashboard.SubscribeAsync("+/+/events", cancellationToken: cancellation);

        using Child service = Child.PumpMonitor("run", station, "--simulate", "--broker", $"{broker.Address}", "--data-dir", broker.Files["data"]);
        Stopwatch draining = Stopwatch.StartNew();
        await Wait.Until(() => next > 100, "the backlog to start");
        sinceCommand.Start();
        (await Cli.RunAsync(["shelve", station, "p1/low_flow", "--for", "1h", "--data-dir", broker.Files["data"]], cancellation)).Succeeded();
        for (int seen = 0; next <= backlog; seen = next)
        {
            await Wait.Until(() => next > Math.Min(seen + 5000, backlog), "more of the backlog");
        }

        Assert.Equal(0, disorder);
        Assert.InRange(nextAtAlarm, 100, backlog - 1);
        FaultSuite.Report(
            $"{backlog} frames in order in {draining.Elapsed.TotalSeconds:F0} s; an alarm event took {alarmTook.TotalMilliseconds:F0} ms from its command; "
            + $"the service's peak memory was {service.PeakMemory / 1e6:F0} MB; "
            + $"the database was {new FileInfo(broker.Files["data/pumpmonitor.db"]).Length / 1e6:F0} MB.");
    }

    // Ten minutes of real frames, over and over.
    private static async Task FillAsync(string folder, int count)
    {
        Station station = StationFiles.Format.Parse("s", StationFiles.BuiltIn("field-station").Replace("rate: 10 Hz", "rate: 1 Hz"));
        using Live source = new(station), stored = new(station, folder: folder);
        await source.RunAsync(600);
        Recorder recorder = stored.Recorder!;
        for (int seq = 1; seq <= count; seq++)
        {
            recorder.Take(source.Frames[seq % 600] with { Seq = seq, Time = new WallTime(stored.Time.GetUtcNow()) });
            stored.Time.Advance(TimeSpan.FromSeconds(1));
            recorder.Work();
        }

        await stored.StopAsync();
    }
}
