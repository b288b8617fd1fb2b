using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;
using PumpMonitor.Web;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Service;

/// <summary>Reads the station file as it is now.</summary>
internal delegate ServiceSetup ReadSetup();

/// <summary>A station file with the command line's overrides.</summary>
internal sealed record ServiceSetup(Target Target, MqttSettings Mqtt, HttpSettings Http)
{
    /// <summary>What is wrong with the passwords, the certificates or the token, on this machine and for this user.</summary>
    public static IReadOnlyList<Problem> SecretProblems(Station station, HttpSettings http)
    {
        try
        {
            foreach (OutputKind output in OutputKinds.All)
            {
                output.CheckSecrets?.Invoke(station);
            }

            if (http.Listen.EndPoint is not null)
            {
                PageServer.CheckToken(http);
            }

            return [];
        }
        catch (InputException wrong)
        {
            return wrong.Problems;
        }
    }

    /// <summary>Finds every mistake that can be found before a start, so that a running station need not be stopped for it.</summary>
    /// <exception cref="InputException">The wiring is wrong, or a file that the station names is.</exception>
    public ServiceSetup Validated()
    {
        Station station = WiringValidator.RefuseMistakes(Target.Station);
        if (Target.Scenario is null)
        {
            RefuseAny([.. station.Sensors.Where(sensor => sensor is { Wiring: null, Fallback: null }).Select(NotWired)]);
        }
        else
        {
            _ = Scenario.Load(Target.Scenario, station);
        }

        RefuseAny(SecretProblems(station, Http));
        return this;
    }

    private static Problem NotWired(Sensor sensor) =>
        new(sensor.Location, $"'{sensor.Name}' has no 'device', so it cannot be read live. Give it one or a 'fallback', or run with --simulate.");

    private static void RefuseAny(IReadOnlyList<Problem> problems)
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
