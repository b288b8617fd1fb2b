using System.CommandLine;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Output;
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
    private const string RealSession = "-session", Rehearsed = "-rehearsal";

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
        Command command =
            new("run", "Take an experiment's points in the terminal, then write its report.") { experiment, simulate, seed, session, output, folder };
        command.SetAction(async (parsed, stopping) =>
        {
            ExperimentFile file = ExperimentFile.Load(parsed.GetRequiredValue(experiment), StationFiles.Format);
            int? chosen = parsed.GetValue(seed);
            int? rig = parsed.GetValue(simulate) ? chosen ?? 1 : chosen is null ? null : throw new UsageException("--seed needs --simulate.");
            string path = parsed.GetValue(session) ?? SessionOf(file, rig is null ? RealSession : chosen is null ? Rehearsed : $"{Rehearsed}-{chosen}");
            string reports = IsSession(path)
                ? FolderOf(path, parsed.GetValue(output))
                : throw new UsageException($"--session: {Words.Quote(path)} must end in .jsonl.");
            Target target = new(file.Apparatus.Station, DataFolder.Of(file.Apparatus.Station, parsed.GetValue(folder), isSimulated: false), null);
            using LiveBench? real = rig is null ? Connect(target, file, streams, stopping) : null;
            using Session taken = Session.Open(path, file, rig, streams.Error.WriteLine);
            if (chosen is not null && chosen != taken.Record.SimulationSeed)
            {
                throw new InputException(new SourceLocation(path), $"This session has seed {taken.Record.SimulationSeed}. Leave --seed out, or name another session.");
            }

            bool isWatched = streams.OutputIsTerminal && streams.InputIsTerminal;
            Rehearsal? rehearsal = taken.Record.SimulationSeed is { } known
                ? new Rehearsal(file.Experiment, known, step => isWatched ? Task.Delay(step, stopping) : Task.CompletedTask)
                : null;
            await new BenchDialogue(file, taken, (IBench?)real ?? rehearsal!, streams, TimeProvider.System).RunAsync();
            if (taken.Record.Points.Count == 0)
            {
                streams.Text.WriteLine("No point was taken, so there is no report.");
                return;
            }

            Report(new BenchAnalysis(file, taken.Record), reports, rehearsal, streams);
        });
        return command;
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
            string path = parsed.GetValue(readings) ?? (SessionOf(file, RealSession) is var own && File.Exists(own) ? own : throw new InputException(
                new SourceLocation(own), "There is no such session. Take points with 'pumpmonitor lab run', or name a table or a rehearsal's session."));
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
        bench.Warnings.ToList().ForEach(streams.Error.WriteLine);
        return bench;
    }

    private static bool IsSession(string path) => path.EndsWith(Session.Extension, StringComparison.OrdinalIgnoreCase);

    private static string SessionOf(ExperimentFile file, string suffix) => Path.ChangeExtension(file.Path, null) + suffix + Session.Extension;

    // Checked before the first point, and so that a report can never overwrite the table that it is made from.
    private static string FolderOf(string readings, string? stated)
    {
        // A table's extension stays in the name, so that a table and a session never share a folder.
        string kind = IsSession(readings) ? "" : Path.GetExtension(readings).Replace('.', '-');
        string folder = stated ?? $"{Path.ChangeExtension(readings, null)}{kind}-report";
        return string.IsNullOrWhiteSpace(folder) || File.Exists(folder)
            ? throw new UsageException($"{Words.Quote(folder)} cannot be the report's folder. Name one with --output.")
            : Files.Any(each => Path.GetFullPath(Path.Combine(folder, each.Name)) == Path.GetFullPath(readings))
                ? throw new UsageException($"The report would overwrite {Words.Quote(readings)}. Name another folder with --output.")
            : folder;
    }

    private static (string Name, Action<Stream, BenchAnalysis> Write)[] Files =>
        [("report.html", LabReport.Write), ("points.csv", BenchCsv.WritePoints), ("results.csv", BenchCsv.WriteResults)];

    private static void Report(BenchAnalysis analysis, string folder, Rehearsal? rehearsal, Streams streams)
    {
        // The files come first, so that a closed pipe cannot cost them.
        Directory.CreateDirectory(folder);
        foreach (var (name, write) in Files)
        {
            using MemoryStream whole = new();
            write(whole, analysis);
            File.WriteAllBytes(Path.Combine(folder, name), whole.ToArray());
        }

        new ResultsView(analysis, new Page(streams), rehearsal).Write(streams.Text);
        streams.Text.WriteLine($"\nWrote {Path.Combine(folder, Files[0].Name)}, with {Files[1].Name} and {Files[2].Name} beside it.");
    }
}
