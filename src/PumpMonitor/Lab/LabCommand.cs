using System.CommandLine;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Dialogue;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Report;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Terminal;

namespace PumpMonitor.Lab;

/// <summary><c>pumpmonitor lab</c>: bench experiments, from the first point to the report.</summary>
internal static class LabCommand
{
    private const string RealSuffix = "-session";
    private const string RehearsalSuffix = "-rehearsal";
    private const int DefaultSeed = 1;

    public static Command Create(Streams streams) => new("lab", "Run a bench experiment, and report its results with error bars and plots.")
    {
        LabInitCommand.Create(streams), LabPlanCommand.Create(streams), NewRun(streams), NewReport(streams),
    };

    public static Argument<string> NewExperiment() => new("EXPERIMENT") { Description = "The experiment file (YAML), as 'pumpmonitor lab init' writes it." };

    private static Option<string?> NewOutput() => new("--output")
    {
        Description = "The folder for report.html, points.csv and results.csv [default: beside the readings, and named after their file].",
        HelpName = "DIR",
    };

    private static Command NewRun(Streams streams)
    {
        Argument<string> experiment = NewExperiment();
        Option<bool> simulate = new("--simulate") { Description = "Rehearse on a simulated rig, in a session of its own." };
        Option<int?> seed = new("--seed") { Description = "Which simulated rig: each differs from its file in its own way [default: 1].", HelpName = "N" };
        Option<string?> session = new("--session")
        {
            Description = "The file that keeps the points, and is gone on from if it exists [default: NAME-session.jsonl beside the experiment].",
            HelpName = "FILE.jsonl",
        };
        Option<string?> output = NewOutput();
        Option<string?> folder = StationOptions.NewFolderOption("The station's data folder, if its service or its calibration has another.");
        Command command = new("run", "Take an experiment's points in the terminal, then write its report.")
        {
            experiment, simulate, seed, session, output, folder,
        };
        command.SetAction((parsed, stopping) =>
        {
            ExperimentFile file = ExperimentFile.Load(parsed.GetRequiredValue(experiment), StationFiles.Format);
            RunOptions options = new(
                parsed.GetValue(simulate), parsed.GetValue(seed), parsed.GetValue(session), parsed.GetValue(output), parsed.GetValue(folder));
            return RunAsync(file, options, streams, stopping);
        });
        return command;
    }

    private static async Task RunAsync(ExperimentFile file, RunOptions options, Streams streams, CancellationToken stopping)
    {
        if (options.Seed is not null && !options.IsSimulated)
        {
            throw new UsageException("--seed needs --simulate.");
        }

        string path = options.Session ?? SessionOf(file, options.SessionSuffix);
        if (!IsSession(path))
        {
            throw new UsageException($"--session: {Words.Quote(path)} must end in .jsonl.");
        }

        string reportFolder = FolderOf(path, options.Output);
        Station station = file.Apparatus.Station;
        Target target = new(station, DataFolder.Of(station, options.DataFolder, isSimulated: false), null);
        using LiveBench? liveBench = options.IsSimulated ? null : Connect(target, file, streams, stopping);
        using Session session = Session.Open(path, file, options.IsSimulated ? options.Seed ?? DefaultSeed : null, streams.Error.WriteLine);
        if (options.Seed is not null && options.Seed != session.Record.SimulationSeed)
        {
            throw new InputException(
                new SourceLocation(path), $"This session has seed {session.Record.SimulationSeed}. Leave --seed out, or name another session.");
        }

        // A rehearsal runs in real time only while someone watches it.
        TerminalBenchConsole console = new(streams);
        Task Wait(TimeSpan step) => console.IsLive ? Task.Delay(step, stopping) : Task.CompletedTask;
        Rehearsal? rehearsal = session.Record.SimulationSeed is { } seed ? new Rehearsal(file.Experiment, seed, Wait) : null;
        await new BenchDialogue(file, session, (IBench?)liveBench ?? rehearsal!, console, TimeProvider.System).RunAsync();
        if (session.Record.Points.Count == 0)
        {
            streams.Text.WriteLine("No point was taken, so there is no report.");
            return;
        }

        Report(new BenchAnalysis(file, session.Record), reportFolder, rehearsal, streams);
    }

    private static Command NewReport(Streams streams)
    {
        Argument<string> experiment = NewExperiment();
        Argument<string?> readings = new("READINGS")
        {
            Description = "A table typed elsewhere (CSV or the like), or a session [default: the experiment's own].",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string?> output = NewOutput();
        Command command = new("report", "Analyse a typed table or a saved session, with no hardware, and write its report.") { experiment, readings, output };
        command.SetAction(parsed =>
        {
            ExperimentFile file = ExperimentFile.Load(parsed.GetRequiredValue(experiment), StationFiles.Format);
            string path = parsed.GetValue(readings) ?? ExistingSessionOf(file);
            BenchRecord record = IsSession(path) ? Session.Read(path, file, streams.Error.WriteLine) : PointTable.Read(path, file, streams.Error.WriteLine);
            if (record.Points.Count == 0)
            {
                throw new InputException(new SourceLocation(path), "This holds no points, so there is nothing to report.");
            }

            string reports = FolderOf(path, parsed.GetValue(output));
            new Page(streams).Title(file.Title);
            Report(new BenchAnalysis(file, record), reports, null, streams);
        });
        return command;
    }

    private static LiveBench Connect(Target target, ExperimentFile file, Streams streams, CancellationToken stopping)
    {
        if (file.Apparatus.Channels.Any(channel => channel.IsWired))
        {
            WiringValidator.RefuseMistakes(target.Station);
        }

        LiveBench bench = new(target, file.Apparatus.Channels, TimeProvider.System, stopping);
        foreach (string warning in bench.Warnings)
        {
            streams.Error.WriteLine(warning);
        }

        return bench;
    }

    private static bool IsSession(string path) => path.EndsWith(Session.Extension, StringComparison.OrdinalIgnoreCase);

    private static string SessionOf(ExperimentFile file, string suffix) => Path.ChangeExtension(file.Path, null) + suffix + Session.Extension;

    private static string ExistingSessionOf(ExperimentFile file)
    {
        string path = SessionOf(file, RealSuffix);
        if (!File.Exists(path))
        {
            throw new InputException(
                new SourceLocation(path), "There is no such session. Take points with 'pumpmonitor lab run', or name a table or a rehearsal's session.");
        }

        return path;
    }

    // The folder is checked before the first point is taken, and so that a report can never overwrite the table that it is made from.
    private static string FolderOf(string readings, string? stated)
    {
        // A table's extension stays in the name, so that a table and a session never share a folder.
        string kind = IsSession(readings) ? "" : Path.GetExtension(readings).Replace('.', '-');
        string folder = stated ?? $"{Path.ChangeExtension(readings, null)}{kind}-report";
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new UsageException($"{Words.Quote(folder)} cannot be the report's folder. Name one with --output.");
        }

        if (ReportFiles.WouldOverwrite(folder, readings))
        {
            throw new UsageException($"The report would overwrite {Words.Quote(readings)}. Name another folder with --output.");
        }

        return folder;
    }

    private static void Report(BenchAnalysis analysis, string folder, Rehearsal? rehearsal, Streams streams)
    {
        // The files are written first, so that a closed pipe cannot prevent it.
        ReportFiles.Write(analysis, folder);
        new ResultsView(analysis, new Page(streams), rehearsal).Write(streams.Text);
        streams.Text.WriteLine($"\nWrote {Path.Combine(folder, ReportFiles.Page)}, with {ReportFiles.Points} and {ReportFiles.Results} beside it.");
    }

    /// <summary>The flags of <c>lab run</c>. Null stands for one that was not given.</summary>
    private sealed record RunOptions(bool IsSimulated, int? Seed, string? Session, string? Output, string? DataFolder)
    {
        public string SessionSuffix => (IsSimulated, Seed) switch
        {
            (false, _) => RealSuffix,
            (true, null) => RehearsalSuffix,
            (true, { } seed) => $"{RehearsalSuffix}-{seed}",
        };
    }
}
