using System.CommandLine;
using PumpMonitor.Lab.Experiments;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;

namespace PumpMonitor.Lab;

/// <summary><c>pumpmonitor lab init</c>: a commented experiment file to start from, and a station for it if there is none.</summary>
internal static class LabInitCommand
{
    private const string StationFile = "station.yaml";
    private const string Build = "water-bench";

    public static Command Create(Streams streams)
    {
        Argument<string> kind = new("KIND") { Description = string.Join(" ", ExperimentKind.All.Select(each => $"{each.Name}: {each.Title}.")) };
        kind.AcceptOnlyFromAmong([.. ExperimentKind.All.Select(each => each.Name)]);
        Argument<string?> path = new("FILE") { Description = "The experiment file to write [default: KIND.yaml].", Arity = ArgumentArity.ZeroOrOne };
        Command command = new("init", "Write a commented experiment file.") { kind, path };
        command.SetAction(parsed => Run(ExperimentKind.All.Single(each => each.Name == parsed.GetRequiredValue(kind)), parsed.GetValue(path), streams));
        return command;
    }

    private static void Run(ExperimentKind kind, string? path, Streams streams)
    {
        path ??= $"{kind.Name}.yaml";
        if (Path.Exists(path) || Path.GetFileName(path) is "" or StationFile or StationFiles.Schema)
        {
            throw new InputException(new SourceLocation(Words.Printable(path)), "This exists already, or cannot be an experiment file. Name a new file.");
        }

        string folder = Path.GetDirectoryName(path) ?? "";
        string station = Path.Combine(folder, StationFile);
        string schema = Path.Combine(folder, StationFiles.Schema);
        Directory.CreateDirectory(Path.GetFullPath(Path.Combine(folder, ".")));
        File.WriteAllText(path, kind.Template.Replace($"../{StationFile}", StationFile));
        if (Path.Exists(station))
        {
            streams.Text.WriteLine($"Wrote {path}. Its names are those of the {Build} template: make them those of your {station}.");
        }
        else
        {
            File.WriteAllText(station, StationFiles.BuiltIn(Build).Replace($"../{StationFiles.Schema}", StationFiles.Schema));
            File.WriteAllText(schema, StationFiles.BuiltIn(StationFiles.Schema));
            streams.Text.WriteLine($"Wrote {path}, and {station} for the rig. Every number in them is an example: put in your own.");
        }

        streams.Text.WriteLine(
            $"  pumpmonitor lab run {path} --simulate    to rehearse\n  pumpmonitor lab run {path}               at the bench\n"
            + $"  pumpmonitor lab report {path} TABLE.csv  for readings typed elsewhere");
    }
}
