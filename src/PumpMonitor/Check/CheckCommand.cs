using System.CommandLine;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Service;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;
using PumpMonitor.Totals;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Check;

/// <summary><c>pumpmonitor check</c>: a station file on paper.</summary>
internal static class CheckCommand
{
    public static Command Create(Streams streams)
    {
        Argument<string> stationFile = StationFiles.NewArgument();
        Command command = new("check", "Validate a station file, and show its design duty point, NPSH margin and accuracy.") { stationFile };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(stationFile), new Page(streams)));
        return command;
    }

    // Any other file may be meant for a machine that has the secrets.
    private static void Run(string path, Page page)
    {
        bool isInstalled = StationOptions.ActAsServiceOf(path);
        Station station = WiringValidator.RefuseMistakes(StationFiles.Format.Load(path));
        IReadOnlyList<Problem> secrets = ServiceSetup.SecretProblems(station, station.Settings<HttpSettings>());
        if (isInstalled && secrets.Count > 0)
        {
            throw new InputException(secrets);
        }

        new CheckView(station, page).Write(secrets.Select(problem => $"It cannot start here: {problem}").Concat(TotalsCommand.OrphanWarnings(station)));
    }
}
