using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Embedded;
using PumpMonitor.Service;
using PumpMonitor.Simulation.Installations;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Terminal;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Demo;

/// <summary><c>pumpmonitor demo</c>: a simulated station with its own broker and a live view.</summary>
internal static class DemoCommand
{
    public static Command Create(Streams streams)
    {
        Option<string> station = new("--station") { Description = "The template to simulate.", DefaultValueFactory = _ => DemoOptions.DefaultStation };
        station.AcceptOnlyFromAmong([.. StationFiles.Templates]);
        Option<string?> scenario = new("--scenario")
        {
            Description = $"A scenario file, or {Words.List(Scenario.BuiltInNames)} [default: tour, or a fault that is typical of the station].",
            HelpName = "NAME",
        };
        Option<BrokerAddress?> broker = BrokerOption.Create("Publish to this broker, in place of the embedded one.");
        Option<string?> folder = StationOptions.NewFolderOption("Keep its data in this folder [default: a temporary one].");
        Option<ListenAddress?> http = HttpOption.Create($"{ListenAddress.Default.EndPoint}");
        Option<string> logLevel = LogLevelOption.Create();
        Command command = new("demo", "Watch a simulated station. It needs no hardware and no broker.") { station, scenario, broker, http, folder, logLevel };
        command.SetAction((parsed, stopping) =>
        {
            DemoOptions options = new(parsed.GetValue(scenario))
            {
                Station = parsed.GetRequiredValue(station),
                Broker = parsed.GetValue(broker),
                Http = parsed.GetValue(http),
                Folder = parsed.GetValue(folder),
                LogLevel = LogLevelOption.Parse(parsed.GetRequiredValue(logLevel)),
            };
            return RunAsync(options, streams, stopping);
        });
        return command;
    }

    public static async Task RunAsync(DemoOptions options, Streams streams, CancellationToken stopping)
    {
        await using EmbeddedBroker? embedded = options.Broker is null ? await EmbeddedBroker.StartAsync(options.EmbeddedPort) : null;
        DirectoryInfo? scratch = options.Folder is null ? Directory.CreateTempSubdirectory("pumpmonitor-demo-") : null;
        try
        {
            Station station = StationFiles.Format.Parse("demo", StationFiles.BuiltIn(options.Station));
            string scenario = options.Scenario ?? Scenario.TypicalFor(station);
            Target target = new(station, DataFolder.Of(station, options.Folder ?? scratch!.FullName, isSimulated: true), scenario);
            Commission(target);

            // The template's own mqtt and http sections are for a real station.
            MqttSettings mqtt = new(options.Broker ?? embedded!.Address) { TakesCommands = embedded is not null };
            HttpSettings http = new(options.Http ?? ListenAddress.Default);
            await RunHostAsync(new ServiceSetup(target, mqtt, http), options, streams, stopping);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static void Commission(Target target)
    {
        // A wrong scenario is refused before anything is learned or stored.
        _ = Scenario.Load(target.Scenario!, target.Station);
        if (!new Installation(target.Station, seed: 0).ChangesByItself)
        {
            DemoBaseline.LearnIfMissing(target, TimeProvider.System.GetUtcNow());
        }
        else if (!File.Exists(target.Folder.Database))
        {
            DemoWarmUp.Store(target, TimeProvider.System);
        }
    }

    private static async Task RunHostAsync(ServiceSetup setup, DemoOptions options, Streams streams, CancellationToken stopping)
    {
        // The live view has no room for the log on the same terminal.
        TextWriter logWriter = streams.OutputIsTerminal && streams.ErrorIsTerminal ? TextWriter.Null : streams.Error;
        using QueuedLoggerProvider log = new(logWriter, Journal.Receives(logWriter), TimeProvider.System);
        HostApplicationBuilder builder = ServiceHost.CreateBuilder(() => setup, [.. OutputKinds.All, DemoView.Kind], log, options.LogLevel);
        builder.Services.AddSingleton(streams);
        builder.Services.AddSingleton(options);
        builder.Services.AddScoped<DemoStatus>();
        using IHost host = builder.Build();
        await ServiceHost.RunAsync(host, stopping);
    }
}
