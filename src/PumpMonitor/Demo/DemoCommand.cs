using System.CommandLine;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Embedded;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Service;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Terminal;
using PumpMonitor.Web;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Demo;

/// <summary><c>pumpmonitor demo</c>: a simulated station with its own broker and a live view.</summary>
internal static class DemoCommand
{
    public static Command Create(Streams streams)
    {
        Option<string> scenario = new("--scenario")
        {
            Description = $"A scenario file, or {Words.List(Scenario.BuiltInNames)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "tour",
        };
        Option<BrokerAddress?> broker = BrokerOption.Create("Publish to this broker, in place of the embedded one.");
        Option<string?> folder = StationOptions.NewFolderOption("Keep its data in this folder [default: a temporary one].");
        Option<ListenAddress?> http = HttpOption.Create($"{ListenAddress.Default.EndPoint}");
        Command command = new("demo", "Watch a simulated booster station. It needs no hardware and no broker.") { scenario, broker, http, folder };
        command.SetAction((parsed, stopping) => RunAsync(
            parsed.GetRequiredValue(scenario), parsed.GetValue(broker), parsed.GetValue(http), parsed.GetValue(folder),
            BrokerAddress.PlainPort, streams, stopping));
        return command;
    }

    /// <param name="defaultPort">For the embedded broker, if it is free.</param>
    public static async Task RunAsync(
        string scenario, BrokerAddress? broker, ListenAddress? http, string? folder, int defaultPort, Streams streams, CancellationToken stopping)
    {
        await using EmbeddedBroker? embedded = broker is null ? await EmbeddedBroker.StartAsync(defaultPort) : null;
        DirectoryInfo? scratch = folder is null ? Directory.CreateTempSubdirectory("pumpmonitor-demo-") : null;
        try
        {
            Station station = StationFiles.Format.Parse("demo", StationFiles.BuiltIn("field-station"));
            Target target = new(station, DataFolder.Of(station, folder ?? scratch!.FullName, isSimulated: true), scenario);
            DemoBaseline.LearnUnlessThere(target, TimeProvider.System.GetUtcNow());
            string? note = embedded is not null && embedded.Address.Port != defaultPort
                ? $"Port {defaultPort} is taken, so the demo's broker is on port {embedded.Address.Port}."
                : null;
            MqttSettings mqtt = new(broker ?? embedded!.Address) { TakesCommands = embedded is not null };

            // The template's own http section is for a real station.
            await ShowAsync(target, mqtt, new HttpSettings(http ?? ListenAddress.Default), note, streams, stopping);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static async Task ShowAsync(Target target, MqttSettings mqtt, HttpSettings http, string? note, Streams streams, CancellationToken stopping)
    {
        LogLines log = new(TimeProvider.System);
        DemoView? view = null;
        void AddView(LiveStation live, StationSensors sensors, StationPublisher publisher, PageServer? page)
        {
            string subscribe = $"mosquitto_sub -h {mqtt.Broker.Host} -p {mqtt.Broker.Port} -v -t '{publisher.Topics.All}'";
            string?[] Hints() =>
                [page?.Note, page?.Address is { } address ? $"Open {address} to see its curves and work its controls." : null, note, $"MQTT: {subscribe}"];
            live.Outputs.Add(view = new DemoView(target.Station, () => Hints().OfType<string>(), () => sensors.Plant!.Caption, () => publisher.Trouble));
        }

        // The live view has no room for the log. There is no view if the service could not be put together.
        using HeldRelays relays = new(log);
        Task service = new StationService(new ServiceSetup(target, mqtt, http), relays, TimeProvider.System, log).RunAsync(AddView, stopping);
        Task logging = log.WriteDuringAsync(service, (streams.OutputIsTerminal ? TextWriter.Null : streams.Error).WriteLine);
        await (view is null ? logging : streams.OutputIsTerminal
            ? view.ShowLiveAsync(streams.NewConsole(), service) : view.WriteLinesAsync(streams.Text, service));
        await logging;
    }
}
