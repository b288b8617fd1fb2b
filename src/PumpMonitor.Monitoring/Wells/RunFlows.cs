using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>One run in which a pump emptied its well alone, worked out from the fillings before and after it.</summary>
/// <param name="Inflow">The mean of those fillings'.</param>
/// <param name="RunBack">That of the filling after it.</param>
internal readonly record struct MeasuredRun(Rate Flow, double Inflow, double RunBack);

/// <summary>What a pump's last runs say against its first ones.</summary>
internal enum FlowTrend
{
    NotKnown,
    Usual,

    /// <summary>It is no longer clearly off, but not yet back.</summary>
    Unsettled,
    Low,

    /// <summary>It seems to deliver more, because its own running ends a false inflow; or the main drains back after its stops.</summary>
    RunsBack,

    /// <summary>It delivers more, and the inflow is as it was.</summary>
    High,
}

/// <summary>Keeps a pump's flow in its recent runs and in its first ten, at one speed.</summary>
internal sealed class RunFlows
{
    private const int RecentRuns = 9;
    private const int NumbersOfRun = 4;

    // As a part of the flow: for the well's size, and for the change of the flow with the level.
    private const double WellTolerance = 0.07;

    // A change must pass this part of the usual flow, and this many times the scatter of the first runs.
    private const double MinChange = 0.11;
    private const double StandardDeviations = 2.5;
    private const double MinRunBack = 0.2;

    private readonly List<MeasuredRun> recent = new(RecentRuns + 1);
    private readonly Observations firstFlows = new();
    private readonly Observations firstRunBacks = new();

    // The inflow when its flow was last seen to be the usual one.
    private double inflowWhileUsual = double.NaN;
    private double excessOfOthers = double.NaN;

    // What a high flow was first put down to. The inflow moves on, so that must not be decided anew.
    private FlowTrend? causeOfExcess;

    public int Count => recent.Count;

    /// <summary>NaN until ten runs have been measured.</summary>
    public double UsualFlow => firstFlows.Count >= Learner.Runs ? firstFlows.Median : double.NaN;

    /// <summary>The median of its recent runs. The half-width is that of their scatter, so an inflow that comes in bursts shows in it.</summary>
    public Rate Recent { get; private set; } = Rate.Unknown;

    /// <summary>The median of its last three runs.</summary>
    public double Latest { get; private set; } = double.NaN;

    public FlowTrend Trend { get; private set; }

    /// <summary>By what part its last run was over its usual flow.</summary>
    public double Excess => Count == 0 ? double.NaN : (recent[^1].Flow.Value / UsualFlow) - 1;

    /// <param name="excessOfOthers">That of a pump on the same main that has run since this one last did; NaN when there is none.</param>
    public void Add(MeasuredRun run, double excessOfOthers)
    {
        this.excessOfOthers = excessOfOthers;
        recent.Add(run);
        if (recent.Count > RecentRuns)
        {
            recent.RemoveAt(0);
        }

        if (firstFlows.Count < Learner.Runs && run.Flow.HalfWidth < FlowRange.MaxUsefulSpread * run.Flow.Value)
        {
            firstFlows.Add(run.Flow.Value);
            firstRunBacks.Add(run.RunBack);
        }

        Summarise();
    }

    public void Clear()
    {
        recent.Clear();
        firstFlows.Clear();
        firstRunBacks.Clear();
        inflowWhileUsual = double.NaN;
        causeOfExcess = null;
        Summarise();
    }

    public void Save(SavedMemory memory)
    {
        memory.SetNumbers("recent", recent.SelectMany(run => new[] { run.Flow.Value, run.Flow.HalfWidth, run.Inflow, run.RunBack }));
        firstFlows.Save(memory, "first");
        firstRunBacks.Save(memory, "first_run_back");
        memory.SetNumber("inflow", inflowWhileUsual);
        memory.SetTexts("excess", causeOfExcess is null ? [] : [causeOfExcess.Value.ToString()]);
    }

    public void Restore(SavedMemory memory)
    {
        recent.Clear();
        recent.AddRange(
            from numbers in memory.GetNumbers("recent").Chunk(NumbersOfRun).Take(RecentRuns)
            where numbers.Count(double.IsFinite) == NumbersOfRun
            select new MeasuredRun(new Rate(numbers[0], numbers[1]), Inflow: numbers[2], RunBack: numbers[3]));
        firstFlows.Restore(memory, "first");
        firstRunBacks.Restore(memory, "first_run_back");
        inflowWhileUsual = memory.GetNumber("inflow") ?? double.NaN;
        causeOfExcess = Enum.TryParse(memory.GetTexts("excess").FirstOrDefault(), out FlowTrend cause) ? cause : null;
        Summarise();
    }

    private void Summarise()
    {
        Span<double> halfWidths = stackalloc double[Count];
        for (int i = 0; i < Count; i++)
        {
            halfWidths[i] = recent[i].Flow.HalfWidth;
        }

        // A run in which the inflow jumped is far less sure than the others, and is left out.
        double typicalHalfWidth = Statistics.Median(halfWidths);
        Span<double> flows = stackalloc double[Count];
        int kept = 0;
        foreach (MeasuredRun run in recent)
        {
            if (run.Flow.HalfWidth <= Math.Max(typicalHalfWidth, WellTolerance * run.Flow.Value))
            {
                flows[kept++] = run.Flow.Value;
            }
        }

        double median = Statistics.Median(flows[..kept]);
        Recent = new Rate(median, Math.Max(2 * Statistics.StandardDeviation(flows[..kept]), typicalHalfWidth)).Widened(WellTolerance * median);
        Trend = Count >= 3 && !double.IsNaN(UsualFlow) ? FindTrend(recent[^3], recent[^2], recent[^1]) : FlowTrend.NotKnown;
    }

    // Two of the last three runs must agree, each beyond its own error.
    private FlowTrend FindTrend(MeasuredRun a, MeasuredRun b, MeasuredRun c)
    {
        Latest = Statistics.Median(a.Flow.Value, b.Flow.Value, c.Flow.Value);
        double limit = Math.Max(MinChange * UsualFlow, StandardDeviations * firstFlows.StandardDeviation);
        double atMost = Statistics.Median(a.Flow.Value + a.Flow.HalfWidth, b.Flow.Value + b.Flow.HalfWidth, c.Flow.Value + c.Flow.HalfWidth);
        double atLeast = Statistics.Median(a.Flow.Value - a.Flow.HalfWidth, b.Flow.Value - b.Flow.HalfWidth, c.Flow.Value - c.Flow.HalfWidth);
        double runBack = Math.Min(a.RunBack, Math.Min(b.RunBack, c.RunBack)) - Math.Max(0, firstRunBacks.Max);
        if (atMost < UsualFlow - limit)
        {
            return FlowTrend.Low;
        }

        if (atLeast > UsualFlow + limit)
        {
            causeOfExcess ??= IsOwnCheckValve(Statistics.Median(a.Inflow, b.Inflow, c.Inflow)) ? FlowTrend.RunsBack : FlowTrend.High;
            return causeOfExcess.Value;
        }

        if (runBack > Math.Max(MinRunBack * UsualFlow, StandardDeviations * firstRunBacks.StandardDeviation))
        {
            return FlowTrend.RunsBack;
        }

        if (Math.Abs(Latest - UsualFlow) > limit / 2 || runBack > MinRunBack * UsualFlow / 2)
        {
            return FlowTrend.Unsettled;
        }

        inflowWhileUsual = Math.Min(a.Inflow, Math.Min(b.Inflow, c.Inflow));
        causeOfExcess = null;
        return FlowTrend.Usual;
    }

    // A burst main lets every pump give more. With no other pump to ask, a leaking valve shows as an inflow that has risen by as much.
    private bool IsOwnCheckValve(double inflow) => double.IsNaN(excessOfOthers)
        ? inflow - inflowWhileUsual > (Latest - UsualFlow) / 2
        : excessOfOthers < ((Latest / UsualFlow) - 1) / 2;
}
