using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>Guides a person through an experiment, from its zeros to its last point.</summary>
public sealed class BenchDialogue
{
    private static readonly (string Usage, string Does)[] Commands =
    [
        ("Enter", "take the next point"),
        ("redo N", "take point N again"),
        ("drop N", "leave point N out, or several: 1, 3"),
        ("keep N", "use point N, though it is suspect or was dropped"),
        ("list", "show the points and the results so far"),
        ("zero", "take zeros or a tare"),
        ("set VALUE", "move the simulated rig"),
        ("done", "write the report; run the same command to go on later"),
    ];

    private readonly ExperimentFile file;
    private readonly Session session;
    private readonly Rehearsal? rehearsal;
    private readonly IBenchConsole console;
    private readonly LiveReadings live;
    private readonly SensorZeroing sensorZeroing;
    private readonly TypedZeroing typedZeroing;
    private readonly PointTaker taker;
    private readonly Reduction reduction;

    public BenchDialogue(ExperimentFile file, Session session, IBench bench, IBenchConsole console, TimeProvider time)
    {
        this.file = file;
        this.session = session;
        this.console = console;
        rehearsal = bench as Rehearsal;
        reduction = new Reduction(file.Experiment);
        live = new LiveReadings(file, bench, console);
        taker = new PointTaker(file, live, rehearsal, console, time);
        sensorZeroing = new SensorZeroing(session, bench, live, console, time);
        typedZeroing = new TypedZeroing(file.Apparatus, session, taker, console, time);
    }

    private IReadOnlyList<Point> Points => session.Record.Points;

    private int NextNumber => Points is [.., var last] ? last.Number + 1 : 1;

    private bool CanZero => sensorZeroing.IsPossible || typedZeroing.IsPossible;

    private IEnumerable<(string Usage, string Does)> Offered =>
        Commands.Where(command => command.Usage switch { "zero" => CanZero, "set VALUE" => rehearsal is not null, _ => true });

    /// <summary>Ends with 'done', or when the input does.</summary>
    public async Task RunAsync()
    {
        Introduce();
        sensorZeroing.Resume();
        if (!await sensorZeroing.RunAsync())
        {
            return;
        }

        console.Heading(file.Experiment.Procedure);
        Help();
        typedZeroing.Resume();
        bool continues = true;
        while (continues)
        {
            continues = await NextPointAsync();
        }
    }

    private void Introduce()
    {
        console.Title(file.Title);
        if (rehearsal is not null)
        {
            console.Line("A rehearsal: the rig is simulated. It sets itself for each point, and offers what its instruments show.");
        }

        string taken = Points.Count == 1 ? "1 point" : $"{Points.Count} points";
        console.Line(Points.Count == 0
            ? $"Each point is saved at once in {session.Record.Source}."
            : $"Going on from {taken} in {session.Record.Source}. To begin afresh, name another file with --session.");
    }

    private void Help()
    {
        foreach (var (usage, does) in Offered)
        {
            console.Hint($"{usage,-10} {does}");
        }
    }

    /// <summary>Takes commands until a point has been taken.</summary>
    /// <returns>Whether the experiment goes on.</returns>
    private async Task<bool> NextPointAsync()
    {
        (Channel Channel, double Value)? planned = file.Experiment.NextSetting(Points);
        bool isPlanned = (rehearsal?.Prepare(NextNumber) ?? false) || planned is not null;
        bool isOver = !isPlanned && (rehearsal is not null || file.Experiment.NextSetting([]) is not null);
        if (planned is var (channel, value))
        {
            rehearsal?.Move(value);
            live.Typed[channel.Name] = value;
        }

        while (true)
        {
            console.Heading(isOver ? EndOfPlanAdvice() : $"Point {NextNumber}: {PointAdvice(planned)}.");

            // The end of the input counts as 'done'.
            string answer = await live.AskAsync("> ") ?? "done";
            string[] words = answer.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string command = words.FirstOrDefault("").ToLowerInvariant();
            switch (command, words.ElementAtOrDefault(1))
            {
                case ("done" or "quit" or "exit" or "q", null):
                case ("", _) when isOver && rehearsal is not null:
                    return false;
                case ("", _):
                    await TakeAsync(NextNumber, planned?.Value);
                    return true;
                case ("redo", var which):
                    await RedoAsync(Find(which));
                    return true;
                case ("drop" or "keep", var which):
                    Mark(Find(which), command == "drop" ? PointUse.Dropped : PointUse.Kept);
                    return true;
                case ("list", null):
                    console.ShowResults(new BenchAnalysis(file, session.Record));
                    break;
                case ("zero", null) when CanZero:
                    return await ZeroAsync();
                case ("set", { } text) when rehearsal is not null:
                    isOver &= !Set(rehearsal, text);
                    break;
                case ("help" or "?", _):
                    Help();
                    break;
                default:
                    console.Warning($"{Words.Quote(string.Join(" ", words))} is not a command here. Readings are asked for after Enter.");
                    Help();
                    break;
            }
        }
    }

    private string PointAdvice((Channel Channel, double Value)? planned)
    {
        if (planned is var (setting, wanted))
        {
            return $"set the {setting.Name} to {setting.Rounded(wanted)} {setting.Unit.Symbol}, then press Enter";
        }

        return rehearsal is null
            ? "set it up, then press Enter"
            : $"the {rehearsal.DialChannel.Name} is at {rehearsal.DialChannel.Unit.Format(rehearsal.Dial, 2)}; press Enter";
    }

    private string EndOfPlanAdvice() =>
        rehearsal is null ? "The plan is done. Type 'done', or Enter for a further point." : "The plan is done. Enter writes the report.";

    /// <returns>False when the input has ended.</returns>
    private async Task<bool> ZeroAsync()
    {
        if (!await sensorZeroing.RunAsync())
        {
            return false;
        }

        typedZeroing.Run();
        return true;
    }

    private async Task TakeAsync(int number, double? setting)
    {
        if (number > Point.Max)
        {
            console.Warning($"An experiment has at most {Point.Max} points. Type 'done', or redo one.");
            return;
        }

        if (await taker.TakeAsync(number, setting) is not { } point)
        {
            console.Line("No point was taken.");
            return;
        }

        session.Add(point);
        Describe(reduction.Reduce(point, Points));
    }

    private void Describe(ReducedPoint reduced)
    {
        int number = reduced.Point.Number;
        if (reduced.Failure is { } failure)
        {
            console.Warning($"Saved point {number}, but it cannot be used: {failure}. Fix that, and type 'redo {number}'.");
        }
        else
        {
            IEnumerable<string> values = file.Experiment.Headline
                .Select(column => $"{column.Brief} {file.Units.Text(column, reduced[column], reduced.HalfWidth(column))}");
            string basis = file.Experiment.HeadlineBasis is null ? "" : $", {file.Experiment.HeadlineBasis}";
            console.Line($"Saved point {number}: {string.Join(", ", values)}{basis}.");
        }

        if (reduced.Suspicion is { } suspicion)
        {
            console.Warning($"Point {number} is suspect, and left out, since {suspicion}. Type 'redo {number}' to take it again.");
        }

        foreach (string remark in reduced.Remarks)
        {
            console.Warning($"Note: {remark}.");
        }
    }

    private async Task RedoAsync(Point[] points)
    {
        if (points is [var point])
        {
            rehearsal?.Prepare(point.Number);
            Channel? setting = file.Apparatus.Channels.FirstOrDefault(channel => channel.IsSetting);
            await TakeAsync(point.Number, setting is null ? null : point.Readings.GetValueOrDefault(setting.Name)?.Mean);
        }
        else if (points.Length > 1)
        {
            console.Warning($"Redo one point at a time: set the rig for it, and type 'redo {points[0].Number}'.");
        }
    }

    private void Mark(Point[] points, PointUse use)
    {
        foreach (Point point in points)
        {
            session.Mark(point.Number, use);
            console.Line(use == PointUse.Dropped
                ? $"Point {point.Number} is dropped. 'keep {point.Number}' brings it back."
                : $"Point {point.Number} is kept.");
        }
    }

    /// <param name="which">Such as "1, 3 and 4"; null for the last one.</param>
    /// <returns>None, unless all of them exist.</returns>
    private Point[] Find(string? which)
    {
        if (Points.Count == 0)
        {
            console.Warning("No point has been taken yet.");
            return [];
        }

        string[] numbers = which?.Replace(" and ", " ").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [$"{Points[^1].Number}"];
        string? unknown = numbers.Length == 0 ? which : Array.Find(numbers, number => !Points.Any(point => $"{point.Number}" == number));
        if (unknown is not null)
        {
            console.Warning($"There is no point {Words.Quote(unknown)}. The last is {Points[^1].Number}.");
            return [];
        }

        return [.. Points.Where(point => numbers.Contains($"{point.Number}"))];
    }

    private bool Set(Rehearsal rig, string text)
    {
        Channel dial = rig.DialChannel;
        Result<double> value = dial.Parse(text, dial.Unit);
        (double min, double max) = dial.Unit.SiSymbol == "m" ? (0.01, 100.0) : (0, 1);
        if (!value.HasValue || value.Value < min || value.Value > max)
        {
            console.Warning(value.Reason ?? $"The {dial.Name} goes from {dial.Unit.Format(min, 1)} to {dial.Unit.Format(max, 1)}.");
            return false;
        }

        rig.Set(value.Value);
        return true;
    }
}
