using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;
using PumpMonitor.Web;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Service;

/// <summary>A station file with the command line's overrides.</summary>
internal sealed record ServiceSetup(Target Target, MqttSettings Mqtt, HttpSettings Http)
{
    /// <summary>Finds all that can be found before a start, so that a running station need not be stopped for it.</summary>
    /// <exception cref="InputException">The wiring is wrong, or a file that the station names is.</exception>
    public ServiceSetup Checked()
    {
        Problem[] unwired =
        [
            .. WiringValidator.RefuseMistakes(Target.Station).Sensors
                .Where(sensor => Target.Scenario is null && sensor is { Wiring: null, Fallback: null })
                .Select(sensor => new Problem(
                    sensor.Location, $"'{sensor.Name}' has no 'device', so it cannot be read live. Give it one or a 'fallback', or run with --simulate.")),
        ];
        if (unwired.Length > 0)
        {
            throw new InputException(unwired);
        }

        _ = Target.Scenario is null ? null : Scenario.Load(Target.Scenario, Target.Station);
        return SecretProblems(Mqtt, Http) is [_, ..] problems ? throw new InputException(problems) : this;
    }

    /// <summary>What is wrong with the password, the certificates or the token, on this machine and for this user.</summary>
    public static IReadOnlyList<Problem> SecretProblems(MqttSettings mqtt, HttpSettings http)
    {
        try
        {
            _ = new Credentials(mqtt);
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
}
