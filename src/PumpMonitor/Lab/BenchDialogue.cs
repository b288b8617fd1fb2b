using PumpMonitor.Hydraulics;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;
using Spectre.Console;

namespace PumpMonitor.Lab;

/// <summary>Guides a person through an experiment, from its zeros to its last point.</summary>
internal sealed class BenchDialogue
{
    private static readonly (string Usage, string Does)[] Commands =
    [
        ("Enter", "take the next point"), ("redo N", "take point N again"), ("drop N", "leave point N out, or several: 1, 3"),
        ("keep N", "use point N, though it is suspect or was dropped"), ("list", "show the points and the results so far"), ("zero", "take zeros or a tare"),
        ("set VALUE", "move the simulated rig"), ("done", "write the report; run the same command to go on later"),
    ];

    private readonly ExperimentFile file;
    private readonly Session session;
    private readonly Rehearsal? rehearsal;
    private readonly Page page;
    private readonly LiveReadings live;
    private readonly Zeroing zeroing;
    private readonly TypedZeroing typedZeroing;
    private readonly PointTaker taker;
    private readonly Reduction reduction;

    public BenchDialogue(ExperimentFile file, Session session, IBench bench, Streams streams, TimeProvider time)
    {
        (this.file, this.session, rehearsal, page, reduction) = (file, session, bench as Rehearsal, new Page(streams), new Reduction(file.Experiment));
        Prompt prompt = new(streams);
        live = new LiveReadings(file, bench, prompt);
        taker = new PointTaker(file, live, rehearsal, prompt, page, time);
        (zeroing, typedZeroing) = (new Zeroing(session, bench, live, page, time), new TypedZeroing(file.Apparatus, session, taker, page, time));
    }

    private IReadOnlyList<Point> Points => session.Record.Points;

    private int NextNumber => Points is [.., var last] ? last.Number + 1 : 1;

    private bool CanZero => zeroing.IsPossible || typedZeroing.IsPossible;

    private IEnumerable<(string Usage, string Does)> Offered =>
        Commands.Where(command => command.Usage switch { "zero" => CanZero, "set VALUE" => rehearsal is not null, _ => true });

    /// <summary>Ends with 'done', or when the input does.</summary>
    public async Task RunAsync()
    {
        Introduce();
        zeroing.Resume();
        if (!await zeroing.RunAsync())
        {
            return;
        }

        page.Heading(file.Experiment.Procedure);
        Help();
        typedZeroing.Resume();
        for (bool goesOn = true; goesOn;)
        {
            goesOn = await NextPointAsync();
        }
    }

    private void Introduce()
    {
        page.Title(file.Title);
        if (rehearsal is not null)
        {
            page.Line("A rehearsal: the rig is simulated. It sets itself for each point, and offers what its instruments show.");
        }

        page.Line(Points.Count == 0
            ? $"Each point is saved at once in {session.Record.Source}."
            : $"Going on from {Figures.Count(Points.Count, "point")} in {session.Record.Source}. To begin afresh, name another file with --session.");
    }

    private void Help()
    {
        foreach (var (usage, does) in Offered)
        {
            page.Line($"{usage,-10} {does}", Page.Dim);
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
            string advice = planned is var (setting, wanted) ? $"set the {setting.Name} to {setting.Rounded(wanted)} {setting.Unit.Symbol}, then press Enter"
                : rehearsal is not null ? $"the {rehearsal.DialChannel.Name} is at {rehearsal.DialChannel.Unit.Format(rehearsal.Dial, 2)}; press Enter"
                : "set it up, then press Enter";
            page.Heading(!isOver ? $"Point {NextNumber}: {advice}."
                : $"The plan is done. {(rehearsal is null ? "Type 'done', or Enter for a further point" : "Enter writes the report")}.");
            string[]? words = (await live.AskAsync("> "))?.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            switch (words is [var first, ..] ? first.ToLowerInvariant() : words is null ? "done" : "", words?.ElementAtOrDefault(1))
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
                    Mark(Find(which), words![0].Equals("drop", StringComparison.OrdinalIgnoreCase) ? PointUse.Dropped : PointUse.Kept);
                    return true;
                case ("list", null):
                    new ResultsView(new BenchAnalysis(file, session.Record), page, rehearsal: null).WriteSoFar();
                    break;
                case ("zero", null) when CanZero:
                    bool goesOn = await zeroing.RunAsync();
                    if (goesOn)
                    {
                        typedZeroing.Run();
                    }

                    return goesOn;
                case ("set", { } text) when rehearsal is not null:
                    isOver &= !Set(rehearsal, text);
                    break;
                case (var unknown, _):
                    if (unknown is not ("help" or "?"))
                    {
                        page.Line($"{Words.Quote(string.Join(" ", words ?? []))} is not a command here. Readings are asked for after Enter.", Page.Warning);
                    }

                    Help();
                    break;
            }
        }
    }

    private async Task TakeAsync(int number, double? setting)
    {
        if (number > Point.Max)
        {
            page.Line($"An experiment has at most {Point.Max} points. Type 'done', or redo one.", Page.Warning);
            return;
        }

        if (await taker.TakeAsync(number, setting) is not { } point)
        {
            page.Line("No point was taken.");
            return;
        }

        session.Add(point);
        ReducedPoint reduced = reduction.Reduce(point, Points);
        IEnumerable<string> values =
            file.Experiment.Headline.Select(column => $"{column.Brief} {file.Units.Text(column, reduced[column], reduced.HalfWidth(column))}");
        page.Line(
            reduced.Failure is { } failure ? $"Saved point {number}, but it cannot be used: {failure}. Mend that, and type 'redo {number}'."
                : $"Saved point {number}: {string.Join(", ", values)}{(file.Experiment.HeadlineBasis is { } basis ? $", {basis}" : "")}.",
            reduced.Failure is null ? Style.Plain : Page.Warning);
        if (reduced.Suspicion is { } suspicion)
        {
            page.Line($"Point {number} is suspect, and left out, since {suspicion}. Type 'redo {number}' to take it again.", Page.Warning);
        }

        foreach (string remark in reduced.Remarks)
        {
            page.Line($"Note: {remark}.", Page.Warning);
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
            page.Line($"Redo one point at a time: set the rig for it, and type 'redo {points[0].Number}'.", Page.Warning);
        }
    }

    private void Mark(Point[] points, PointUse use)
    {
        foreach (Point point in points)
        {
            session.Mark(point.Number, use);
            page.Line(use == PointUse.Dropped ? $"Point {point.Number} is dropped. 'keep {point.Number}' brings it back." : $"Point {point.Number} is kept.");
        }
    }

    /// <param name="which">Such as "1, 3 and 4"; null for the last one.</param>
    /// <returns>None, unless all of them exist.</returns>
    private Point[] Find(string? which)
    {
        if (Points.Count == 0)
        {
            page.Line("No point has been taken yet.", Page.Warning);
            return [];
        }

        string[] numbers = which?.Replace(" and ", " ").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [$"{Points[^1].Number}"];
        if ((numbers is [] ? which : Array.Find(numbers, number => !Points.Any(point => $"{point.Number}" == number))) is { } unknown)
        {
            page.Line($"There is no point {Words.Quote(unknown)}. The last is {Points[^1].Number}.", Page.Warning);
            return [];
        }

        return [.. Points.Where(point => numbers.Contains($"{point.Number}"))];
    }

    private bool Set(Rehearsal rig, string text)
    {
        Channel dial = rig.DialChannel;
        Result<double> value = dial.Parse(text, dial.Unit);
        var (min, max) = dial.Unit.SiSymbol == "m" ? (0.01, 100.0) : (0, 1);
        if (!value.HasValue || value.Value < min || value.Value > max)
        {
            page.Line(value.Reason ?? $"The {dial.Name} goes from {dial.Unit.Format(min, 1)} to {dial.Unit.Format(max, 1)}.", Page.Warning);
            return false;
        }

        rig.Set(value.Value);
        return true;
    }
}
