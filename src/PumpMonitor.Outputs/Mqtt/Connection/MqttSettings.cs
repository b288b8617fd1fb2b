using PumpMonitor.Hydraulics;
using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Sparkplug;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>A file that the station file names, and where it does so.</summary>
public sealed record NamedFile(string Path, SourceLocation NamedAt);

/// <summary>The station file's <c>mqtt</c> section. Its files are read only when the service starts, since a replay elsewhere has none of them.</summary>
public sealed record MqttSettings(BrokerAddress Broker, string Prefix = "pumpmonitor")
{
    private const int LongestText = 200;

    public string? ClientId { get; init; }

    public string? Username { get; init; }

    public NamedFile? PasswordFile { get; init; }

    /// <summary>The environment variable that holds the password.</summary>
    public (string Name, SourceLocation NamedAt)? PasswordVariable { get; init; }

    public bool UsesMqtt5 { get; init; } = true;

    public bool TakesCommands { get; init; }

    /// <summary>Null when it is off.</summary>
    public HomeAssistantSettings? HomeAssistant { get; init; }

    /// <summary>Null when it is off.</summary>
    public SparkplugSettings? Sparkplug { get; init; }

    public NamedFile? CaFile { get; init; }

    public NamedFile? CertFile { get; init; }

    public NamedFile? KeyFile { get; init; }

    public string ClientIdOf(string stationId) => ClientId ?? $"pumpmonitor-{stationId}";

    public static MqttSettings Read(Section file, PartNames names)
    {
        Section? section = file.Optional("mqtt")?.Section();
        Setting? tlsSetting = section?.Optional("tls"), passwordFile = section?.Optional("password_file"), passwordVariable = section?.Optional("password_env");
        if (passwordFile is not null)
        {
            passwordVariable?.RefuseKey("The password comes from 'password_file' or from 'password_env'. Keep one of them.");
        }

        Section? tls = tlsSetting?.Section();
        BrokerAddress? broker = section?.Optional("broker") is { } stated
            ? ReadBroker(stated)
            : new BrokerAddress("localhost", BrokerAddress.PlainPort, UsesTls: false);
        if (broker is { UsesTls: false })
        {
            tlsSetting?.RefuseKey("'tls' has no effect on a plain connection. Write the broker as mqtts://HOST:PORT or wss://HOST:PORT.");
        }

        bool hasClientCertificate = tls?.Optional("cert_file") is not null || tls?.Optional("key_file") is not null;
        MqttSettings defaults = new(broker!);
        return defaults with
        {
            Prefix = ReadPrefix(section?.Optional("prefix")) ?? defaults.Prefix,
            ClientId = ReadText(section?.Optional("client_id")),
            Username = ReadText((passwordFile ?? passwordVariable) is null ? section?.Optional("username") : section!.Required("username", "riverside")),
            PasswordFile = ReadFile(passwordFile),
            PasswordVariable = ReadText(passwordVariable) is { } name ? (name, passwordVariable!.Location) : null,
            UsesMqtt5 = section?.Optional("protocol")?.Choice(("5", true), ("3.1.1", false)) ?? true,
            TakesCommands = section?.Optional("commands")?.Flag() ?? false,
            HomeAssistant = HomeAssistantSettings.Read(section?.Optional("home_assistant")),
            Sparkplug = SparkplugSettings.Read(section?.Optional("sparkplug")),
            CaFile = ReadFile(tls?.Optional("ca_file")),
            CertFile = hasClientCertificate ? ReadFile(tls!.Required("cert_file", "client.pem")) : null,
            KeyFile = ReadFile(tls?.Optional("key_file")),
        };
    }

    private static BrokerAddress? ReadBroker(Setting setting)
    {
        Result<BrokerAddress>? address = setting.Text() is { } text ? BrokerAddress.Parse(text) : default(Result<BrokerAddress>?);
        if (address is { HasValue: false })
        {
            setting.Refuse(address.Value.Reason!);
        }

        return address is { HasValue: true } ? address.Value.Value : null;
    }

    internal static string? ReadPrefix(Setting? setting)
    {
        string? prefix = ReadText(setting)?.TrimEnd('/');
        if (prefix is not null && (prefix.AsSpan().ContainsAny('+', '#') || prefix.StartsWith('$') || prefix.Split('/').Contains("")))
        {
            setting!.Refuse($"{Words.Quote(prefix)} cannot start a topic. Leave out '+', '#', a leading '$' and empty levels, as in 'plant/north'.");
        }

        return prefix;
    }

    internal static string? ReadText(Setting? setting)
    {
        string? text = setting?.Text();
        if (text is not null && (text.Length > LongestText || text != Words.Printable(text)))
        {
            setting!.Refuse($"'{setting.Key}' takes up to {LongestText} printable characters.");
        }

        return text;
    }

    private static NamedFile? ReadFile(Setting? setting) => setting?.FilePath() is { } path ? new NamedFile(path, setting.Location) : null;
}
