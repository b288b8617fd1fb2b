using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Service;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Benchmarks.Figures;

/// <summary>
/// A month of the field station on a clock that runs as fast as the service can follow, in a process of its own. Each hour the pump cavitates,
/// a wire breaks and someone looks at the page. To fit in minutes, it samples, publishes and commits a tenth as often as by default.
/// </summary>
internal static class Soak
{
    public const string ChildCommand = "--soak-in-this-process";

    private const double MaxGrowth = 1.03;
    private const string Hourly = """
        version: 1
        repeat_after: 1 h
        steps:
          - { at: 10 min, npsh_margin: -0.4 m }
          - { at: 15 min, level: normal }
          - { at: 30 min, sensor: first, fault: open }
          - { at: 35 min, sensor: first, fault: none }
        """;

    private static readonly string[] Visits = ["", "api/v1/state", "api/v1/trend?series=p1.flow_m3_h,p1.head_m", "metrics"];

    public static async Task<Row[]> MeasureAsync(Bench bench)
    {
        int days = bench.Size(30, 3), third = days / 3;
        using Broker broker = new(bench);
        await broker.ConnectAsync();
        string printed = await Child.RunAsync(Environment.ProcessPath!, ChildCommand, $"{days}", $"{broker.Address}", bench.NewFolder());
        double[] hours = [.. printed.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => double.Parse(line, null))];
        (double early, double late) = (hours[..(24 * third)].Percentile(50), hours[^(24 * third)..].Percentile(50));
        return
        [
            new($"Resident memory over {days} accelerated days", $"{late:F1} MB in the last {third}, {late / early:F3} ×",
                $"{early:F1} MB in the first {third}", $"Flat: ≤ {MaxGrowth} ×", late <= MaxGrowth * early),
        ];
    }

    /// <summary>Prints its resident megabytes after each hour.</summary>
    /// <param name="arguments">Days, broker and data folder.</param>
    public static async Task RunInThisProcessAsync(string[] arguments)
    {
        string file = File.ReadAllText(Bench.FieldStation).Replace("rate: 10 Hz, publish_every: 1 s", "rate: 1 Hz, publish_every: 10 s");
        string scenario = Path.Combine(arguments[2], "scenario.yaml");
        File.WriteAllText(scenario, Hourly);
        ServiceSetup setup = HostedStation.Setup(file + "storage: { commit_every: 100 s }\n", arguments[2], scenario, BrokerAddress.Parse(arguments[1]).Value);
        Station station = setup.Target.Station;

        // The plant, the engine and the recorder run on the fast clock. The network's deadlines stay on real time.
        FakeTimeProvider time = new(DateTimeOffset.UtcNow);
        HostApplicationBuilder builder = HostedStation.CreateBuilder(setup);
        builder.Services.AddSingleton<IWallClock>(new SystemWallClock(time));
        builder.Services.AddScoped(scope => ActivatorUtilities.CreateInstance<StationSensors>(scope, time));
        builder.Services.AddScoped(scope => ActivatorUtilities.CreateInstance<LiveStation>(scope, time));
        builder.Services.AddScoped(scope => ActivatorUtilities.CreateInstance<Recorder>(scope, time));
        using IHost host = builder.Build();
        await using AsyncServiceScope scope = StationScope.Create(host.Services.GetRequiredService<IServiceScopeFactory>(), setup);
        Recorder recorder = scope.ServiceProvider.GetRequiredService<Recorder>();
        StationWorker worker = scope.ServiceProvider.GetRequiredService<StationWorker>();
        StationOutputs outputs = scope.ServiceProvider.GetRequiredService<StationOutputs>();
        StationPage page = scope.ServiceProvider.GetRequiredService<StationPage>();
        await page.StartAsync();
        outputs.Start(StationPublisher.Kind, scope.ServiceProvider);
        using HttpClient browser = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = page.Server!.Address };
        using CancellationTokenSource finish = new();
        Task recording = Task.Run(() => recorder.RunAsync(finish.Token));
        for (int hour = 0; hour < 24 * int.Parse(arguments[0], null); hour++)
        {
            for (int tick = 0; tick < TimeSpan.FromHours(1) / station.Sampling.Period; tick++)
            {
                await worker.TickAsync(CancellationToken.None);
                time.Advance(station.Sampling.Period);
                while (recorder.Cursor(CursorId.MqttFrames).Waiting > 20)
                {
                    await (recording.IsFaulted ? recording : Task.Delay(1));
                }
            }

            foreach (string path in Visits)
            {
                await browser.GetByteArrayAsync(path);
            }

            Console.WriteLine(Child.ResidentMegabytesOf(Environment.ProcessId));
        }

        await outputs.StopAsync();
        await finish.CancelAsync();
        await recording;
    }
}
