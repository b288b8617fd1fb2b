using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Publishes to an ntfy topic. It posts JSON to the server's root, so that no text of the user's stands in a header.</summary>
internal sealed class NtfyChannel(Uri topicUrl, string? token) : HttpChannel(new Uri(topicUrl, $"./{topicUrl.Query}"), token)
{
    private const int MaxTopicLength = 64;

    // A message of 4096 bytes or more becomes an attachment.
    private const int MaxTextBytes = 4000;

    private static readonly SettingDefinition Address = WebAddress.DefineKey("ntfy", help: "An [ntfy](notifications.md#ntfy) server and topic.")
        .WithExample("https://ntfy.example.org/station-4");

    public static ChannelKind Kind { get; } = new(Address, [SecretFile.Token], Read);

    protected override HttpContent ContentOf(Notification notification) => JsonObject(json =>
    {
        (int priority, string icon) = notification.Urgency switch
        {
            Urgency.Critical => (5, "rotating_light"),
            Urgency.Warning => (4, "warning"),
            _ => (3, "information_source"),
        };
        json.WriteString("topic", topicUrl.Segments[^1]);
        json.WriteString("title", notification.Title);
        json.WriteString("message", notification.TextWithin(MaxTextBytes));
        json.WriteNumber("priority", priority);
        json.WriteStartArray("tags");
        json.WriteStringValue(icon);
        json.WriteEndArray();
    });

    private static Func<IChannel>? Read(Section section)
    {
        SecretFile? token = SecretFile.Token.Read(section);
        WebAddress? address = WebAddress.Read(Address.Find(section), hasLogin: token is not null, FindMistake);
        return address is null ? null : () => new NtfyChannel(address.Resolve(), token?.ReadToken());
    }

    private static string? FindMistake(Uri url) =>
        url.Segments[^1] is { Length: <= MaxTopicLength } topic && topic.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? null
            : $"The address must end with a topic of up to {MaxTopicLength} letters, digits, '-' and '_', as in https://HOST/TOPIC.";
}
