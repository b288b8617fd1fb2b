using System.Text;
using System.Text.Json.Nodes;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Web;
using PumpMonitor.Web.Access;
using PumpMonitor.Web.Live;

namespace PumpMonitor.Tests.Support;

/// <summary>A <see cref="Support.Live"/> station with its page on a free loopback port. Only the server's own pauses run on real time.</summary>
internal sealed class Served : IAsyncDisposable
{
    private readonly bool isReal;
    private HttpClient? client;

    /// <param name="isReal">Whether to keep the plant from the page, as if the sensors were real.</param>
    public Served(Station station, string scenario = "steady", bool isReal = false)
    {
        (Live, this.isReal) = (new Live(station, scenario, Files["data"]), isReal);
        Settings = station.Settings<HttpSettings>() with { Listen = ListenAddress.Parse("127.0.0.1:0").Value };
    }

    public Folder Files { get; } = new();

    public Live Live { get; }

    public HttpSettings Settings { get; set; }

    public PageServer Server { get; private set; } = null!;

    public string? BrokerTrouble { get; set; }

    public HttpClient Client => client ??= ClientOf(Server.Address!);

    public static HttpClient ClientOf(Uri address) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    public static Task<Served> BoosterAsync(string scenario = "steady") => new Served(Yaml.BuiltIn("field-station"), scenario).StartAsync();

    /// <param name="seconds">How long the station then runs.</param>
    public async Task<Served> StartAsync(double seconds = 2, TimeProvider? time = null)
    {
        ServedStation served = StationPage.Describe(
            Live.Service,
            new DataFolder(Files["data"]),
            isReal ? null : Live.Plant,
            () => new BrokerState(IsConnected: false, BrokerTrouble, Live.MqttFrames.Waiting, Live.MqttEvents.Waiting));
        Server = new PageServer(Settings, served, time ?? TimeProvider.System, Live.Log.For<PageServer>());
        Live.Outputs.Add("page", Server.Listener);
        await Server.StartAsync();
        await Live.RunAsync(seconds);
        return this;
    }

    public Task<string> TextAsync(string path) => Client.GetStringAsync(path, TestContext.Current.CancellationToken);

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await TextAsync($"api/v1/{path}"))!;

    /// <param name="body">Null for a GET.</param>
    /// <param name="headers">As in "Host: example.org".</param>
    public async Task<(int Status, string Body)> SendAsync(string path, string? body = null, params string[] headers)
    {
        using HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, path);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        foreach (string[] header in headers.Select(line => line.Split(": ")))
        {
            if (!request.Headers.TryAddWithoutValidation(header[0], header[1]))
            {
                request.Content!.Headers.ContentType = new(header[1]);
            }
        }

        using HttpResponseMessage reply = await Client.SendAsync(request, TestContext.Current.CancellationToken);
        return ((int)reply.StatusCode, await reply.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    public async Task MoveAsync(string controls) => Assert.Equal(200, (await SendAsync("api/v1/simulation", controls)).Status);

    public async ValueTask DisposeAsync()
    {
        client?.Dispose();
        await (Server?.DisposeAsync() ?? ValueTask.CompletedTask);
        Live.Dispose();
        Files.Dispose();
    }
}
