using System.CommandLine;
using System.Text.RegularExpressions;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;

namespace PumpMonitor.Commissioning;

/// <summary><c>pumpmonitor init</c>: a commented station file to start from, and the schema that gives editors completion.</summary>
internal static partial class InitCommand
{
    public static Command Create(Streams streams)
    {
        Argument<string> path = new("FILE") { Description = "The station file to write.", DefaultValueFactory = _ => "station.yaml" };
        Option<string> template = new("--template") { Description = "The installation or build to start from.", DefaultValueFactory = _ => "field-station" };
        Option<string?> id = new("--id") { Description = "The station's id, as in its topics [default: the template's].", HelpName = "ID" };
        template.AcceptOnlyFromAmong([.. StationFiles.Templates]);
        Command command = new("init", "Write a commented station file from a template.") { path, template, id };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(path), parsed.GetRequiredValue(template), parsed.GetValue(id), streams));
        return command;
    }

    private static void Run(string path, string template, string? id, Streams streams)
    {
        if (id is not null && !PartNames.IsValid(id))
        {
            throw new UsageException($"--id: {PartNames.Rule(id)}");
        }

        if (Path.Exists(path) || Path.GetFileName(path) is "" or StationFiles.Schema)
        {
            throw new InputException(new SourceLocation(Words.Printable(path)), "This exists already, or cannot be a station file. Name a new file.");
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!,
        text = StationFiles.BuiltIn(template).Replace($"../{StationFiles.Schema}", StationFiles.Schema);
        Directory.CreateDirectory(folder);
        File.WriteAllText(path, id is null ? text : Identity().Replace(text, $"station: {{ id: \"{id}\" }}"));
        File.WriteAllText(Path.Combine(folder, StationFiles.Schema), StationFiles.BuiltIn(StationFiles.Schema));
        streams.Text.WriteLine(
            $"Wrote {path} and {StationFiles.Schema}. Every number in it is an example: "
            + $"put in your own, then run\n  pumpmonitor check {path}\n  pumpmonitor doctor {path}");
    }

    [GeneratedRegex("^station:.*$", RegexOptions.Multiline)]
    private static partial Regex Identity();
}
