using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>The station file's <c>mqtt.home_assistant</c>: true, false or a section.</summary>
public sealed record HomeAssistantSettings(string DiscoveryPrefix = HomeAssistantSettings.DefaultPrefix)
{
    internal const string DefaultPrefix = "homeassistant";

    internal static HomeAssistantSettings? Read(Setting? setting) => setting is { IsSection: true }
        ? new(MqttSettings.ReadPrefix(setting.Section()?.Optional("discovery_prefix")) ?? DefaultPrefix)
        : setting?.Flag() == true ? new() : null;
}
