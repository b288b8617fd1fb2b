using PumpMonitor.Commissioning;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Sensors;
using PumpMonitor.Sensors.Calibration;

namespace PumpMonitor.Lab;

/// <summary>A station's real sensors, read directly or through its running service.</summary>
internal sealed class LiveBench(Target target, IEnumerable<Channel> channels, TimeProvider time, CancellationToken stopping) : IBench, IDisposable
{
    private readonly SensorProbe probe = new(target, target.Station.Settings<MqttSettings>(), time, stopping);
    private readonly Corrections corrections = new(target.Station, target.Folder.Path);
    private readonly int[] wired = [.. channels.Where(channel => channel.IsWired).Select(channel => channel.Sensor!.Index)];

    public IReadOnlyList<string> Warnings => corrections.Warnings;

    public async Task<IReadOnlyList<Reading>> SampleAsync()
    {
        Sample[] samples = await probe.NextAsync();
        return [.. wired.Select(sensor => corrections.Apply(sensor, samples[sensor].Reading))];
    }

    public DateTimeOffset? CorrectedAt(Channel channel) =>
        corrections[channel.Sensor!] is { } correction ? new[] { correction.ZeroedAt, correction.CalibratedAt }.Max() : null;

    public void Dispose() => probe.Dispose();
}
