using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>The station file's <c>mqtt.sparkplug</c>: true, false or a section.</summary>
/// <param name="Node">Null for the station's id.</param>
/// <param name="PrimaryHost">Null to publish whether or not a host is there.</param>
public sealed record SparkplugSettings(string Group = SparkplugSettings.DefaultGroup, string? Node = null, string? PrimaryHost = null)
{
    private const string DefaultGroup = "pumpmonitor", Namespace = "spBv1.0";

    internal string? HostTopic => PrimaryHost is null ? null : $"{Namespace}/STATE/{PrimaryHost}";

    /// <param name="type">As in "NBIRTH".</param>
    internal string Topic(string type, string stationId) => $"{Namespace}/{Group}/{type}/{Node ?? stationId}";

    internal static SparkplugSettings? Read(Setting? setting) => setting is { IsSection: true } && setting.Section() is { } section
        ? new(ReadId(section.Optional("group")) ?? DefaultGroup, ReadId(section.Optional("node")), ReadId(section.Optional("primary_host")))
        : setting?.Flag() == true ? new() : null;

    private static string? ReadId(Setting? setting)
    {
        string? id = MqttSettings.ReadText(setting);
        if (id.AsSpan().ContainsAny('/', '+', '#'))
        {
            setting!.Refuse($"{Words.Quote(id)} cannot be a Sparkplug id. Leave out '/', '+' and '#'.");
        }
        else if (id == "STATE" && setting!.Key == "group")
        {
            setting.Refuse("Sparkplug keeps 'STATE' for its hosts. Give the group another name.");
        }

        return id;
    }
}
