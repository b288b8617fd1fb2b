using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>The station file's <c>mqtt.sparkplug</c>: true, false or a section.</summary>
/// <param name="Node">Null for the station's id.</param>
/// <param name="PrimaryHost">Null to publish whether or not a host is there.</param>
public sealed record SparkplugSettings(string Group = SparkplugSettings.DefaultGroup, string? Node = null, string? PrimaryHost = null)
{
    private const string DefaultGroup = "pumpmonitor";
    private const string Namespace = "spBv1.0";

    private static readonly SettingDefinition<string> GroupSetting =
        Define.Custom("group", new TextShape(), help: "The group id.", ParseGroup).WithDefault(DefaultGroup);

    private static readonly SettingDefinition<string?> NodeSetting =
        Define.Custom("node", new TextShape(), help: "The edge node id.", ParseId).DescribeDefault("The station's id");

    private static readonly SettingDefinition<string?> PrimaryHostSetting = Define.Custom(
        "primary_host", new TextShape(), help: "A host id. The node publishes only while that host's `STATE` is online, and keeps what it misses.", ParseId);

    /// <summary>It gives null when Sparkplug is off.</summary>
    internal static SettingDefinition<SparkplugSettings?> Definition { get; } = Define.FlagOrSection(
        "sparkplug",
        [GroupSetting, NodeSetting, PrimaryHostSetting],
        help: "Also publishes as a [Sparkplug B](integrations.md#sparkplug-b) edge node.",
        section => new SparkplugSettings(GroupSetting.Read(section), NodeSetting.Read(section), PrimaryHostSetting.Read(section)));

    internal string? HostTopic => PrimaryHost is null ? null : $"{Namespace}/STATE/{PrimaryHost}";

    /// <param name="type">As in "NBIRTH".</param>
    internal string Topic(string type, string stationId) => $"{Namespace}/{Group}/{type}/{Node ?? stationId}";

    private static string? ParseId(Setting setting)
    {
        string? id = MqttText.Parse(setting);
        if (id.AsSpan().ContainsAny('/', '+', '#'))
        {
            setting.Refuse($"{Words.Quote(id)} cannot be a Sparkplug id. Leave out '/', '+' and '#'.");
        }

        return id;
    }

    private static string? ParseGroup(Setting setting)
    {
        string? id = ParseId(setting);
        if (id == "STATE")
        {
            setting.Refuse("Sparkplug keeps 'STATE' for its hosts. Give the group another name.");
        }

        return id;
    }
}
