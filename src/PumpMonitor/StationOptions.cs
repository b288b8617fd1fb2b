using System.CommandLine;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor;

/// <summary>A station as a command names it.</summary>
/// <param name="Scenario">Null for real sensors.</param>
internal sealed record Target(Station Station, DataFolder Folder, string? Scenario);

/// <summary>What every command that touches a station's sensors or data takes: the file, its data folder, and whether it is simulated.</summary>
internal sealed class StationOptions
{
    private readonly Argument<string> file = StationFiles.NewArgument();
    private readonly Option<string?> folder = NewFolderOption(
        $"The data folder [default: the file's storage.folder, or <station id>-data beside it; for one in {DataFolder.SystemStations}, "
        + $"{DataFolder.SystemData}/<station id>].");
    private readonly Option simulate;
    private readonly bool readsSensors;

    /// <param name="readsSensors">If not, --simulate and the file only choose the data, so a mistake elsewhere in the file keeps nobody from it.</param>
    public StationOptions(Command command, bool readsSensors)
    {
        this.readsSensors = readsSensors;
        simulate = readsSensors ? new Option<string?>("--simulate") { HelpName = "SCENARIO" } : new Option<bool>("--simulate");
        simulate.Description = readsSensors
            ? $"Read a simulated plant in place of the sensors. It plays a scenario file or {Words.List(Scenario.BuiltInNames)} [default: steady]."
            : "Address the simulation of this station, which has data of its own.";
        simulate.Arity = readsSensors ? ArgumentArity.ZeroOrOne : ArgumentArity.Zero;
        command.Arguments.Insert(0, file);
        command.Add(simulate);
        command.Add(folder);
    }

    public static Option<string?> NewFolderOption(string description)
    {
        Option<string?> option = new("--data-dir") { Description = description, HelpName = "DIR" };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var path }] && (string.IsNullOrWhiteSpace(path) || File.Exists(path)))
            {
                given.AddError("--data-dir takes a folder.");
            }
        });
        return option;
    }

    /// <summary>Call it before the file is read, so that one which the service could not read is refused here too.</summary>
    /// <returns>Whether it is the system's station.</returns>
    public static bool ActAsServiceOf(string path)
    {
        bool isInstalled = File.Exists(path) && DataFolder.IsSystemStation(path);
        if (isInstalled)
        {
            FolderOwner.ActAs(DataFolder.SystemData);
        }

        return isInstalled;
    }

    /// <summary>For the system's station, root is the service's user from here on.</summary>
    public Target Resolve(ParseResult parsed)
    {
        (string path, string? stated) = (parsed.GetRequiredValue(file), parsed.GetValue(folder));
        if (stated is null)
        {
            ActAsServiceOf(path);
        }

        Station station = readsSensors ? StationFiles.Format.Load(path) : StationFormat.LoadOnly(path, StorageSettings.FileSection);
        string? scenario = parsed.GetResult(simulate) is not { Implicit: false } given ? null : given.Tokens is [var name] ? name.Value : "steady";
        DataFolder data = DataFolder.Of(station, stated, scenario is not null);
        if ($"{data.Path}/".StartsWith($"{DataFolder.SystemData}/", StringComparison.Ordinal))
        {
            FolderOwner.ActAs(DataFolder.SystemData);
        }

        return new Target(station, data, scenario);
    }
}
