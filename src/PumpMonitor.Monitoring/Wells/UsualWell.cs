using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>Learns the levels at which a well's pumps start and stop, and its highest usual inflow. It also sees when the level does not follow them.</summary>
internal sealed class UsualWell : Learner
{
    private const int MinCycles = 3;
    private const int Hours = 24;

    // As a part of the inflow: the half-width that even a steady one has.
    private const double UsualInflowError = 0.2;

    // A storm takes an hour or two to build up. So the last hours do not count as usual while the first day is still being learned.
    private const int UnprovenHours = 2;

    // A level has moved when it has passed both: this many times its sensor's error, and this part of the way from start to stop.
    private const double TimesTheError = 3;
    private const double PartOfBand = 0.1;
    private const int RunsToBeStuck = 2;
    private static readonly TimeSpan MinRun = TimeSpan.FromSeconds(10);

    private readonly double accuracy;
    private readonly Observations startLevels = new();
    private readonly Observations stopLevels = new();
    private readonly double[] highestInflowByHour = new double[Hours];
    private double highestOfFirstCycles;
    private TimeSpan watched;
    private TimeSpan? startOfStillRun;
    private int stillRuns;
    private (double Min, double Max) stillLevels = (double.NaN, double.NaN);

    public UsualWell(StationModelBuilder model, StationWell well, double accuracy)
        : base(model.Station, well.Name, well.Level)
    {
        this.accuracy = accuracy;
        StartSignal = model.Graph.Discrete(model.Graph.Input(StillLearning));
        StopSignal = model.Graph.Discrete(model.Graph.Input(StillLearning));
        HighestInflowSignal = model.Graph.Discrete(model.Graph.Input(StillLearning));
    }

    /// <summary>Set once, before the first sample.</summary>
    public WellBalance Balance { get; set; } = null!;

    public Signal StartSignal { get; }

    public Signal StopSignal { get; }

    public Signal HighestInflowSignal { get; }

    /// <summary>The highest level at which a pump usually starts; NaN until that is known.</summary>
    public double StartLevel => Band > 0 ? startLevels.Max : double.NaN;

    /// <summary>The lowest level at which the pumps usually stop; NaN until that is known.</summary>
    public double StopLevel => Band > 0 ? stopLevels.Min : double.NaN;

    /// <summary>From stop to start; NaN until that is known, and for a well that is not run between two levels.</summary>
    public double Band => stopLevels.Count >= MinCycles && startLevels.Median - stopLevels.Median is var band && band > TimesTheError * accuracy
        ? band
        : double.NaN;

    /// <summary>NaN until ten cycles have been seen.</summary>
    public double HighestInflow { get; private set; } = double.NaN;

    public bool HasSeenWholeDay => watched >= Day;

    public bool IsLevelStuck => stillRuns >= RunsToBeStuck;

    public override IEnumerable<Signal> Inputs => [];

    public override IEnumerable<Signal> Outputs => [StartSignal, StopSignal, HighestInflowSignal];

    /// <summary>The first pump has started, or the last one has stopped.</summary>
    public void OnSwitch(bool isStart, double level, TimeSpan now)
    {
        Observations levels = isStart ? startLevels : stopLevels;
        if (levels.Count < Runs && !IsLevelStuck)
        {
            levels.Add(level);
        }

        stillRuns += !isStart && now - startOfStillRun >= MinRun ? 1 : 0;
        startOfStillRun = isStart ? now : null;
    }

    public override void Update(SignalValues signals, SampleClock clock)
    {
        FollowMovement(Balance.Level);
        if (!HasSeenWholeDay || stopLevels.Count < Runs)
        {
            LearnInflow(clock.Step);
        }

        signals[StartSignal] = OrLearning(StartLevel);
        signals[StopSignal] = OrLearning(StopLevel);
        signals[HighestInflowSignal] = OrLearning(HighestInflow);
    }

    public override void Forget()
    {
        startLevels.Clear();
        stopLevels.Clear();
        Array.Clear(highestInflowByHour);
        highestOfFirstCycles = 0;
        watched = TimeSpan.Zero;
        FindHighestInflow();
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        startLevels.Save(memory, "start_m");
        stopLevels.Save(memory, "stop_m");
        memory.SetNumbers("inflow_by_hour", highestInflowByHour);
        memory.SetNumber("first_inflow", highestOfFirstCycles);
        memory.SetDuration("watched_s", watched);
        memory.SetNumber("still_runs", stillRuns);
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        startLevels.Restore(memory, "start_m");
        stopLevels.Restore(memory, "stop_m");
        memory.GetNumbers("inflow_by_hour").Where(double.IsFinite).Take(Hours).ToArray().CopyTo(highestInflowByHour, 0);
        highestOfFirstCycles = memory.GetNumber("first_inflow") ?? 0;
        watched = memory.GetDuration("watched_s") ?? TimeSpan.Zero;
        stillRuns = (int)(memory.GetNumber("still_runs") ?? 0);
        FindHighestInflow();
    }

    private void FollowMovement(double level)
    {
        stillLevels = (double.MinNumber(stillLevels.Min, level), double.MaxNumber(stillLevels.Max, level));
        if (stillLevels.Max - stillLevels.Min > double.MaxNumber(TimesTheError * accuracy, PartOfBand * Band))
        {
            stillLevels = (level, level);
            stillRuns = 0;
            startOfStillRun = null;
        }
    }

    private void LearnInflow(TimeSpan interval)
    {
        watched += interval;

        // The top of a rough rate would pass for a high inflow, so a rough one counts for less.
        Rate inflow = Balance.Inflow;
        double roughness = Math.Max(0, inflow.HalfWidth - (UsualInflowError * inflow.Value));
        double sure = Balance.IsInflowSeen ? inflow.Value - (roughness / 2) : 0;
        if (stopLevels.Count < Runs)
        {
            highestOfFirstCycles = Math.Max(highestOfFirstCycles, sure);
        }
        else if (!(sure > WellAlarms.InflowLimit(Balance)))
        {
            int hour = Math.Min(Hours - 1, (int)watched.TotalHours);
            highestInflowByHour[hour] = Math.Max(highestInflowByHour[hour], sure);
        }

        FindHighestInflow();
    }

    private void FindHighestInflow()
    {
        int provenHours = HasSeenWholeDay ? Hours : (int)watched.TotalHours - UnprovenHours;
        double highest = highestOfFirstCycles;
        for (int hour = 0; hour < provenHours; hour++)
        {
            highest = Math.Max(highest, highestInflowByHour[hour]);
        }

        HighestInflow = stopLevels.Count >= Runs && highest > 0 ? highest : double.NaN;
    }
}
