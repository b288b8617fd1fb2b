using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using PumpMonitor.Engine;
using PumpMonitor.Stations.Text;
using PumpMonitor.Web.Access;
using PumpMonitor.Web.Api;
using PumpMonitor.Web.Live;

namespace PumpMonitor.Web;

/// <summary>The web server of one running station. It is Kestrel alone, outside the host, so that nothing that happens to it can stop monitoring.</summary>
public sealed partial class PageServer : IAsyncDisposable
{
    private const int NeighbouringPorts = 9;

    private readonly IPEndPoint wanted;
    private readonly bool mayMove;
    private readonly AccessPolicy access;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private KestrelServer? server;
    private string? loggedFailure;

    /// <exception cref="InputException">The token cannot be read.</exception>
    public PageServer(HttpSettings settings, ServedStation station, TimeProvider time, ILogger<PageServer> logger)
    {
        wanted = settings.Listen.EndPoint!;
        mayMove = settings.Listen.IsDefault;
        this.time = time;
        this.logger = logger;
        LiveBoard board = new(station);
        access = new AccessPolicy(settings, Token.Read(settings, Environment.GetEnvironmentVariable));
        Listener = board;
        Routes = new Routes(board, access, time, logger);
    }

    /// <summary>It must be given the station's results from the first sample on.</summary>
    public IStationListener Listener { get; }

    /// <summary>Null while it is not served.</summary>
    public Uri? Address { get; private set; }

    /// <summary>Says that the default port was taken, if it was.</summary>
    public string? Note { get; private set; }

    internal Routes Routes { get; }

    /// <exception cref="InputException">The token cannot be read.</exception>
    public static void CheckToken(HttpSettings settings) => Token.Read(settings, Environment.GetEnvironmentVariable);

    /// <summary>Any failure but a taken port is only logged, and <see cref="KeepTryingAsync"/> takes it up.</summary>
    /// <exception cref="InputException">A stated port is taken.</exception>
    public async Task StartAsync()
    {
        if (await TryListenAsync() is { InnerException: AddressInUseException })
        {
            throw new InputException(
                new SourceLocation($"{wanted}"), "Another program has this port, so the page cannot be served. Give another with --http, or --http off.");
        }
    }

    /// <summary>At boot, the address to listen on may come up after the service.</summary>
    public async Task KeepTryingAsync(CancellationToken stopping)
    {
        while (server is null)
        {
            await Task.Delay(TimeSpan.FromSeconds(10), time, stopping);
            await TryListenAsync();
        }
    }

    /// <summary>Cuts every connection: a stream never ends by itself, and its page must know at once.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref server, null) is { } running)
        {
            await running.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            running.Dispose();
        }
    }

    private static KestrelServerOptions OptionsFor(IPEndPoint endPoint)
    {
        KestrelServerOptions kestrel = new();
        kestrel.Listen(endPoint, listener => listener.Protocols = HttpProtocols.Http1);
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = 256;
        kestrel.Limits.MaxRequestLineSize = 4096;
        kestrel.Limits.MaxRequestBodySize = 4096;
        kestrel.Limits.MaxRequestBufferSize = 1 << 16;
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(30);
        return kestrel;
    }

    private async Task<Exception?> TryListenAsync()
    {
        Exception? failure = null;
        int[] ports = mayMove ? [.. Enumerable.Range(wanted.Port, 1 + NeighbouringPorts).Where(port => port <= IPEndPoint.MaxPort), 0] : [wanted.Port];
        foreach (int port in ports)
        {
            failure = await TryListenAsync(new IPEndPoint(wanted.Address, port));
            if (failure is null)
            {
                Announce(hasMoved: port != wanted.Port);
                return null;
            }
        }

        if (failure!.InnerException is not AddressInUseException && loggedFailure != failure.Message)
        {
            loggedFailure = failure.Message;
            LogNotServed(wanted, failure.Message);
        }

        return failure;
    }

    private async Task<Exception?> TryListenAsync(IPEndPoint endPoint)
    {
        SocketTransportFactory sockets = new(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        KestrelServer trial = new(Options.Create(OptionsFor(endPoint)), sockets, NullLoggerFactory.Instance);
        try
        {
            await trial.StartAsync(new Application(Routes), CancellationToken.None);
            server = trial;
            return null;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            trial.Dispose();
            return failure;
        }
    }

    private void Announce(bool hasMoved)
    {
        bool isEverywhere = wanted.Address.Equals(IPAddress.Any) || wanted.Address.Equals(IPAddress.IPv6Any);
        Uri bound = new(server!.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First());
        Address = isEverywhere ? new UriBuilder(bound) { Host = "localhost" }.Uri : bound;
        Note = hasMoved ? $"Port {wanted.Port} is taken, so the page is on port {bound.Port}." : null;
        string elsewhere = isEverywhere ? " and on this port of every network" : "";
        LogServed(Address, elsewhere, hasMoved ? $" ({Note})" : "");
        if (access.Changes == ChangeAccess.Refused)
        {
            LogReadOnly(AccessPolicy.HowToAllowChanges);
        }
    }

    [LoggerMessage(LogLevel.Information, "The page is at {Address}{Elsewhere}{Note}")]
    private partial void LogServed(Uri address, string elsewhere, string note);

    [LoggerMessage(LogLevel.Warning, "The page is open to the network and has no token, so alarms cannot be acknowledged on it. {Remedy}")]
    private partial void LogReadOnly(string remedy);

    [LoggerMessage(LogLevel.Warning, "The page cannot be served at {EndPoint} ({Reason}). Monitoring goes on, and it is tried again every 10 s.")]
    private partial void LogNotServed(IPEndPoint endPoint, string reason);

    private sealed class Application(Routes routes) : IHttpApplication<HttpContext>
    {
        public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

        public Task ProcessRequestAsync(HttpContext context) => routes.ServeAsync(context);

        public void DisposeContext(HttpContext context, Exception? exception)
        {
        }
    }
}
