using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Service;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.History;
using PumpMonitor.Tests.Outputs;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Tests.Service;

/// <summary>The real host inside the test's process. Its broker is never started.</summary>
public sealed class HostTests : IDisposable
{
    private const string Sections = """
        sampling: { rate: 20 Hz, publish_every: 0.1 s }
        sensors: { q: { range: [0 m3/h, 60 m3/h] } }
        alarms: { q/high: { above: 0.001 m3/h, on_delay: 0 s } }
        pumps: { p: { running: true, flow: q } }
        outputs: { horn: { gpio: 22, energised_when: high } }
        http: { listen: off }
        """;

    private readonly Mosquitto broker = new();
    private readonly KeptLog log = new();
    private readonly Phone phone = new();

    public void Dispose() => broker.Dispose();

    [Fact]
    public async Task A_new_output_needs_only_its_line_in_the_list_and_keeps_its_cursor_through_a_reload()
    {
        phone.IsReachable = false;
        using IHost host = Build(log.AsProvider(), Pager.Kind);
        using CancellationTokenSource stop = new();
        Task running = ServiceHost.RunAsync(host, stop.Token);
        await Wait.Until(() => log.Has("ALARM q/high"), "the alarm");
        AlarmOutputs relays = HeldRelaysOf(host);

        host.Services.GetRequiredService<Supervisor>().Reload();
        await Wait.Until(() => log.Has("Reloaded"), "the reload");
        phone.IsReachable = true;
        await Wait.Until(() => !phone.Heard.IsEmpty, "the event of the run before");

        Assert.Same(relays, HeldRelaysOf(host));
        await stop.CancelAsync();
        await running;
        Assert.Equal(["raised"], phone.Heard);
        Assert.Equal(2, log.Lines.Count(line => line.StartsWith("Stopped.", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task An_output_that_cannot_be_made_and_a_stalled_log_stop_nothing()
    {
        using StalledWriter terminal = new();
        using QueuedLoggerProvider stalledLog = new(terminal, isJournal: false, TimeProvider.System);
        using IHost host = Build(stalledLog, Pager.Kind, new OutputKind("broken", _ => throw new InvalidOperationException()));
        using CancellationTokenSource stop = new();
        Task running = ServiceHost.RunAsync(host, stop.Token);

        await Wait.Until(() => phone.Heard.Count == 2 && terminal.IsHoldingCaller, "the events of q/high and of the fault");
        await stop.CancelAsync();
        await running;

        Assert.Empty(terminal.Lines);
        Assert.Equal(
            ["monitor/output_fault", "q/high"],
            Stored.Read(broker.Files["data"], HistoryKind.Events).Select(change => (string)change["alarm"]!).Order());
    }

    private static AlarmOutputs HeldRelaysOf(IHost host) =>
        host.Services.GetRequiredService<HeldRelays>().For(Yaml.Station(Sections), new EmulatedHardware(
            TimeProvider.System, new Dictionary<IConnection, EmulatedDevice>()));

    private IHost Build(ILoggerProvider logTo, params OutputKind[] added)
    {
        Station station = Yaml.Station(Sections);
        Target target = new(station, new DataFolder(broker.Files["data"]), "steady");
        ServiceSetup setup = new(target, new MqttSettings(broker.Address), station.Settings<HttpSettings>());
        HostApplicationBuilder builder = ServiceHost.CreateBuilder(() => setup, [.. OutputKinds.All, .. added], logTo, LogLevel.Debug);
        builder.Services.AddSingleton(phone);
        return builder.Build();
    }
}
