using Microsoft.Extensions.Logging.Abstractions;
using PumpMonitor.Engine;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Benchmarks.Rig;

/// <summary>The whole service inside this process, for figures that need a finer clock than its messages have.</summary>
internal static class HostedStation
{
    public static HttpSettings Page { get; } = new(ListenAddress.Parse("127.0.0.1:0").Value);

    /// <param name="watcher">Makes an output that hears of everything first.</param>
    public static async Task RunDuringAsync(
        Bench bench, string stationFile, string scenario, Broker broker, Func<LiveStation, IStationOutput> watcher, Func<Task> work)
    {
        Target target = new(StationFiles.Format.Parse("station.yaml", stationFile), new DataFolder(bench.NewFolder()), scenario);
        using CancellationTokenSource stop = new();
        using HeldRelays relays = new(NullLogger.Instance);
        StationService service = new(new ServiceSetup(target, new MqttSettings(broker.Address), Page), relays, TimeProvider.System, NullLogger.Instance);
        Task running = service.RunAsync((live, _, _, _) => live.Outputs.Insert(0, watcher(live)), stop.Token);
        Task working = work();
        await Task.WhenAny(running, working);
        await stop.CancelAsync();
        await running;
        await working;
    }
}
