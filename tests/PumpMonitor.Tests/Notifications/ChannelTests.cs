using System.Text;
using System.Text.Json.Nodes;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;

namespace PumpMonitor.Tests.Notifications;

/// <summary>Each service's form and answers, against a mock.</summary>
public sealed class ChannelTests : IDisposable
{
    private const string Secret = "123:s3cret";

    private readonly Folder folder = new();
    private readonly MockServer server = new();

    public ChannelTests() => folder.Write("token", $"{Secret}\n");

    private MockServer.Request Only => Assert.Single(server.Requests);

    private string Telegram => $"telegram: -42, token_file: token, server: \"{server.Url}\"";

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Telegram_gets_plain_text_within_its_limit()
    {
        Assert.Equal(Delivery.Sent, await SendAsync(Telegram, new string('°', 9000)));

        Assert.Equal($"/bot{Secret}/sendMessage", Only.Path);
        Assert.Equal(["chat_id", "text"], Only.Json.AsObject().Select(property => property.Key));
        Assert.Equal("-42", (string?)Only.Json["chat_id"]);
        Assert.InRange(((string)Only.Json["text"]!).Length, 1000, 4096);
    }

    [Fact]
    public async Task Telegram_says_in_its_body_how_long_to_wait()
    {
        server.Status = 429;
        server.Body = """{"ok":false,"parameters":{"retry_after":37}}""";

        Assert.Equal(TimeSpan.FromSeconds(37), (await SendAsync(Telegram)).RetryAfter);
    }

    [Fact]
    public async Task Slack_reads_no_text_as_markup()
    {
        await SendAsync($"webhook: \"{server.Url}/hook\", format: slack", "<!channel> *a* & b");

        Assert.Equal("""{"text":"Title\n&lt;!channel&gt; *a* &amp; b","mrkdwn":false}""", Only.Body);
    }

    [Fact]
    public async Task A_webhook_gets_the_event_with_the_message_beside_it()
    {
        Inbox inbox = new();
        using Folder data = new();
        using NotifyRig rig = new(data, inbox) { Bearing = 90 };
        await rig.RunAsync(1);
        using IChannel channel = Open($"webhook: \"{server.Url}/hook\", token_file: token");

        await channel.SendAsync(inbox.Messages[0], TestContext.Current.CancellationToken);

        JsonNode json = Only.Json;
        Assert.Equal($"Bearer {Secret}", Only.Headers["Authorization"]);
        Assert.Equal("mill bearing/hot raised critical", $"{json["station"]} {json["alarm"]} {json["change"]} {json["severity"]}");
        Assert.Equal("raised", (string?)json["notification"]!["kind"]);
        Assert.Equal("bearing/hot", (string?)json["notification"]!["events"]![0]!["alarm"]);
    }

    [Fact]
    public async Task An_address_and_its_login_can_come_from_a_file()
    {
        folder.Write("address", $"{server.Url.Replace("//", "//me:p%40ss@")}/ping/abc?status=up\n");

        await SendAsync("heartbeat: { file: address }");

        Assert.Equal(("GET", "/ping/abc?status=up"), (Only.Method, Only.Path));
        Assert.Equal($"Basic {Convert.ToBase64String("me:p@ss"u8)}", Only.Headers["Authorization"]);
    }

    [Fact]
    public async Task Ntfy_is_posted_to_the_root_of_its_server_and_stays_a_message()
    {
        await SendAsync($"ntfy: \"{server.Url}/base/pumps\"", new string('³', 9000));

        Assert.Equal(("/base/", "pumps"), (Only.Path, (string?)Only.Json["topic"]));
        Assert.InRange(Encoding.UTF8.GetByteCount((string)Only.Json["message"]!), 3000, 4095);
    }

    [Theory]
    [InlineData(202, DeliveryStatus.Sent)]
    [InlineData(302, DeliveryStatus.Refused)]
    [InlineData(400, DeliveryStatus.Refused)]
    [InlineData(403, DeliveryStatus.Refused)]
    [InlineData(408, DeliveryStatus.Failed)]
    [InlineData(429, DeliveryStatus.Failed)]
    [InlineData(503, DeliveryStatus.Failed)]
    public async Task An_answer_is_judged_by_its_code_and_never_repeated_or_followed(int status, DeliveryStatus expected)
    {
        server.Status = status;
        server.Body = "no such hook: s3cret";
        server.Header = ("Location", $"{server.Url}/elsewhere");

        Delivery delivery = await SendAsync($"webhook: \"{server.Url}/s3cret\"");

        Assert.Equal(expected, delivery.Status);
        Assert.DoesNotContain("s3cret", delivery.Trouble ?? "");
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task Retry_after_is_read()
    {
        server.Status = 429;
        server.Header = ("Retry-After", "90");

        Assert.Equal(TimeSpan.FromSeconds(90), (await SendAsync($"webhook: \"{server.Url}\"")).RetryAfter);
    }

    [Fact]
    public void The_command_tries_every_channel_and_says_what_is_wrong_without_a_secret()
    {
        int closed = Wait.FreePort();
        string file = folder.Write("station.yaml", Yaml.Of($$"""
            notify:
              good:  { webhook: "{{server.Url}}/s3cret" }
              down:  { telegram: 1, token_file: token, server: "http://127.0.0.1:{{closed}}" }
              tls:   { webhook: "https://127.0.0.1:{{closed}}/s3cret" }
              mail:  { email: a@example.org, from: b@example.org, smtp: "smtp://127.0.0.1:{{closed}}" }
              typed: { ntfy: "{{server.Url}}/t", token_file: s3cret }
            """));

        Cli result = Cli.Run("notify", file);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("good: the server took the test message. FAULT down: Nothing listens at that address.", result.Prose);
        Assert.Contains("FAULT mail: Nothing listens", result.Prose);
        Assert.Contains("There is no such file", result.Prose);
        Assert.Contains("4 channels to fix", result.Prose);
        Assert.DoesNotContain("s3cret", result.Output + result.Error);
        Assert.Equal("test", (string?)Only.Json["notification"]!["kind"]);
        Cli.Run("notify", file, "good").Succeeded();
        Cli.Run("notify", file, "god").RefusedWith("Did you mean 'good'?");
    }

    // These files are only read. Nothing is sent.
    [Theory]
    [InlineData("ntfy: \"http://ntfy.example.org/s3cret\", token_file: t", "never sent without TLS")]
    [InlineData("ntfy: \"http://ntfy.example.org/t?auth=s3cret\"", "never sent without TLS")]
    [InlineData("webhook: \"http://me:s3cret@example.org/\"", "never sent without TLS")]
    [InlineData("telegram: 1, token_file: t, server: \"http://example.org\"", "never sent without TLS")]
    [InlineData("email: a@example.org, from: b@example.org, smtp: mail.example.org, username: u, password_file: p, starttls: false", "without TLS")]
    [InlineData("email: a@example.org, from: b@example.org, smtp: \"smtp://u:s3cret@mail.example.org\"", "must not hold a login")]
    [InlineData("email: a@example.org, from: b@example.org, smtp: \"smtps://mail.example.org\"", "STARTTLS port")]
    [InlineData("email: \"a@example.org\\r\\nBcc: c@example.org\", from: b@example.org, smtp: mail.example.org", "is not an e-mail address")]
    [InlineData("email: a@example.org, smtp: mail.example.org", "'from' is missing")]
    [InlineData("ntfy: \"https://ntfy.example.org/\"", "must end with a topic")]
    [InlineData("ntfy: ntfy.example.org/s3cret", "not a web address")]
    [InlineData("telegram: \"123:s3cret\", token_file: t", "takes a chat's number")]
    [InlineData("telegram: 1", "'token_file' is missing")]
    [InlineData("ntfy: \"https://example.org/t\", webhook: \"https://example.org\"", "needs exactly one of")]
    [InlineData("ntfy: \"https://example.org/t\", alarms: critcal", "Did you mean 'critical'?")]
    [InlineData("ntfy: \"https://example.org/t\", alarms: []", "names none")]
    [InlineData("ntfy: \"https://example.org/t\", daily_report: 7 am", "a time from")]
    [InlineData("heartbeat: \"https://example.org/t\", remind_every: 1 h", "is not a key")]
    public void A_mistake_is_refused_with_its_place_and_no_secret(string keys, string cause)
    {
        string problem = Yaml.Problem($"notify: {{ c: {{ {keys} }} }}");

        Assert.StartsWith("station.yaml:3:", problem);
        Assert.Contains(cause, problem);
        Assert.DoesNotContain("s3cret", problem);
    }

    private IChannel Open(string keys) =>
        StationFiles.Format.Parse(folder["station.yaml"], Yaml.Of($"notify: {{ c: {{ {keys} }} }}")).Settings<NotifySettings>().Channels[0].Open();

    private async Task<Delivery> SendAsync(string keys, string text = "Text")
    {
        using IChannel channel = Open(keys);
        return await channel.SendAsync(new Notification(NotificationKind.Test, Urgency.Information, "Title", text), TestContext.Current.CancellationToken);
    }
}
