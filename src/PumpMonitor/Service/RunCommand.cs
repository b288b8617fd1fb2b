using System.CommandLine;
using System.Runtime.InteropServices;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Terminal;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Service;

/// <summary><c>pumpmonitor run</c>: the service.</summary>
internal static class RunCommand
{
    public static Command Create(Streams streams)
    {
        Option<BrokerAddress?> broker = BrokerOption.Create("Publish here, in place of the station file's broker.");
        Option<ListenAddress?> http = HttpOption.Create($"the file's http.listen, or {ListenAddress.Default.EndPoint}");
        Command command = new("run", "Monitor a station, publish it over MQTT and serve its page, until stopped.") { broker, http };
        StationOptions options = new(command, readsSensors: true);
        ServiceSetup Read(ParseResult parsed)
        {
            Target target = options.Resolve(parsed);
            return new(target, BrokerOption.Apply(parsed.GetValue(broker), target.Station), HttpOption.Apply(parsed.GetValue(http), target.Station));
        }

        command.SetAction((parsed, stopping) => RunAsync(() => Read(parsed), streams, stopping));
        return command;
    }

    private static async Task RunAsync(Func<ServiceSetup> read, Streams streams, CancellationToken stopping)
    {
        LogLines log = new(TimeProvider.System);
        Supervisor supervisor = new(read, SystemdReports.OfProcess(), TimeProvider.System, log);

        // A station's host hears these too, but there is none in the middle of a reload.
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using PosixSignalRegistration terminate = On(PosixSignal.SIGTERM, stop.Cancel), interrupt = On(PosixSignal.SIGINT, stop.Cancel);

        // On a terminal, SIGHUP means that it has closed.
        using PosixSignalRegistration hangUp = On(PosixSignal.SIGHUP, streams.ErrorIsTerminal ? stop.Cancel : supervisor.Reload);
        await log.WriteDuringAsync(supervisor.RunAsync(stop.Token), streams.Error.WriteLine);
    }

    private static PosixSignalRegistration On(PosixSignal signal, Action act) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        act();
    });
}
