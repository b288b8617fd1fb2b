using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>Learns a metered pump's baseline while its usual duty is learned, for as long as nobody has stored one.</summary>
internal sealed class AutomaticBaseline : Learner
{
    private const string BaselineName = "baseline";

    private readonly UsualDuty usual;
    private readonly WatchedAlarms alarms;
    private readonly Func<BaselineAccumulator> newAccumulator;
    private readonly Action<IReadOnlyList<BaselinePoint>> load;
    private BaselineAccumulator? accumulator;

    // Those that are complete, or that an earlier run gathered.
    private IReadOnlyList<BaselinePoint> points = [];
    private bool hasStoredBaseline;

    /// <param name="load">Gives the part's comparisons these points.</param>
    public AutomaticBaseline(StationModel model, Graph graph, MonitoredPart part, Action<IReadOnlyList<BaselinePoint>> load)
        : base(model.Station, part.Name, DutySignals.SensorsOf(model.Pumps[part.Name].Settings))
    {
        this.load = load;
        usual = model.Pumps[part.Name].Usual;
        alarms = model.Alarms;
        newAccumulator = () => new BaselineAccumulator(model.Station, graph, part);
        accumulator = newAccumulator();
    }

    public override IEnumerable<Signal> Inputs => [];

    public override IEnumerable<Signal> Outputs => [];

    /// <summary>Call it after the stored baseline has been loaded. That takes precedence.</summary>
    public void OnStoredBaseline(bool hasPoints)
    {
        hasStoredBaseline = hasPoints;
        LoadIfComplete();
    }

    public void OnBlock(SignalValues block, TimeSpan duration)
    {
        if (!hasStoredBaseline && !alarms.HasCriticalRaised(Part))
        {
            accumulator?.Add(block, duration, DateTimeOffset.UnixEpoch);
        }
    }

    public override void Update(SignalValues signals, SampleClock clock)
    {
        if (accumulator is not null && usual.IsLearned && !hasStoredBaseline && (points.Count > 0 || accumulator.HasPoints))
        {
            points = PointsSoFar();
            accumulator = null;
            LoadIfComplete();
        }
    }

    public override void Forget()
    {
        points = [];
        accumulator = newAccumulator();
        if (!hasStoredBaseline)
        {
            load(points);
        }
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        if (PointsSoFar() is [_, ..] all)
        {
            memory.SetTexts(BaselineName, [BaselineFile.TextOf(Baseline.None.With(Part, all))]);
        }
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        try
        {
            points = memory.GetTexts(BaselineName).Select(text => BaselineFile.Parse(BaselineName, text)[Part]).FirstOrDefault([]);
        }
        catch (InputException)
        {
            // A damaged memory only means learning again.
        }
    }

    private BaselinePoint[] PointsSoFar() =>
        [.. points.Concat(accumulator?.ToResult().Points ?? []).OrderByDescending(point => point.Duration).Take(Baseline.MaxPointsOfOnePart)];

    private void LoadIfComplete()
    {
        if (accumulator is null && !hasStoredBaseline)
        {
            load(points);
        }
    }
}
