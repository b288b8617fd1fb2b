using System.CommandLine;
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
    private readonly Option<string[]> only = new("--only") { Description = "One pump or pipe. Repeat it for more [default: all].", HelpName = "NAME" };
    private readonly Option<bool> add = new("--add") { Description = "Add further duty points to a baseline that exists." };
    private readonly Option<bool> replace = new("--replace") { Description = "Start afresh, as after an overhaul." };
    private readonly Option<bool> show = new("--show") { Description = "Only show what is stored." };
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

    private static string[] Chosen(Station station, string[] named)
    {
        string[] parts = [.. new BaselineLearner(station, station.Sampling.Period).Parts];
        return parts.Length == 0
            ? throw new UsageException(
                "This station has nothing to learn a baseline of. "
                + "That takes a pump with a flow and its gauges, levels or NPSH margin, or a pipe with a 'differential'.")
            : Array.Find(named, name => !parts.Contains(name)) is { } unknown
                ? throw new UsageException($"--only: there is no baseline to learn of {Words.Quote(unknown)}. {Words.Suggest(unknown, parts)}")
            : named.Length > 0 ? [.. named.Distinct()] : parts;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        RefuseContradictions(parsed);
        Target target = options.Resolve(parsed);
        string[] parts = Chosen(target.Station, parsed.GetValue(only) ?? []);
        Baseline baseline = BaselineFile.In(target.Folder.Path);
        BaselineView view = new(target.Station, new Page(streams));
        if (parsed.GetValue(show))
        {
            view.Write(baseline, parts);
            return;
        }

        if (parsed.GetValue(clear))
        {
            await StoreAsync(target, parts.Aggregate(baseline, (left, part) => left.With(part, [])), stopping);
            return;
        }

        string[] open = parsed.GetValue(add) || parsed.GetValue(replace) ? parts : [.. parts.Where(part => baseline[part].Count == 0)];
        if (open.Length == 0)
        {
            throw new UsageException(
                $"There is a baseline of {Words.List(parts, "and")} already. Use --add for further duty points, or --replace after an overhaul.");
        }

        // Learning may take hours, in which another command may have stored something.
        LearnedBaseline[] lessons = [.. (await LearnAsync(target, parsed, stopping)).Results.Where(lesson => open.Contains(lesson.Part))];
        baseline = BaselineFile.In(target.Folder.Path);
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
            throw new IOException(string.Join(' ', missed));
        }

        view.Write(baseline, parts, missed);
        await StoreAsync(target, baseline, stopping);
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
