using System.Text.Json.Nodes;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Outputs.Mqtt.Publishing;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>
/// The document that describes a station as one Home Assistant device. Users' automations depend on its ids. A simulation is a device of its
/// own, and each is blind to the other's messages, since a simulated total would stay in the real statistics for good.
/// </summary>
internal sealed class DeviceDiscovery
{
    private readonly Station station;
    private readonly Topics topics;
    private readonly bool isSimulated;
    private readonly OrderedDictionary<string, JsonObject> components = [];

    public DeviceDiscovery(ILiveStation live, Topics topics, HomeAssistantSettings settings, bool isSimulated)
    {
        this.topics = topics;
        this.isSimulated = isSimulated;
        station = live.Station;
        Topic = $"{settings.DiscoveryPrefix}/device/{Node}/{station.Id}/config";

        // A key has no hyphen and a name no capital, so no two of these ids can be the same.
        foreach (Part part in live.Layout.Parts)
        {
            foreach (Field field in part.Fields)
            {
                components.Add($"{part.Name}-{field.Definition.Key}", Describe(part, field.Definition));
            }
        }

        foreach (AlarmState alarm in live.Alarms)
        {
            components.Add(alarm.Id.Replace("/", "-ALARM-", StringComparison.Ordinal), Describe(alarm));
        }
    }

    public string Topic { get; }

    /// <summary>The platform of each component, by its id.</summary>
    public Dictionary<string, string> Platforms => components.ToDictionary(component => component.Key, component => (string)component.Value["platform"]!);

    private string Node => isSimulated ? "pumpmonitor-simulated" : "pumpmonitor";

    /// <param name="removed">Components to delete. Leaving one out does not; naming only its platform does.</param>
    public byte[] Document(IEnumerable<KeyValuePair<string, string>> removed)
    {
        string version = typeof(DeviceDiscovery).Assembly.GetName().Version!.ToString(3);
        JsonObject document = new()
        {
            ["device"] = new JsonObject
            {
                ["identifiers"] = new JsonArray(JsonValue.Create($"{Node}/{station.Id}")),
                ["name"] = isSimulated ? $"{station.Name} (simulated)" : station.Name,
                ["model"] = "PumpMonitor",
                ["sw_version"] = version,
            },
            ["origin"] = new JsonObject { ["name"] = "PumpMonitor", ["sw_version"] = version },
            ["availability_topic"] = topics.Status,
            ["components"] = new JsonObject(
            [
                .. components.Select(kept => KeyValuePair.Create(kept.Key, (JsonNode?)kept.Value.DeepClone())),
                .. removed.Select(gone => KeyValuePair.Create(gone.Key, (JsonNode?)new JsonObject { ["platform"] = gone.Value })),
            ]),
        };
        return FrameJson.Bytes(json => document.WriteTo(json));
    }

    private JsonObject Describe(Part part, ValueDefinition key)
    {
        EntityStyle style = EntityStyle.Of(key, part.Kind, station.Fluid.Kind == "water");
        string value = $"value_json.get('{key.Key}')";
        JsonObject entity = Entity(key.IsFlag, "state", part.Name, key.Key, style, topics.State(part.Name));
        entity["value_template"] = Template(key.IsFlag ? OnOff(value) : value);
        entity["json_attributes_template"] = $"{{{{ value_json['quality'].get('{key.Key}', {{'status': 'good'}}) | tojson }}}}";

        // The will covers a dead service; this covers one that is connected and says nothing.
        entity["expire_after"] = (int)Math.Max(60, 3 * station.Sampling.PublishEvery.TotalSeconds);
        if (!key.IsFlag)
        {
            entity["state_class"] = key.IsTotal ? "total_increasing" : "measurement";
            entity["suggested_display_precision"] = key.Decimals;
        }

        return entity;
    }

    private JsonObject Describe(AlarmState alarm)
    {
        JsonObject entity = Entity(isBinary: true, "alarms", alarm.Part, alarm.Kind, EntityStyle.Of(alarm), topics.Alarm(alarm.Id));
        entity["value_template"] = Template(OnOff("value_json.get('active')"));
        entity["qos"] = 1;
        return entity;
    }

    private JsonObject Entity(bool isBinary, string branch, string part, string name, EntityStyle style, string topic)
    {
        string platform = isBinary ? "binary_sensor" : "sensor";
        string[] words = $"{station.Id}_{(isSimulated ? "simulated" : "")}_{part}_{name}".Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries);
        (string Key, JsonNode? Value)[] settings =
        [
            ("platform", platform),
            ("unique_id", $"{Node}/{station.Id}/{branch}/{part}/{name}"),
            ("default_entity_id", $"{platform}.{string.Join('_', words)}"),
            ("name", $"{part} {style.Label}"),
            ("state_topic", topic),
            ("json_attributes_topic", topic),
            ("device_class", style.DeviceClass),
            ("unit_of_measurement", style.Unit is "" ? null : style.Unit),
            ("entity_category", style.Prominence == Prominence.Shown ? null : "diagnostic"),
            ("enabled_by_default", style.Prominence == Prominence.Disabled ? false : null),
        ];

        // Home Assistant rejects a null.
        return new JsonObject(settings.Where(setting => setting.Value is not null).Select(setting => KeyValuePair.Create(setting.Key, setting.Value)));
    }

    private static string OnOff(string flag) => $"{{true: 'ON', false: 'OFF'}}.get({flag})";

    // "None" makes an entity unknown, whereas an empty result would leave its last value standing. No user's text enters a template.
    private string Template(string value) => $"{{{{ {value} if 'simulated' {(isSimulated ? "in" : "not in")} value_json else None }}}}";
}
