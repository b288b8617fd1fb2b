using System.CommandLine;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Service;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;
using PumpMonitor.Terminal;

namespace PumpMonitor.Baselines;

/// <summary><c>pumpmonitor baseline</c>. What was learned at commissioning cannot be measured again, so it is never overwritten unasked.</summary>
internal sealed class BaselineCommand
{
    private readonly Option<string?> log = new("--log") { Description = "Learn from this log, and not from the sensors.", HelpName = "FILE" };
    private readonly Option<string?> duration = new("--for") { Description = "How long to watch the sensors [default: 2min].", HelpName = "TIME" };
    private readonly Option<string[]> only = new("--only") { Description = "One part. Repeat it for more [default: all].", HelpName = "NAME" };
    private readonly Option<bool> add = new("--add") { Description = "Add further duty points to a baseline that exists." };
    private readonly Option<bool> replace = new("--replace") { Description = "Start afresh, also with what is usual, as after an overhaul." };
    private readonly Option<bool> show = new("--show") { Description = "Only show what is stored, and what has been learned as usual." };
    private readonly Option<bool> clear = new("--clear") { Description = "Remove what is stored." };
    private readonly Command command;
    private readonly TimeRangeOptions times;
    private readonly StationOptions options;
    private readonly Streams streams;

    private BaselineCommand(Streams streams)
    {
        command = new("baseline", "Learn how a sound station runs, so that wear, blockages and bursts can be told. The service may be running.")
        {
            duration, log,
        };
        (this.streams, times) = (streams, new TimeRangeOptions(command));
        Array.ForEach<Option>([only, add, replace, show, clear], command.Add);
        options = new StationOptions(command, readsSensors: true);
        command.SetAction(RunAsync);
    }

    public static Command Create(Streams streams) => new BaselineCommand(streams).command;

    private static string[] Chosen(string[] parts, string[] named)
    {
        if (parts.Length == 0)
        {
            throw new UsageException(
                "This station has nothing to learn a baseline of. "
                + "That takes a pump with a flow and its gauges, levels or NPSH margin, or a pipe with a 'differential'. "
                + "What is usual is learned unasked: --show shows it, and --replace with no --log starts it afresh.");
        }

        if (Array.Find(named, name => !parts.Contains(name)) is { } unknown)
        {
            throw new UsageException($"--only: there is no baseline to learn of {Words.Quote(unknown)}. {Words.Suggest(unknown, parts)}");
        }

        return named.Length > 0 ? [.. named.Distinct()] : parts;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        RefuseContradictions(parsed);
        Target target = options.Resolve(parsed);
        Station station = target.Station;
        StationMonitor monitor = new(station, station.Sampling.Period);
        string[] storable = [.. new BaselineLearner(station, station.Sampling.Period).Parts];

        // What is usual comes from the service's own running, never from a log.
        bool concernsUsual = parsed.GetValue(show) || (parsed.GetValue(replace) && parsed.GetValue(log) is null);
        string[] chosen = Chosen(concernsUsual ? [.. storable.Union(monitor.LearningParts)] : storable, parsed.GetValue(only) ?? []);
        string[] parts = [.. chosen.Intersect(storable)];
        Baseline baseline = BaselineFile.In(target.Folder.Path);
        if (parsed.GetValue(show))
        {
            Show(target, baseline, parts, chosen);
        }
        else if (parsed.GetValue(clear))
        {
            await StoreAsync(target, parts.Aggregate(baseline, (left, part) => left.With(part, [])), stopping);
        }
        else if (parsed.GetValue(replace))
        {
            string[] relearned = monitor.PartsToRelearnWith(parsed.GetValue(only) is [_, ..] ? chosen : [.. monitor.LearningParts]);
            await ReplaceAsync(target, parsed, parts, relearned, stopping);
        }
        else
        {
            string[] open = parsed.GetValue(add) ? parts : [.. parts.Where(part => baseline[part].Count == 0)];
            if (open.Length == 0)
            {
                throw new UsageException(
                    $"There is a baseline of {Words.List(parts, "and")} already. Use --add for further duty points, or --replace after an overhaul.");
            }

            if (await LearnAndStoreAsync(target, parsed, parts, open, stopping) is { } failure)
            {
                throw new IOException(failure);
            }
        }
    }

    private void Show(Target target, Baseline baseline, string[] storable, string[] chosen)
    {
        Page page = new(streams);
        if (storable.Length > 0)
        {
            new BaselineView(target.Station, page).Write(baseline, storable);
        }
        else
        {
            page.Title(target.Station.Name);
        }

        new UsualView(target, page).Write(baseline, chosen);
    }

    /// <param name="parts">Those that a baseline can be stored for.</param>
    /// <param name="relearned">Those that are to learn what is usual afresh.</param>
    private async Task ReplaceAsync(Target target, ParseResult parsed, string[] parts, string[] relearned, CancellationToken stopping)
    {
        // A damaged file is refused before anything is changed.
        RelearnFile.In(target.Folder.Path);
        if (parts.Length > 0 && await LearnAndStoreAsync(target, parsed, parts, parts, stopping) is { } failure)
        {
            // An old baseline would go on judging, so forgetting what is usual would be no fresh start.
            Baseline stored = BaselineFile.In(target.Folder.Path);
            if (parsed.GetValue(log) is not null || relearned.Length == 0 || parts.Any(part => stored[part].Count > 0))
            {
                throw new IOException($"{failure} Nothing was changed.");
            }

            streams.Text.WriteLine($"No baseline was stored. {failure}");
        }

        if (relearned.Length > 0)
        {
            RelearnFile.Request(target.Folder.Path, relearned, TimeProvider.System.GetUtcNow());
            streams.Text.WriteLine($"What is usual for {Words.List(relearned, "and")} is learned afresh. That takes about ten runs, or a day.");
            streams.Text.WriteLine(
                await new RunningService(target, stopping).TellAsync(("action", ServiceRequests.Relearn))
                ?? $"No service runs on {target.Folder.Path} now. It applies when one starts.");
        }
    }

    /// <param name="open">Those of the parts whose points are to be kept.</param>
    /// <returns>Why nothing was learned of any; null when something was stored.</returns>
    private async Task<string?> LearnAndStoreAsync(Target target, ParseResult parsed, string[] parts, string[] open, CancellationToken stopping)
    {
        // Learning may take hours, in which another command may have stored something.
        LearnedBaseline[] lessons = [.. (await LearnAsync(target, parsed, stopping)).Results.Where(lesson => open.Contains(lesson.Part))];
        Baseline baseline = BaselineFile.In(target.Folder.Path);
        foreach (LearnedBaseline lesson in lessons.Where(lesson => lesson.WhyNone is null))
        {
            BaselinePoint[] points = [.. parsed.GetValue(replace) ? [] : baseline[lesson.Part], .. lesson.Points];
            baseline = points.Length <= Baseline.MaxPointsOfOnePart
                ? baseline.With(lesson.Part, points)
                : throw new UsageException($"{lesson.Part} would have more than {Baseline.MaxPointsOfOnePart} points. Nothing was stored; use --replace.");
        }

        string[] missed = [.. lessons.Where(lesson => lesson.WhyNone is not null).Select(lesson => $"Nothing was learned of {lesson.Part}: {lesson.WhyNone}.")];
        if (missed.Length == lessons.Length)
        {
            return string.Join(' ', missed);
        }

        new BaselineView(target.Station, new Page(streams)).Write(baseline, parts, missed);
        await StoreAsync(target, baseline, stopping);
        return null;
    }

    private void RefuseContradictions(ParseResult parsed)
    {
        bool hasLog = parsed.GetValue(log) is not null;
        bool hasDuration = parsed.GetValue(duration) is not null;
        if (new[] { add, replace, show, clear }.Count(parsed.GetValue) > 1)
        {
            throw new UsageException("Give only one of --add, --replace, --show and --clear.");
        }

        if ((parsed.GetValue(show) || parsed.GetValue(clear)) && (hasLog || hasDuration))
        {
            throw new UsageException("--show and --clear learn nothing, and take no --log or --for.");
        }

        if (hasLog && hasDuration)
        {
            throw new UsageException("--for is for the sensors. Choose a part of a log with --from and --to.");
        }

        if (!hasLog && times.IsGiven(parsed))
        {
            throw new UsageException("--from and --to choose a part of a --log.");
        }
    }

    private async Task<BaselineLearner> LearnAsync(Target target, ParseResult parsed, CancellationToken stopping) => parsed.GetValue(log) is { } path
        ? BaselineSources.FromLog(target.Station, path, times.Resolve(parsed), streams)
        : Quantity.Parse(parsed.GetValue(duration) ?? "2min", Dimension.Duration) is { HasValue: true, Value.Si: >= 70 and <= 7 * 86400 and var seconds }
            ? await BaselineSources.FromSensorsAsync(target, TimeSpan.FromSeconds(seconds), streams, TimeProvider.System, stopping)
            : throw new UsageException("--for takes a time from 70s to 7d.");

    private async Task StoreAsync(Target target, Baseline baseline, CancellationToken stopping)
    {
        string path = Path.Combine(target.Folder.Path, BaselineFile.Name);
        BaselineFile.Save(baseline, path);
        streams.Text.WriteLine($"Stored in {path}");
        streams.Text.WriteLine(
            await new RunningService(target, stopping).TellAsync(("action", ServiceRequests.LoadBaseline))
            ?? "It applies when the service starts, and to replays.");
    }
}
