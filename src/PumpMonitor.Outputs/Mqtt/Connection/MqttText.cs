using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>Declares the settings whose text goes into an MQTT packet or a topic.</summary>
internal static class MqttText
{
    private const int MaxLength = 200;

    public static SettingDefinition<string?> DefineText(string key, string help) => Define.Custom(key, new TextShape(), help, Parse);

    /// <summary>Declares the first levels of a topic.</summary>
    public static SettingDefinition<string?> DefinePrefix(string key, string help) => Define.Custom(key, new TextShape(), help, ParsePrefix);

    public static string? Parse(Setting setting)
    {
        string? text = setting.Text();
        if (text is not null && (text.Length > MaxLength || text != Words.Printable(text)))
        {
            setting.Refuse($"'{setting.Key}' takes up to {MaxLength} printable characters.");
        }

        return text;
    }

    private static string? ParsePrefix(Setting setting)
    {
        string? prefix = Parse(setting)?.TrimEnd('/');
        if (prefix is not null && (prefix.AsSpan().ContainsAny('+', '#') || prefix.StartsWith('$') || prefix.Split('/').Contains("")))
        {
            setting.Refuse($"{Words.Quote(prefix)} cannot start a topic. Leave out '+', '#', a leading '$' and empty levels, as in 'plant/north'.");
        }

        return prefix;
    }
}
