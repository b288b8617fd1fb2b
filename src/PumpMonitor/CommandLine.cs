using System.CommandLine;
using System.CommandLine.Parsing;
using PumpMonitor.Alarms;
using PumpMonitor.Calc;
using PumpMonitor.Commissioning;
using PumpMonitor.Demo;
using PumpMonitor.Export;
using PumpMonitor.Fit;
using PumpMonitor.Lab;
using PumpMonitor.Notify;
using PumpMonitor.Replay;
using PumpMonitor.Service;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;
using PumpMonitor.Totals;

namespace PumpMonitor;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}

/// <summary>The commands, and the one place where failures become messages and exit codes.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments, Streams streams, CancellationToken stopping)
    {
        RootCommand root = new("Watches pumps: duty point, head loss and NPSH margin from pressure and flow sensors, with alarms on MQTT.");
        Command[] commands =
        [
            DemoCommand.Create(streams), .. CommissioningCommands.Create(streams), NotifyCommand.Create(streams),
            RunCommand.Create(streams), .. AlarmCommands.Create(streams), TotalsCommand.Create(streams), ExportCommand.Create(streams),
            ReplayCommand.Create(streams), FitCommand.Create(streams), LabCommand.Create(streams), CalcCommand.Create(streams),
        ];
        Array.ForEach(commands, root.Add);

        // "@name" is a file's name like any other, not a file of arguments.
        ParseResult parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return RefuseUsage(parsed, streams.Error);
        }

        try
        {
            // The host handles signals itself.
            InvocationConfiguration invocation =
                new() { Output = streams.Text, Error = streams.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(invocation, stopping);
        }
        catch (Exception wrong) when (wrong is InputException or UsageException)
        {
            streams.Error.WriteLine(wrong.Message);
            return ExitCode.BadInput;
        }
        catch (IOException closed) when (Streams.IsClosedPipe(closed))
        {
            return ExitCode.Done;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            streams.Error.WriteLine($"pumpmonitor: {failure.Message}");
            return ExitCode.Failed;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            streams.Error.WriteLine($"pumpmonitor: this is a fault in the program. Please report it with the lines below.\n{fault}");
            return ExitCode.Failed;
        }
    }

    private static int RefuseUsage(ParseResult parsed, TextWriter error)
    {
        List<string> path = [];
        for (SymbolResult? result = parsed.CommandResult; result is CommandResult { Parent: not null } command; result = result.Parent)
        {
            path.Insert(0, command.Command.Name);
        }

        Command last = parsed.CommandResult.Command;
        string? meant = parsed.UnmatchedTokens is [var unknown, ..]
            ? Words.Nearest(unknown, last.Subcommands.Select(command => command.Name).Concat(last.Options.Select(option => option.Name)))
            : null;
        string swallowed = last.Options.FirstOrDefault(option => option.Name == "--simulate") is { } simulate
            && parsed.GetResult(simulate)?.Tokens is [var word]
            ? $" {Words.Quote(word.Value)} was taken as a scenario: put --simulate last."
            : "";
        IEnumerable<string> messages = parsed.Errors.Select(problem => problem.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing
            ? $"{missing.Argument.Name} is missing. {missing.Argument.Description}{swallowed}"
            : Words.Printable(problem.Message.ReplaceLineEndings(" ").Replace("\t", "")));
        foreach (string message in meant is null ? messages : [$"{Words.Quote(parsed.UnmatchedTokens[0])} is not known here. Did you mean '{meant}'?"])
        {
            error.WriteLine(message);
        }

        error.WriteLine($"See '{string.Join(' ', ["pumpmonitor", .. path, "--help"])}'.");
        return ExitCode.BadInput;
    }
}
