using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Web.Access;
using PumpMonitor.Web.Api;
using PumpMonitor.Web.History;

namespace PumpMonitor.Tests.Web;

public class ServerTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_default_port_that_is_taken_gives_way_to_another()
    {
        using TcpListener squatter = new(IPAddress.Loopback, 0);
        squatter.Start();
        await using Served served = new(Well.With()) { Settings = new(ListenAddress.Default with { EndPoint = (IPEndPoint)squatter.LocalEndpoint }) };

        await served.StartAsync();

        Assert.True(served.Live.Log.Has($"Port {((IPEndPoint)squatter.LocalEndpoint).Port} is taken, so the page is on port {served.Server.Address!.Port}."));
        Assert.Equal(200, (await served.SendAsync("healthz")).Status);
    }

    [Fact]
    public void A_stated_port_that_is_taken_is_an_error()
    {
        using TcpListener squatter = new(IPAddress.Loopback, 0);
        squatter.Start();
        using Folder folder = new();
        string station = folder.Write("s.yaml", Yaml.Of($"http: {{ listen: '{squatter.LocalEndpoint}' }}"));

        Cli.Run("run", station, "--simulate", "--broker", $"mqtt://{squatter.LocalEndpoint}")
            .RefusedWith($"{squatter.LocalEndpoint}: Another program has this port");
    }

    [Fact]
    public async Task An_address_that_cannot_be_bound_does_not_stop_monitoring()
    {
        // Loopback in its IPv4-mapped form, which an IPv6-only socket refuses.
        await using Served served = new(Well.With()) { Settings = new(ListenAddress.Parse("[::ffff:127.0.0.1]:0").Value) };

        await served.StartAsync(3);

        Assert.True(served.Live.Log.Has("Monitoring goes on"));
        Assert.Equal((null, 3), (served.Server.Address, served.Live.Frames.Count));
    }

    [Fact]
    public async Task The_service_reports_its_broker_and_stops_on_sigterm_with_a_stream_open()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        string station = broker.Files.Write("s.yaml", Yaml.Of(Well.Sections));
        using Child service = Child.PumpMonitor("run", station, "--simulate", "--broker", $"{broker.Address}", "--http", "127.0.0.1:0");
        await Wait.Until(() => service.Printed.Contains("The page is at"), "the page");
        using HttpClient client = Served.ClientOf(new Uri(Regex.Match(service.Printed, @"The page is at (\S+)").Groups[1].Value));
        using StreamReader stream = new(await client.GetStreamAsync("api/v1/stream", Stop));

        await ReadUntilAsync(stream, "\"connected\":true");
        await broker.StopAsync();
        await ReadUntilAsync(stream, "\"connected\":false,\"reason\":\"");
        await service.SignalAsync("TERM");

        Assert.Equal(0, await service.ExitCodeAsync());
        Assert.Contains("Stopped.", service.Printed);
    }

    [Fact]
    public async Task Health_follows_sampling()
    {
        await using Served served = await new Served(Well.With()).StartAsync(0);
        Assert.Equal(503, (await served.SendAsync("healthz")).Status);

        await served.Live.RunAsync(1);
        Assert.Equal(200, (await served.SendAsync("healthz")).Status);

        served.Live.Time.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal((503, """{"ok":false,"message":"The monitor is not sampling."}"""), await served.SendAsync("healthz"));
    }

    [Fact]
    public async Task Streams_are_counted_and_a_closed_one_frees_its_place()
    {
        await using Served served = await new Served(Well.With()).StartAsync();
        Task<HttpResponseMessage> OpenAsync() => served.Client.GetAsync("api/v1/stream", HttpCompletionOption.ResponseHeadersRead, Stop);

        HttpResponseMessage[] replies = await Task.WhenAll(Enumerable.Range(0, 33).Select(_ => OpenAsync()));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, Assert.Single(replies, reply => !reply.IsSuccessStatusCode).StatusCode);
        Assert.Equal(200, (await served.SendAsync("api/v1/state")).Status);
        replies.First(reply => reply.IsSuccessStatusCode).Dispose();
        await Wait.Until(() => OpenAsync().GetAwaiter().GetResult().IsSuccessStatusCode, "a place");
        GC.KeepAlive(replies);
    }

    [Fact]
    public async Task A_stalled_reader_holds_up_nothing_and_is_dropped()
    {
        FakeTimeProvider time = new();
        await using Served served = await new Served(Well.With(), Well.Throttled).StartAsync(time: time);
        using StalledReader reader = new();
        DefaultHttpContext context = new() { Request = { Method = "GET", Host = new("localhost"), Path = "/api/v1/stream" }, Response = { Body = reader } };
        context.Features.Set<IHttpRequestLifetimeFeature>(reader);
        Task stalled = served.Server.Routes.ServeAsync(context);

        await served.Live.RunAsync(30);
        using StreamReader other = new(await served.Client.GetStreamAsync("api/v1/stream", Stop));

        await ReadUntilAsync(other, "\"alarms\":[\"p/low_flow\"]");
        Assert.False(stalled.IsCompleted);
        time.Advance(TimeSpan.FromSeconds(10));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stalled);
    }

    [Fact]
    public async Task History_is_read_one_request_at_a_time_with_a_bounded_line()
    {
        RequestLimiter turns = new(maxInLine: 2);
        using ManualResetEventSlim finish = new();
        Task<bool> first = turns.TakeAsync(() => finish.Wait(Timeout.Infinite, Stop), Stop), second = turns.TakeAsync(() => finish.IsSet, Stop);

        Assert.Equal(503, (await Assert.ThrowsAsync<RefusedException>(() => turns.TakeAsync(() => true, Stop))).Status);
        finish.Set();
        Assert.True(await first && await second && await turns.TakeAsync(() => true, Stop));
    }

    private static async Task ReadUntilAsync(StreamReader stream, string wanted)
    {
        for (int lines = 0; !(await stream.ReadLineAsync(Stop))!.Contains(wanted); lines++)
        {
            Assert.True(lines < 300, $"Gave up waiting for {wanted}.");
        }
    }

    private sealed class StalledReader : MemoryStream, IHttpRequestLifetimeFeature
    {
        private readonly CancellationTokenSource gone = new();

        public CancellationToken RequestAborted
        {
            get => gone.Token;
            set => throw new NotSupportedException();
        }

        public void Abort() => gone.Cancel();

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            await Task.Delay(Timeout.Infinite, cancellationToken);
    }
}
