using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Benchmarks.Figures;

/// <summary>
/// From the start of the sample that completes an alarm's delay to its event at a subscriber; the event is on disk before it is sent.
/// A bare sync and a bare publish follow each event, so that all three meet the same machine.
/// </summary>
internal sealed class AlarmLatency : IStationListener
{
    private const string Limit = "alarms: { discharge/high: { above: 4 barg, on_delay: 50 ms, off_delay: 50 ms } }\n";

    // Two samples high and two low, each step midway between samples.
    private static readonly string Surging = "version: 1\nrepeat_after: 4 s\nsteps:\n"
        + string.Concat(Enumerable.Range(0, 20).Select(n => $"- {{ at: {50 + (200 * n)} ms, sensor: discharge, offset: {3 * ((n + 1) % 2)} bar }}\n"));

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(30);

    private readonly ConcurrentDictionary<long, DateTimeOffset> sampledAt = [];
    private readonly List<(double Alarm, double Sync, double Publish)> milliseconds = [];

    public static async Task<Row[]> MeasureAsync(Bench bench)
    {
        using Broker broker = new(bench);
        ChannelReader<Arrival> events = await broker.SubscribeAsync("pumpmonitor/+/events");
        AlarmLatency latency = new();
        await HostedStation.RunDuringAsync(
            bench, File.ReadAllText(Bench.FieldStation) + Limit, bench.Write(Surging), broker, _ => latency, () => latency.ListenAsync(bench, broker, events));
        return [latency.RowAt(99) with { Target = "≤ sync + 3 × publish" }, latency.RowAt(50) with { IsMet = null }];
    }

    public void Take(Frame frame)
    {
    }

    public void Take(AlarmEvent alarmEvent) => sampledAt[alarmEvent.Seq] = alarmEvent.Time.Utc;

    private async Task ListenAsync(Bench bench, Broker broker, ChannelReader<Arrival> events)
    {
        ChannelReader<Arrival> echoes = await broker.SubscribeAsync("bare");
        IMqttClient bare = await broker.ConnectAsync();
        using FileStream file = new(Path.Combine(bench.NewFolder(), "synced"), FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        while (milliseconds.Count < bench.Size(400, 30))
        {
            Arrival change = await events.NextAsync();
            await Task.Delay(Pause);
            TimeSpan alarm = change.At - sampledAt[(long)JsonNode.Parse(change.Payload)!["seq"]!];

            double sync = Timing.BestSeconds(rounds: 1, () =>
            {
                file.Write(change.Payload);
                file.Flush(flushToDisk: true);
            });

            await Task.Delay(Pause);
            DateTimeOffset sentAt = DateTimeOffset.UtcNow;
            await bare.PublishBinaryAsync("bare", change.Payload, MqttQualityOfServiceLevel.AtLeastOnce);
            milliseconds.Add((alarm.TotalMilliseconds, 1000 * sync, ((await echoes.NextAsync()).At - sentAt).TotalMilliseconds));
        }
    }

    private Row RowAt(int percentile)
    {
        double alarm = milliseconds.Select(each => each.Alarm).Percentile(percentile), sync = milliseconds.Select(each => each.Sync).Percentile(percentile);
        double publish = milliseconds.Select(each => each.Publish).Percentile(percentile), allowed = sync + (3 * publish);
        return new(
            $"Sample to alarm event at a subscriber, p{percentile}", $"{alarm:F2} ms", $"Sync {sync:F2} + 3 × publish {publish:F2} = {allowed:F2} ms",
            IsMet: alarm <= allowed);
    }
}
