using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Service;

/// <summary>
/// The Generic Host behind <c>run</c> and <c>demo</c>. Its singletons last as long as the process. Each run of the station is a scope,
/// which a reload replaces.
/// </summary>
internal static class ServiceHost
{
    /// <param name="readSetup">Is called at the start and at each reload.</param>
    public static HostApplicationBuilder CreateBuilder(ReadSetup readSetup, IEnumerable<OutputKind> outputs, ILoggerProvider log, LogLevel logLevel)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });

        // The host's own lines say nothing that a technician needs, and RunAsync passes on the exception that it would log.
        builder.Logging.AddProvider(log).SetMinimumLevel(logLevel).AddFilter("Microsoft", LogLevel.None);

        IServiceCollection services = builder.Services;
        services.AddSingleton(readSetup);
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton<IWallClock, SystemWallClock>();
        services.AddSingleton(_ => SystemdReports.OfProcess());
        services.AddSingleton<Supervisor>();
        services.AddHostedService(provider => provider.GetRequiredService<Supervisor>());
        foreach (OutputKind output in outputs)
        {
            services.AddSingleton(output);
            output.AddServices?.Invoke(services);
        }

        AddStationSetup(services);
        AddStationParts(services);
        return builder;
    }

    /// <summary>Runs until SIGTERM, Ctrl+C or the token stops it, or the station fails. It then throws what the station threw.</summary>
    public static async Task RunAsync(IHost host, CancellationToken stopping)
    {
        Supervisor supervisor = host.Services.GetRequiredService<Supervisor>();
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(stopping);
        if (supervisor.ExecuteTask is { IsFaulted: true } failed)
        {
            await failed;
        }
    }

    private static void AddStationSetup(IServiceCollection services)
    {
        services.AddScoped<StationScope>();
        services.AddScoped(scope => scope.GetRequiredService<StationScope>().Setup);
        services.AddScoped(scope => scope.GetRequiredService<ServiceSetup>().Target);
        services.AddScoped(scope => scope.GetRequiredService<ServiceSetup>().Mqtt);
        services.AddScoped(scope => scope.GetRequiredService<ServiceSetup>().Http);
        services.AddScoped(scope => scope.GetRequiredService<Target>().Station);
        services.AddScoped(scope => scope.GetRequiredService<Target>().Folder);
        services.AddScoped(scope => Run.New(isSimulated: scope.GetRequiredService<Target>().Scenario is not null));
        services.AddScoped<IReadOnlyList<CursorId>>(scope =>
            [.. scope.GetServices<OutputKind>().Where(output => output.IsOn(scope)).SelectMany(output => output.Cursors(scope.GetRequiredService<Station>()))]);
    }

    private static void AddStationParts(IServiceCollection services)
    {
        services.AddScoped<MonitorFaults>();
        services.AddScoped<Recorder>();
        services.AddScoped<StationOutputs>();
        services.AddScoped<LiveStation>();
        services.AddScoped<StationSensors>();
        services.AddScoped<StationWorker>();
        services.AddScoped<ServiceRequests>();
        services.AddScoped<ControlServer>();
        services.AddScoped<StationPage>();
        services.AddScoped<StationService>();

        // These are the same objects, under the names by which others ask for them.
        services.AddScoped<IOutbox>(scope => scope.GetRequiredService<Recorder>());
        services.AddScoped<ILiveStation>(scope => scope.GetRequiredService<LiveStation>());
        services.AddScoped<IReadingSource>(scope => scope.GetRequiredService<StationSensors>());
        services.AddScoped(scope => scope.GetRequiredService<StationSensors>().Hardware);
    }
}
