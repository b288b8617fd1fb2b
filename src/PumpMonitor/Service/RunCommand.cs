using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs;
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
        Option<string> logLevel = LogLevelOption.Create();
        Command command = new("run", "Monitor a station, publish it over MQTT and serve its page, until stopped.") { broker, http, logLevel };
        StationOptions options = new(command, readsSensors: true);
        command.SetAction((parsed, stopping) => RunAsync(() => Read(parsed), LogLevelOption.Parse(parsed.GetRequiredValue(logLevel)), streams, stopping));
        return command;

        ServiceSetup Read(ParseResult parsed)
        {
            Target target = options.Resolve(parsed);
            return new(target, BrokerOption.Apply(parsed.GetValue(broker), target.Station), HttpOption.Apply(parsed.GetValue(http), target.Station));
        }
    }

    private static async Task RunAsync(ReadSetup readSetup, LogLevel logLevel, Streams streams, CancellationToken stopping)
    {
        using QueuedLoggerProvider log = new(streams.Error, Journal.Receives(streams.Error), TimeProvider.System);
        using IHost host = ServiceHost.CreateBuilder(readSetup, OutputKinds.All, log, logLevel).Build();

        // On a terminal, SIGHUP means that the terminal has closed. Elsewhere it asks for a reload.
        Action onHangUp = streams.ErrorIsTerminal
            ? host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication
            : host.Services.GetRequiredService<Supervisor>().Reload;
        using PosixSignalRegistration hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            onHangUp();
        });
        await ServiceHost.RunAsync(host, stopping);
    }
}
