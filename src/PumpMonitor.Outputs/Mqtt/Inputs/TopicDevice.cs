using PumpMonitor.Stations.Devices;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Mqtt.Inputs;

/// <summary>The station's own broker, as a source of readings that other programs publish.</summary>
public sealed record TopicDevice(string Name) : Device(Name)
{
    public static Chip Chip { get; } = new("mqtt", (name, _) => new TopicDevice(name));

    public override string Location => "the station's broker";

    public override Wiring? ReadWiring(Section sensor, SensorRange? range)
    {
        Setting? setting = sensor.Required("topic", "tank/level");
        string? topic = setting?.Text(), path = sensor.Optional("json_key")?.Text();

        // No default: only the publisher's own rate says when a value is too old to be true.
        TimeSpan? staleAfter = sensor.Required("stale_after", "30 s")?.Duration("0.1 s", "24 h");
        if (topic is not null && (topic.Length > 500 || topic.AsSpan().ContainsAny('+', '#') || topic != Words.Printable(topic)))
        {
            setting!.Refuse("'topic' names one topic of up to 500 printable characters, without '+' or '#'.");
        }

        return topic is null || staleAfter is null ? null : new TopicWiring(this, topic, path, staleAfter.Value);
    }
}

/// <param name="JsonKey">Keys and list positions joined by dots; null for a payload that is just the value.</param>
public sealed record TopicWiring(Device Device, string Topic, string? JsonKey, TimeSpan StaleAfter)
    : Wiring(Device, JsonKey is null ? Topic : $"{Topic} {JsonKey}")
{
    public override string Scaling(Sensor sensor) => $", {sensor.Unit.DifferenceToSi(1):G6} a unit from {sensor.Unit.ToSi(0):G6}";
}
