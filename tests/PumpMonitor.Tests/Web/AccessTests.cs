using Microsoft.AspNetCore.Http;
using PumpMonitor.Stations.Text;
using PumpMonitor.Web.Access;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Tests.Web;

public class AccessTests
{
    private const string Secret = "0123456789abcdef", Acknowledge = """{ "action": "acknowledge", "alarm": "all" }""";

    [Theory]
    [InlineData(421, "Host: rebound.example")]
    [InlineData(421, "Host: 127.0.0.1.example")]
    [InlineData(403, "Origin: http://other.example")]
    [InlineData(403, "Origin: http://127.0.0.1:1")]
    [InlineData(403, "Origin: null")]
    [InlineData(403, "Sec-Fetch-Site: cross-site")]
    [InlineData(403, "Sec-Fetch-Site: same-site")]
    [InlineData(415, "Content-Type: text/plain")]
    [InlineData(200, "Host: localhost")]
    [InlineData(200, "Host: [::1]:8080")]
    public async Task Another_site_cannot_acknowledge_an_alarm(int status, string header)
    {
        await using Served served = await new Served(Well.With(), Well.Throttled).StartAsync(30);

        Assert.Equal(status, (await served.SendAsync("api/v1/alarms", Acknowledge, header)).Status);
        Assert.Equal(status == 200, served.Live.Service.Alarms.All(alarm => alarm.IsAcknowledged));
    }

    [Fact]
    public async Task Another_site_may_link_to_the_page_but_not_read_it()
    {
        await using Served served = await new Served(Well.With("http: { hosts: [pumps.example.org] }")).StartAsync();

        Assert.Equal(200, (await served.SendAsync("/", null, "Host: pumps.example.org", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")).Status);
        Assert.Equal(403, (await served.SendAsync("api/v1/state", null, "Sec-Fetch-Site: cross-site")).Status);
        Assert.Equal(421, (await served.SendAsync("metrics", null, "Host: other.example.org")).Status);
        using HttpResponseMessage page = await served.Client.GetAsync("/", TestContext.Current.CancellationToken);
        Assert.Matches(
            "^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'$", page.Headers.GetValues("Content-Security-Policy").Single());
    }

    // The gate alone, since no test listens beyond loopback.
    [Theory]
    [InlineData("listen: '127.0.0.1:80'", null, null, 200)]
    [InlineData("listen: '[::1]:80'", null, null, 200)]
    [InlineData("listen: '0.0.0.0:80'", null, null, 403)]
    [InlineData("listen: '[::]:80'", null, "Bearer ", 403)]
    [InlineData("listen: '192.0.2.7:80'", "", $"Bearer {Secret}", 403)]
    [InlineData("hosts: pumps.example.org", null, null, 403)]
    [InlineData("listen: '0.0.0.0:80'", Secret, null, 401)]
    [InlineData("listen: '0.0.0.0:80'", Secret, $"Bearer {Secret}0", 401)]
    [InlineData("listen: '0.0.0.0:80'", Secret, $"Basic {Secret}", 401)]
    [InlineData("listen: '0.0.0.0:80'", Secret, $"Bearer {Secret}", 200)]
    [InlineData("listen: '127.0.0.1:80'", Secret, null, 401)]
    public void Beyond_loopback_a_change_needs_the_token(string http, string? token, string? authorization, int status)
    {
        HttpSettings settings = Yaml.Station($"http: {{ {http} }}").Settings<HttpSettings>();
        AccessPolicy gate = new(settings, Token.Read(settings, name => name == "PUMPMONITOR_HTTP_TOKEN" ? token : null));
        HttpRequest request = new DefaultHttpContext { Request = { ContentType = "application/json", Headers = { Authorization = authorization } } }.Request;

        Assert.Equal(status, Record.Exception(() => gate.AdmitChange(request)) is { } refusal ? Assert.IsType<RefusedException>(refusal).Status : 200);
    }

    [Theory]
    [InlineData("token_env: SHORT", "16 to 512")]
    [InlineData("token_env: hunter2", "not set")]
    [InlineData("token_file: gone", "no such file")]
    public void A_token_that_cannot_be_used_is_refused_and_not_shown(string http, string reason)
    {
        HttpSettings settings = Yaml.Station($"http: {{ {http} }}").Settings<HttpSettings>();

        string message = Assert.Throws<InputException>(() => Token.Read(settings, name => name == "SHORT" ? "hunter2" : null)).Message;

        Assert.Matches($"^station.yaml:3:.*{reason}", message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Theory]
    [InlineData("listen: 8080", "Write 127.0.0.1:8080")]
    [InlineData("listen: '0:8080'", "not an IP address")]
    [InlineData("listen: 'pi.local:8080'", "not an IP address")]
    [InlineData("listen: '127.0.0.1:80800'", "and a port")]
    [InlineData("hosts: ['http://a.example']", "no scheme or port")]
    [InlineData("token_file: a, token_env: B", "Keep one")]
    public void A_wrong_http_section_says_what_to_write(string http, string remedy) => Assert.Contains(remedy, Yaml.Problem($"http: {{ {http} }}"));

    [Fact]
    public void By_default_the_page_is_on_loopback_and_it_can_be_turned_off()
    {
        Assert.Equal("127.0.0.1:8080", $"{Yaml.Station("").Settings<HttpSettings>().Listen.EndPoint}");
        Assert.Null(Yaml.Station("http: { listen: off }").Settings<HttpSettings>().Listen.EndPoint);
    }
}
