using System.Text.Json;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Posts to any URL: the alarm's event with the message beside it, or only the message in the form that Slack takes.</summary>
internal sealed class WebhookChannel(Uri url, string? token, bool isForSlack) : HttpChannel(url, token)
{
    // Slack folds a longer text, and other chat programs refuse one.
    private const int MaxSlackTextBytes = 3000;

    private static readonly SettingDefinition Address = WebAddress.DefineKey("webhook", help: "Where a [webhook](notifications.md#webhooks) is posted.")
        .WithExample("https://example.org/hook");

    private static readonly SettingDefinition<bool> IsForSlack =
        Define.Choice("format", [("json", false), ("slack", true)], help: "For `webhook`: the event for a program, or text for a chat room.")
            .WithDefault("json");

    public static ChannelKind Kind { get; } = new(Address, [IsForSlack, SecretFile.Token], Read);

    protected override HttpContent ContentOf(Notification notification) =>
        JsonObject(isForSlack ? json => WriteSlack(json, notification) : json => WriteEvent(json, notification));

    private static Func<IChannel>? Read(Section section)
    {
        bool isForSlack = IsForSlack.Read(section);
        SecretFile? token = SecretFile.Token.Read(section);
        WebAddress? address = WebAddress.Read(Address.Find(section), hasLogin: token is not null);
        return address is null ? null : () => new WebhookChannel(address.Resolve(), token?.ReadToken(), isForSlack);
    }

    private static void WriteSlack(Utf8JsonWriter json, Notification notification)
    {
        string text = $"{notification.Title}\n{notification.TextWithin(MaxSlackTextBytes)}";
        json.WriteString("text", text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"));
        json.WriteBoolean("mrkdwn", false);
    }

    private static void WriteEvent(Utf8JsonWriter json, Notification notification)
    {
        if (notification.Events is [var first, ..])
        {
            using JsonDocument alarmEvent = JsonDocument.Parse(first);
            foreach (JsonProperty property in alarmEvent.RootElement.EnumerateObject())
            {
                property.WriteTo(json);
            }
        }

        json.WriteStartObject("notification");
        json.WriteNumber("version", Notification.Version);
        json.WriteString("kind", notification.Kind.ToString().ToLowerInvariant());
        json.WriteString("title", notification.Title);
        json.WriteString("text", notification.Text);
        json.WriteStartArray("events");
        foreach (string each in notification.Events)
        {
            json.WriteRawValue(each);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
