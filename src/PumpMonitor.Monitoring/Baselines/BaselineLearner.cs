using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>What was learned of one pump or pipe.</summary>
/// <param name="WhyNone">What most often kept it from being learned; null when it has points.</param>
public sealed record LearnedBaseline(string Part, IReadOnlyList<BaselinePoint> Points, string? WhyNone);

/// <summary>Gathers the steady running of a station into a few points for each pump and measured pipe. Its size does not grow with the time watched.</summary>
public sealed class BaselineLearner
{
    /// <summary>The shortest steady running that makes a point.</summary>
    public static readonly TimeSpan MinDuration = TimeSpan.FromSeconds(30);

    private readonly StationMonitor monitor;
    private readonly BaselineAccumulator[] accumulators;
    private DateTimeOffset time;

    public BaselineLearner(Station station, TimeSpan nominalStep, TimeSpan neverAGap = default)
    {
        monitor = new StationMonitor(station, nominalStep, neverAGap: neverAGap);
        MonitorPlan plan = monitor.Plan;
        accumulators =
            [.. plan.Model.MonitoredParts.Where(part => part.CanUseBaseline).Select(part => new BaselineAccumulator(station, plan.Engine.Graph, part))];
        plan.Analyzer.BlockAnalysed += AddBlock;
    }

    /// <summary>The pumps and pipes that a baseline would serve.</summary>
    public IEnumerable<string> Parts => accumulators.Select(accumulator => accumulator.PartName);

    public IEnumerable<LearnedBaseline> Results => accumulators.Select(accumulator => accumulator.ToResult());

    public void Sample(TimeSpan elapsed, DateTimeOffset now, ReadOnlySpan<Reading> readings)
    {
        time = now;
        monitor.Sample(elapsed, now, readings);
    }

    private void AddBlock(SignalValues block, TimeSpan duration)
    {
        foreach (BaselineAccumulator accumulator in accumulators)
        {
            accumulator.Add(block, duration, time);
        }
    }
}
