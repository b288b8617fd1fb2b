using System.Net;
using System.Text.Json;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Writes to a Telegram chat as a bot. It names no parse mode, so the text is never read as markup.</summary>
internal sealed class TelegramChannel(Uri server, string token, string chat)
    : HttpChannel(new Uri($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/bot{token}/sendMessage"), token: null)
{
    private const string PublicServer = "https://api.telegram.org";

    // A message holds 4096 characters, with its title.
    private const int MaxTextBytes = 3800;
    private const int MaxAnswerBytes = 4096;

    private static readonly SettingDefinition<string?> Chat = Define.Custom(
            "telegram", new TextShape("a chat's number, or a channel's `@name`"), help: "A [Telegram](notifications.md#telegram) chat.", ParseChat)
        .WithExample("12345");

    private static readonly SettingDefinition Server =
        WebAddress.DefineKey("server", help: "For `telegram`: a Bot API server of your own.").DescribeDefault($"`{PublicServer}`");

    public static ChannelKind Kind { get; } = new(Chat, [Server, SecretFile.Token], Read);

    protected override HttpContent ContentOf(Notification notification) => JsonObject(json =>
    {
        json.WriteString("chat_id", chat);
        json.WriteString("text", $"{notification.Title}\n\n{notification.TextWithin(MaxTextBytes)}");
    });

    protected override string RemedyFor(HttpStatusCode status) => status switch
    {
        HttpStatusCode.BadRequest or HttpStatusCode.Forbidden => "Check the chat's number, and write to the bot from that chat first.",
        HttpStatusCode.Unauthorized or HttpStatusCode.NotFound => "Check the bot's token.",
        _ => base.RemedyFor(status),
    };

    protected override async Task<TimeSpan> ReadRetryAfterAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            await response.Content.LoadIntoBufferAsync(MaxAnswerBytes, cancellation);
            using JsonDocument answer = JsonDocument.Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
            return TimeSpan.FromSeconds(answer.RootElement.GetProperty("parameters").GetProperty("retry_after").GetInt32());
        }
        catch (Exception other) when (other is HttpRequestException or JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return await base.ReadRetryAfterAsync(response, cancellation);
        }
    }

    private static Func<IChannel>? Read(Section section)
    {
        string? chat = Chat.Read(section);
        SecretFile? token = SecretFile.Token.Read(section, isRequired: true);
        Setting? stated = Server.Find(section);
        WebAddress? server = WebAddress.Read(stated, hasLogin: true);
        if (chat is null || token is null || (stated is not null && server is null))
        {
            return null;
        }

        return () => new TelegramChannel(server?.Resolve() ?? new Uri(PublicServer), ReadToken(token), chat);
    }

    // The token becomes a part of the path.
    private static string ReadToken(SecretFile file) =>
        file.ReadToken() is var token && token.Contains(':') && token.All(c => char.IsAsciiLetterOrDigit(c) || c is ':' or '-' or '_')
            ? token
            : throw file.Wrong("a bot's token, which is a number, a colon and a long code");

    private static string? ParseChat(Setting setting)
    {
        string? chat = setting.Text();
        if (chat is null or ['@', _, ..] || long.TryParse(chat, out _))
        {
            return chat;
        }

        setting.Refuse("'telegram' takes a chat's number, or a channel's @name. The bot's token goes into the 'token_file'.");
        return null;
    }
}
