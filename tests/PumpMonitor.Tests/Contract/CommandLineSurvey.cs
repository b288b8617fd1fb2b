using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PumpMonitor.Tests.Lab;

namespace PumpMonitor.Tests.Contract;

/// <summary>Finds the commands and their flags by asking each for its help, and the keys of the calculator and the lab by running them.</summary>
internal static partial class CommandLineSurvey
{
    public static ObservedNames Run()
    {
        ObservedNames names = new();
        AddCommand(names, []);
        foreach (string line in Release.LinesOfAll("accepted-calculations"))
        {
            AddCalculation(names, line.Split(' '));
        }

        foreach (string kind in (string[])["fitting", "friction", "meter", "npsh", "pump", "traverse"])
        {
            AddExperiment(names, kind);
        }

        return names;
    }

    private static void AddCommand(ObservedNames names, string[] command)
    {
        string typed = string.Join(' ', ["pumpmonitor", .. command]);
        names.Add("commands", typed);
        string section = "";
        foreach (string line in Cli.Run([.. command, "--help"]).Succeeded().Output.Split('\n'))
        {
            if (line.Length > 0 && line[0] != ' ')
            {
                section = line.TrimEnd().TrimEnd(':');
            }
            else if (FirstColumn().Match(line) is { Success: true } entry)
            {
                AddEntry(names, command, typed, section, entry.Groups[1].Value);
            }
        }
    }

    private static void AddEntry(ObservedNames names, string[] command, string typed, string section, string entry)
    {
        if (section == "Commands")
        {
            AddCommand(names, [.. command, entry.Split(' ')[0]]);
        }
        else if (section is "Options" or "Flags" or "Arguments")
        {
            string[] choices = Choices().Match(entry).Groups[1].Value.Split('|', StringSplitOptions.RemoveEmptyEntries);
            string[] flags = [.. FlagName().Matches(entry).Select(flag => flag.Value)];
            IEnumerable<string> uses = flags.Length == 0 ? choices : flags.Concat(choices.Select(choice => $"{flags[^1]} {choice}"));
            foreach (string use in uses)
            {
                names.Add("commands", $"{typed} {use}");
            }
        }
    }

    private static void AddCalculation(ObservedNames names, string[] words)
    {
        Cli run = Cli.Run(["calc", .. words, "--format", "json"]);
        if (run.ExitCode != 0)
        {
            // The test of accepted calculations reports the refusal, and the keys that this one would give show as missing.
            return;
        }

        JsonNode result = JsonNode.Parse(run.Output)!;
        string source = $"calc {result["calculation"]}";
        names.AddJson("calc-json", source, result);
        foreach (JsonNode? warning in result["warnings"]?.AsArray() ?? [])
        {
            names.Add("calc-json", $"warning {warning!["id"]}");
        }
    }

    // Enter takes each point of a rehearsal as it is offered, and then writes the report.
    private static void AddExperiment(ObservedNames names, string kind)
    {
        using Folder folder = new();
        Cli.Run("lab", "init", kind, folder["test.yaml"]).Succeeded();
        LabFolder.Typing(new string('\n', 200), "lab", "run", folder["test.yaml"], "--simulate", "--output", folder["report"]).Succeeded();
        string results = File.ReadAllText(folder["report/results.csv"]);
        names.AddCsv("lab-csv", $"{kind} points.csv", File.ReadAllText(folder["report/points.csv"]));
        names.AddCsv("lab-csv", "results.csv", results);
        foreach (string row in results.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            names.Add("lab-csv", $"{kind} result {row.Split(',')[0]}");
        }
    }

    [GeneratedRegex(@"^  (\S.*?)(  |\s*$)")]
    private static partial Regex FirstColumn();

    [GeneratedRegex(@"(?<=^|, )--?[a-z?][a-z-]*")]
    private static partial Regex FlagName();

    [GeneratedRegex(@"<([a-z0-9|_-]+)>")]
    private static partial Regex Choices();
}
