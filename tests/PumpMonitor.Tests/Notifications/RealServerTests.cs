using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using PumpMonitor.Tests.Integrations.Peers;

namespace PumpMonitor.Tests.Notifications;

/// <summary>The program itself, against a real ntfy and a real Mailpit on loopback.</summary>
public sealed class RealServerTests : IDisposable
{
    private readonly Folder folder = new();
    private readonly HttpClient client = new();
    private readonly List<Child> servers = [];
    private readonly int ntfyPort = Wait.FreePort();
    private readonly int smtpPort = Wait.FreePort();
    private readonly int mailApiPort = Wait.FreePort();

    private string Ntfy => $"ntfy: \"http://127.0.0.1:{ntfyPort}/pumps\"";

    private string Email => $"email: [ops@example.org, boss@example.org], from: mill@example.org, smtp: \"smtp://127.0.0.1:{smtpPort}\"";

    public void Dispose()
    {
        servers.ForEach(server => server.Dispose());
        client.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Nothing_is_lost_or_repeated_through_an_outage_and_two_kills()
    {
        _ = Peer.Installed("notify");
        using Mosquitto broker = await Mosquitto.StartedAsync();
        await RunAndKillAsync(broker, bearing: 90, "'phone' does not deliver", "'office' does not deliver");
        await RunAndKillAsync(broker, bearing: 20, "Cleared bearing/hot");
        await StartNtfyAsync();
        await StartMailpitAsync();
        await RunAndKillAsync(broker, bearing: 20, "Sent through 'phone'", "Sent through 'office'");
        await RunAndKillAsync(broker, bearing: 95, "Sent through 'phone'", "Sent through 'office'");

        string[] titles = ["Came and went: Wälzlager: hot (Mühle <b>)", "Critical, again: Wälzlager: hot (Mühle <b>)"];
        JsonNode[] pushes = await PushesAsync();
        JsonNode[] mails = await MailsAsync();
        Assert.Equal(titles, pushes.Select(push => (string?)push["title"]));
        Assert.Equal(titles, mails.Select(mail => (string?)mail["Subject"]));
        Assert.Equal(5, (int)pushes[1]["priority"]!);
        Assert.Contains("90 °C", (string?)pushes[0]["message"]);
        Assert.Contains("90 °C", (string?)mails[0]["Snippet"]);
        Assert.Equal(2, mails[0]["To"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_simulation_and_a_replay_notify_nobody()
    {
        using MockServer server = new();
        string file = folder.Write("station.yaml", Yaml.Of($$"""
            mqtt: off
            sensors: { t: { range: [0 degC, 100 degC] } }
            alarms: { t/hot: { above: -5 degC, severity: critical, on_delay: 0 s }, t/late: { above: -5 degC, on_delay: 6 s } }
            notify: { hook: { webhook: "{{server.Url}}" }, beat: { heartbeat: "{{server.Url}}" } }
            """));
        using Child service = Child.PumpMonitor("run", file, "--http", "off", "--simulate");
        await Wait.Until(() => service.Printed.Contains("ALARM t/late"), "the alarms");

        Assert.Contains("t/hot", Cli.Run("replay", file, folder.Write("log.csv", "time [s],t\n0,50\n10,51\n20,52\n")).Succeeded().Output);
        Assert.Contains("A simulation notifies nobody", service.Printed);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task Ntfy_refuses_a_wrong_token()
    {
        await StartNtfyAsync("--auth-file", folder["users.db"], "--auth-default-access", "deny-all");
        folder.Write("token", "tk_00000000000000000000000000000");

        Cli result = Cli.Run("notify", WriteStation($"phone: {{ {Ntfy}, token_file: token }}"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("(HTTP 401). Check the token", result.Prose);
    }

    [Fact]
    public async Task Mail_goes_with_a_login_over_starttls_and_only_to_a_trusted_server()
    {
        WriteCertificate();
        await StartMailpitAsync(
            "--smtp-tls-cert", folder["cert.pem"], "--smtp-tls-key", folder["key.pem"], "--smtp-require-starttls",
            "--smtp-auth-file", folder.Write("users", "mill:s3cret\n"));
        string file = WriteStation($"office: {{ {Email}, starttls: true, username: mill, password_file: password }}");

        async Task<string> NotifyAsync(string password, string command)
        {
            folder.Write("password", password);
            using Child notify = Child.PumpMonitorAfter(command, ["notify", file]);
            await notify.ExitCodeAsync();
            return notify.Printed;
        }

        string trust = $"export SSL_CERT_FILE={folder["cert.pem"]}";
        Assert.Contains("There is no secure connection", await NotifyAsync("s3cret", "true"));
        Assert.Contains("does not accept the login", await NotifyAsync("wrong", trust));
        Assert.Contains("Nothing to fix", await NotifyAsync("s3cret", trust));
        Assert.Equal("mill", (string?)Assert.Single(await MailsAsync())["Username"]);
    }

    [Fact]
    public async Task A_login_is_withheld_from_a_mail_server_that_offers_no_tls()
    {
        await StartMailpitAsync("--smtp-auth-accept-any", "--smtp-auth-allow-insecure");
        folder.Write("password", "s3cret");

        Cli result = Cli.Run("notify", WriteStation($"office: {{ {Email}, starttls: true, username: mill, password_file: password }}"));

        Assert.Contains("TLS", result.Prose);
        Assert.Empty(await MailsAsync());
    }

    [Fact]
    public async Task A_refused_recipient_is_reported_and_the_others_get_the_mail()
    {
        await StartMailpitAsync("--smtp-allowed-recipients", "^ops@");

        Cli result = Cli.Run("notify", WriteStation($"office: {{ {Email} }}"));

        Assert.Contains("refuses recipient 2 of 2", result.Prose);
        Assert.Single(await MailsAsync());
    }

    private string WriteStation(string channels, string sections = "mqtt: off") =>
        folder.Write("station.yaml", $"version: 1\nstation: {{ id: mill, name: \"Mühle <b>\" }}\n{sections}\nnotify: {{ {channels} }}");

    /// <param name="bearing">The temperature that the station's one sensor reads from its topic.</param>
    private async Task RunAndKillAsync(Mosquitto broker, int bearing, params string[] awaitedLines)
    {
        string file = WriteStation($"phone: {{ {Ntfy}, alarms: critical }}, office: {{ {Email}, alarms: critical }}", $$"""
            mqtt: { broker: "{{broker.Address}}" }
            devices: { broker: { chip: mqtt } }
            sensors: { bearing: { name: Wälzlager, device: broker, topic: bearing, stale_after: 1 h, unit: degC } }
            alarms: { bearing/hot: { above: 80 degC, severity: critical, on_delay: 0 s, off_delay: 0 s } }
            """);
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Address);
        using Child service = Child.PumpMonitor("run", file, "--http", "off");
        await Wait.Until(
            () => awaitedLines.All(service.Printed.Contains),
            string.Join(" and ", awaitedLines),
            () => sensor.PublishAsync("bearing", $"{bearing}").GetAwaiter().GetResult());

        // An event is logged before it is committed.
        await Wait.Until(() => bearing > 80 || Cli.Run("export", file, "--what", "events").Output.Contains("cleared"), "the event on the disk");
        await service.SignalAsync("KILL");
        await service.ExitCodeAsync();
    }

    // ntfy calls no other server unless it is told to, and the empty file keeps it from reading this machine's settings.
    private Task StartNtfyAsync(params string[] more)
    {
        string[] arguments = ["serve", "--config", folder.Write("ntfy.yml", ""), "--listen-http", $"127.0.0.1:{ntfyPort}", .. more];
        servers.Add(new Child(Peer.Installed("notify/bin/ntfy"), arguments));
        return Wait.ForPort(ntfyPort);
    }

    private async Task StartMailpitAsync(params string[] more)
    {
        string[] arguments =
        [
            "--disable-version-check", "--smtp-disable-rdns", "--database", folder["mail.db"],
            "--listen", $"127.0.0.1:{mailApiPort}", "--smtp", $"127.0.0.1:{smtpPort}", .. more,
        ];
        servers.Add(new Child(Peer.Installed("notify/bin/mailpit"), arguments));
        await Wait.ForPort(smtpPort);
        await Wait.ForPort(mailApiPort);
    }

    private async Task<JsonNode[]> PushesAsync()
    {
        string lines = await client.GetStringAsync($"http://127.0.0.1:{ntfyPort}/pumps/json?poll=1", TestContext.Current.CancellationToken);
        return [.. lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }

    /// <summary>The oldest first.</summary>
    private async Task<JsonNode[]> MailsAsync()
    {
        string list = await client.GetStringAsync($"http://127.0.0.1:{mailApiPort}/api/v1/messages", TestContext.Current.CancellationToken);
        return [.. JsonNode.Parse(list)!["messages"]!.AsArray().OfType<JsonNode>().Reverse()];
    }

    private void WriteCertificate()
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=mail", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write("cert.pem", certificate.ExportCertificatePem());
        folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
    }
}
