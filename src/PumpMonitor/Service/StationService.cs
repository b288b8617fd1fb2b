using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Sensors.Clock;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Web;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Service;

/// <summary>Puts a live station together, and runs it on the Generic Host until SIGTERM or Ctrl+C.</summary>
/// <param name="relays">They outlive it, so that a reload does not switch them.</param>
internal sealed partial class StationService(ServiceSetup setup, HeldRelays relays, TimeProvider time, ILogger logger)
{
    private readonly TaskCompletionSource<LiveStation> started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Never ends if the station cannot be put together.</summary>
    public Task<LiveStation> Started => started.Task;

    /// <param name="onReady">May add outputs, before the first sample.</param>
    public async Task RunAsync(Action<LiveStation, StationSensors, StationPublisher, PageServer?>? onReady, CancellationToken stopping)
    {
        (Target target, MqttSettings mqtt, HttpSettings http) = setup;
        (Station station, DataFolder folder, Run run) = (target.Station, target.Folder, Run.New(isSimulated: target.Scenario is not null));
        LiveStation live = new(station, run, time, logger) { WallClock = () => new WallTime(time.GetUtcNow(), SystemClock.IsSynchronised()) };
        ServiceRequests requests = new(target, live, logger);

        // The folder is claimed first, so that a second instance is refused before it touches a bus or a relay.
        using Recorder recorder = new(station, folder, run.IsSimulated, live.Faults, time, logger);
        StationPublisher publisher = new(live, mqtt, recorder, time, logger);
        requests.LoadCommissioning();
        using StationSensors sensors = new(target, mqtt, time, logger);
        live.Recorder = recorder;
        live.Outputs.AddRange([recorder, publisher]);
        await using PageServer? page = StationPage.Attach(http, live, folder, sensors.Plant, () => new(publisher.IsConnected, publisher.Trouble), time, logger);
        onReady?.Invoke(live, sensors, publisher, page);
        await (page?.StartAsync() ?? Task.CompletedTask);
        live.Relays = relays.For(station, sensors.Hardware);

        // They stop in reverse order, so the last frame is published, and what was published is recorded as such.
        BackgroundService[] services =
        [
            new Loop(recorder.RunAsync),
            new Loop(publisher.RunAsync),
            new Loop(token => ServeRequestsAsync(requests, token)),
            new Loop(token => page?.KeepTryingAsync(token) ?? Task.CompletedTask),
            new StationWorker(live, sensors, station.Sampling.Period, time),
        ];
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        foreach (BackgroundService service in services)
        {
            builder.Services.AddSingleton<IHostedService>(_ => service);
        }

        LogStarted(station.Name, run.IsSimulated ? "simulated sensors" : "sensors", 1 / station.Sampling.Period.TotalSeconds, run.Id, folder.Path);
        using (IHost host = builder.Build())
        {
            await host.StartAsync(CancellationToken.None);
            started.SetResult(live);
            await host.WaitForShutdownAsync(stopping);
        }

        // The host stops when a service throws, but keeps the exception to itself.
        await Task.WhenAll(services.Select(service => service.ExecuteTask).OfType<Task>().Where(task => task.IsFaulted));
        LogStopped(recorder.Frames.Waiting + recorder.Events.Waiting is > 0 and var waiting ? $" {waiting} messages have not reached the broker yet." : "");
    }

    private async Task ServeRequestsAsync(ServiceRequests requests, CancellationToken stopping)
    {
        for (bool hasWarned = false; ; hasWarned = true)
        {
            try
            {
                await new ControlSocket(setup.Target.Folder).ServeAsync(requests.Answer, stopping);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SocketException)
            {
                if (!hasWarned)
                {
                    LogNoSocket();
                }

                await Task.Delay(TimeSpan.FromSeconds(10), time, stopping);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Monitoring {Station} from {Source} at {Rate:0.###} Hz (run {Run}), with its data in {Folder}")]
    private partial void LogStarted(string station, string source, double rate, string run, string folder);

    [LoggerMessage(LogLevel.Warning, "Commands such as 'acknowledge' cannot reach this service until its data folder is writable.")]
    private partial void LogNoSocket();

    [LoggerMessage(LogLevel.Information, "Stopped.{Waiting}")]
    private partial void LogStopped(string waiting);

    private sealed class Loop(Func<CancellationToken, Task> run) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken) => run(stoppingToken);
    }
}
