using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Hydraulics;
using PumpMonitor.Reports.Charts;
using PumpMonitor.Web.Access;
using PumpMonitor.Web.Days;
using PumpMonitor.Web.History;
using PumpMonitor.Web.Live;
using PumpMonitor.Web.Metrics;
using PumpMonitor.Web.Page;

namespace PumpMonitor.Web.Api;

/// <summary>Every route, and the one place where a request is admitted and a failure becomes a reply.</summary>
internal sealed partial class Routes
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        + "frame-ancestors 'none'";

    private readonly Dictionary<string, (string Method, RequestDelegate Serve)> routes;
    private readonly LiveBoard board;
    private readonly AccessPolicy gate;
    private readonly ILogger logger;
    private string? lastFault;

    public Routes(LiveBoard board, AccessPolicy gate, TimeProvider time, ILogger logger)
    {
        (this.board, this.gate, this.logger) = (board, gate, logger);
        (StateJson state, HistoryRoutes history) = (new(board), new(board));
        routes = new(PageFiles.All.ToDictionary(file => file.Path, file => (HttpMethods.Get, file.Serve)))
        {
            ["/api/v1/station"] = (HttpMethods.Get, ServeStationAsync),
            ["/api/v1/state"] = (HttpMethods.Get, context => context.SendAsync(state.Of(board.Now))),
            ["/api/v1/stream"] = (HttpMethods.Get, new StateStream(board, state, time).ServeAsync),
            ["/api/v1/trend"] = (HttpMethods.Get, history.ServeTrendAsync),
            ["/api/v1/export"] = (HttpMethods.Get, history.ServeCsvAsync),
            ["/api/v1/days"] = (HttpMethods.Get, new DaysRoute(board).ServeAsync),
            ["/api/v1/alarms"] = (HttpMethods.Post, ServeAlarmCommandAsync),
            ["/healthz"] = (HttpMethods.Get, ServeHealthAsync),
            ["/metrics"] = (HttpMethods.Get, context => context.SendAsync(new PrometheusText(board).Write(), PrometheusText.ContentType)),
        };
        if (board.Served.Simulation is { } plant)
        {
            routes["/api/v1/simulation"] = (HttpMethods.Post, async context =>
                await context.SendOutcomeAsync(await context.ReadJsonAsync(json => SimulationCommand.Execute(json, plant))));
        }
    }

    public IEnumerable<string> Paths => routes.Keys;

    public async Task ServeAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Cross-Origin-Resource-Policy"], headers["Referrer-Policy"]) = ("same-origin", "same-origin");
        try
        {
            await Admit(context)(context);
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested && !context.Response.HasStarted)
        {
            var (status, message) = failure switch
            {
                RefusedException refused => (refused.Status, refused.Message),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                _ => (StatusCodes.Status500InternalServerError, Report(failure)),
            };
            await context.SendOutcomeAsync(Result.None<string>(message), status);
        }
    }

    private RequestDelegate Admit(HttpContext context)
    {
        HttpRequest request = context.Request;
        gate.Admit(request);
        if (!routes.TryGetValue(request.Path.Value ?? "", out var route))
        {
            throw new RefusedException(StatusCodes.Status404NotFound, "There is nothing at this path.");
        }

        if (request.Method != route.Method && !(HttpMethods.IsHead(request.Method) && request.Path.Value is "/" or "/healthz"))
        {
            context.Response.Headers.Allow = route.Method;
            throw new RefusedException(StatusCodes.Status405MethodNotAllowed, $"This path takes {route.Method}.");
        }

        if (HttpMethods.IsPost(route.Method))
        {
            gate.AdmitChange(request);
        }

        return route.Serve;
    }

    // A page that asks again every second must not fill the log.
    private string Report(Exception fault)
    {
        if (Interlocked.Exchange(ref lastFault, fault.Message) != fault.Message)
        {
            LogFault(fault.ToString());
        }

        return "This is a fault in the program. The service's log has the details.";
    }

    private Task ServeStationAsync(HttpContext context) => context.SendAsync(Replies.Object(json =>
    {
        json.WriteBoolean("simulated", board.Served.Simulation is not null);
        json.WriteString("changes", gate.Changes.ToString().ToLowerInvariant());
        json.WriteNumber("publish_every_s", board.Station.Sampling.PublishEvery.TotalSeconds);
        StationJson.Write(json, board.Station, board.Served.Live.Layout);
    }));

    private async Task ServeAlarmCommandAsync(HttpContext context)
    {
        Result<AlarmCommand> command = await context.ReadJsonAsync(AlarmCommand.Read);
        await context.SendOutcomeAsync(command.HasValue ? board.Served.Live.Execute(command.Value) : Result.None<string>(command.Reason));
    }

    private Task ServeHealthAsync(HttpContext context) => context.SendOutcomeAsync(
        board.IsSampling ? "The monitor is sampling." : Result.None<string>("The monitor is not sampling."), StatusCodes.Status503ServiceUnavailable);

    [LoggerMessage(LogLevel.Error, "A request to the page failed, and monitoring goes on. Please report this: {Fault}")]
    private partial void LogFault(string fault);
}
