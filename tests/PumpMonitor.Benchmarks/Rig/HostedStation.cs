using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using PumpMonitor.Engine;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Benchmarks.Rig;

/// <summary>The whole service inside this process, for figures that need a finer clock than its messages have.</summary>
internal static class HostedStation
{
    public static ServiceSetup Setup(string stationFile, string folder, string scenario, BrokerAddress broker) => new(
        new Target(StationFiles.Format.Parse("station.yaml", stationFile), new DataFolder(folder), scenario),
        new MqttSettings(broker),
        new HttpSettings(ListenAddress.Parse("127.0.0.1:0").Value));

    public static HostApplicationBuilder CreateBuilder(ServiceSetup setup) =>
        ServiceHost.CreateBuilder(() => setup, OutputKinds.All, NullLoggerProvider.Instance, LogLevel.Information);

    /// <param name="watcher">Makes a listener that hears of everything on the sampling thread, from the first sample.</param>
    public static async Task RunDuringAsync(
        Bench bench, string stationFile, string scenario, Broker broker, Func<LiveStation, IStationListener> watcher, Func<Task> work)
    {
        HostApplicationBuilder builder = CreateBuilder(Setup(stationFile, bench.NewFolder(), scenario, broker.Address));
        builder.Services.AddScoped(scope =>
        {
            scope.GetRequiredService<StationOutputs>().Add("watcher", watcher(scope.GetRequiredService<LiveStation>()));
            return ActivatorUtilities.CreateInstance<StationWorker>(scope);
        });
        using IHost host = builder.Build();
        using CancellationTokenSource stop = new();
        Task running = ServiceHost.RunAsync(host, stop.Token);
        Task working = work();
        await Task.WhenAny(running, working);
        await stop.CancelAsync();
        await running;
        await working;
    }
}
