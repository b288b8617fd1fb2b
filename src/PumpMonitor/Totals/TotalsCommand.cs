using System.CommandLine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring;
using PumpMonitor.Service;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Totals;
using PumpMonitor.Terminal;

namespace PumpMonitor.Totals;

/// <summary><c>pumpmonitor totals</c>. A running service makes an edit itself; otherwise the command makes it in the data folder.</summary>
internal sealed class TotalsCommand
{
    // A service that starts or reloads has its folder before it answers.
    private const int EditTries = 40;
    private static readonly TimeSpan EditRetryEvery = TimeSpan.FromSeconds(0.25);

    private readonly Option<string[]> rename =
        NewPairOption("--rename", "OLD NEW", "Add the totals of a part that has left the station to those of its new name.");

    private readonly Option<string[]> set =
        NewPairOption("--set", "TOTAL VALUE", "Set a total, as to a meter's dial: --set p1.volume_m3 \"12345 m3\".");

    private readonly Option<string?> forget = new("--forget") { Description = "Drop the totals of a part that has left the station.", HelpName = "OLD" };
    private readonly Command command;
    private readonly StationOptions options;
    private readonly Streams streams;

    private TotalsCommand(Streams streams)
    {
        this.streams = streams;
        command = new("totals", "Show the stored totals, carry them over to a new name, or set one. The service may be running.") { rename, set, forget };
        options = new StationOptions(command, readsSensors: false);
        command.SetAction(RunAsync);
    }

    public static Command Create(Streams streams) => new TotalsCommand(streams).command;

    /// <summary>Warns of totals whose part has left the station. It says nothing if the data folder cannot be read, as on another machine.</summary>
    public static IEnumerable<string> OrphanWarnings(Station station)
    {
        try
        {
            StoredTotals stored = new(station, DataFolder.Of(station, stated: null, isSimulated: false), isSimulated: false);
            return ListedTotal.OrphanWarnings(stored.List(NewEngine(station).Layout));
        }
        catch (Exception unreadable) when (unreadable is IOException or InputException)
        {
            return [];
        }
    }

    private static Option<string[]> NewPairOption(string name, string helpName, string description)
    {
        Option<string[]> option = new(name) { Description = description, HelpName = helpName, AllowMultipleArgumentsPerToken = true };
        option.Validators.Add(given =>
        {
            if (given.Tokens.Count != 2)
            {
                given.AddError($"Write the station file, and then {name} {helpName}, once. Put quotes around a number and its unit.");
            }
        });
        return option;
    }

    // Only a live run counts a pulse meter's volume, so the engine is made as for one.
    private static StationMonitor NewEngine(Station station) => new(station, station.Sampling.Period, run: Run.New(isSimulated: false));

    private static StoredTotals StoredIn(Target target) => new(target.Station, target.Folder, isSimulated: target.Scenario is not null);

    /// <returns>What was done; null when a service has the folder.</returns>
    private static string? EditInFolder(Target target, TotalsEdit edit)
    {
        if (StoredIn(target).Edit(edit, NewEngine(StationFiles.Format.Load(target.Station.Path))) is not Result<string> outcome)
        {
            return null;
        }

        string where = $"The data folder is {target.Folder.Path}, and no service runs on it now.";
        return outcome.HasValue ? $"{outcome.Value}\n{where}" : throw new UsageException($"{outcome.Reason}\n{where}");
    }

    private static string? Remark(TotalState state) => state switch
    {
        TotalState.Paused => "not counted now",
        TotalState.Orphaned => "not in the station",
        _ => null,
    };

    private async Task RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        TotalsEdit? edit = EditOf(parsed);
        Target target = options.Resolve(parsed);
        if (edit is null)
        {
            Station station = StationFiles.Format.Load(target.Station.Path);
            Write(StoredIn(target).List(NewEngine(station).Layout), target.Folder);
            return;
        }

        for (int tries = 0; tries < EditTries; tries++)
        {
            if ((await new RunningService(target, stopping).TellAsync(TotalsRequest.Of(edit)) ?? EditInFolder(target, edit)) is { } done)
            {
                streams.Text.WriteLine(done);
                return;
            }

            await Task.Delay(EditRetryEvery, stopping);
        }

        throw new IOException($"The service on {target.Folder.Path} does not answer, so nothing was changed.");
    }

    private TotalsEdit? EditOf(ParseResult parsed)
    {
        List<TotalsEdit> edits = [];
        if (parsed.GetValue(rename) is [var oldPart, var newPart])
        {
            edits.Add(new TotalsEdit.Rename(oldPart, newPart));
        }

        if (parsed.GetValue(set) is [var total, var value])
        {
            edits.Add(new TotalsEdit.SetValue(total, value));
        }

        if (parsed.GetValue(forget) is { } part)
        {
            edits.Add(new TotalsEdit.Forget(part));
        }

        return edits.Count <= 1 ? edits.FirstOrDefault() : throw new UsageException("Give only one of --rename, --set and --forget.");
    }

    private void Write(IReadOnlyList<ListedTotal> totals, DataFolder folder)
    {
        Page page = new(streams);
        if (!File.Exists(folder.Database) && totals.All(total => total.Sum == 0))
        {
            page.Line($"Nothing is stored in {folder.Path}. Has the station run? Add --simulate for a simulation's data, or give --data-dir.", indent: 0);
            return;
        }

        page.Title($"Totals in {folder.Path}");
        page.Table([("", ""), ("", ""), ("", "")], totals.Select(RowOf), textColumns: 2);
        foreach (string warning in ListedTotal.OrphanWarnings(totals))
        {
            page.Line(warning, Page.Warning, indent: 0);
        }

        static string?[] RowOf(ListedTotal total)
        {
            ValueDefinition definition = ValueCatalog.Named(total.Key);
            return [Words.Printable(total.Name), Remark(total.State) ?? "", $"{total.Sum.ToString($"F{definition.Decimals}")} {definition.Unit,-3}"];
        }
    }
}
