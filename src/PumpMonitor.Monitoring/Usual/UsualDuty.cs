using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cycling;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>Learns a pump's usual load, head, flow and suction, and holds each sample's beside them.</summary>
internal sealed class UsualDuty : Learner
{
    // Below this relative speed a motor's own losses swamp the pump's load.
    private const double MinSpeed = 0.45;
    private const double SpeedTolerance = 0.02;
    private const int MinObservations = 5;

    // The highest usual load over the lowest.
    private const double MaxSpreadAtOneSpeed = 1.3;

    // A drive that is learned by the day must have run for this long in it.
    private static readonly TimeSpan MinRunning = TimeSpan.FromHours(1);

    private readonly DutySignals sources;
    private readonly RunTimer runs;
    private readonly WatchedAlarms alarms;
    private readonly bool followsDemand;
    private readonly DutySampler sampler = new();
    private readonly LoadMap map = new();
    private readonly Observations speeds = new();
    private readonly Reading notSeen;
    private readonly (string Name, Observations Values)[] observations;
    private TimeSpan watched;
    private TimeSpan running;
    private int runCount;
    private double lastLoad = double.NaN;

    public UsualDuty(StationModelBuilder model, PumpModel pump)
        : base(model.Station, pump.Name, DutySignals.SensorsOf(pump.Settings))
    {
        sources = new DutySignals(model, pump);
        runs = pump.Runs;
        alarms = model.Alarms;
        followsDemand = pump.Settings.FeedsNetwork || model.Station.SetOf(pump.Settings)?.Holds is not null;
        notSeen = Reading.Idle($"{pump.Name} has not been seen at this duty", QualityReasons.Learning);
        TypicalLoad = model.Graph.Discrete(model.Graph.Input(StillLearning));
        observations = [("speed", speeds), ("load", Loads), ("head", Heads), ("flow", Flows), ("suction", Suctions), ("load_before_sleep", LoadsBeforeSleep)];
    }

    public override IEnumerable<Signal> Inputs => sources.All;

    public override IEnumerable<Signal> Outputs => [TypicalLoad];

    public DutySignals Sources => sources;

    public bool IsLearned { get; private set; }

    /// <summary>Whether it was seen to start and stop again and again. A pump that runs on against a control valve has no usual duty.</summary>
    public bool Cycles => runCount >= Runs;

    /// <summary>The load that is usual at today's duty, as its sensor would read it.</summary>
    public Signal TypicalLoad { get; }

    /// <summary>The last sample's. It is unknown unless the pump runs, has started up, and has a speed at which it can be judged.</summary>
    public DutySample Now { get; private set; } = DutySample.Unknown;

    /// <summary>Whether no other pump on its main runs. Pumps side by side each give less, and draw less.</summary>
    public bool IsAlone { get; private set; }

    public Observations Loads { get; } = new();

    public Observations Heads { get; } = new();

    public Observations Flows { get; } = new();

    public Observations Suctions { get; } = new();

    /// <summary>For a pump that holds a pressure, these are its loads with no demand.</summary>
    public Observations LoadsBeforeSleep { get; } = new();

    public bool HasUsualLoad => IsLearned && Loads.Count >= MinObservations && !FollowsUnseenDrive;

    /// <summary>Whether it has shown its load in a sound run. That is enough to tell an empty pump, though not a mere change.</summary>
    public bool HasShownLoad => HasUsualLoad || (runCount > 0 && Loads.Count >= MinObservations && !sources.IsDrive && !FollowsUnseenDrive);

    /// <summary>Whether its load wanders as only a change of speed would make it. No load is then the usual one.</summary>
    public bool FollowsUnseenDrive => sources.MayHaveUnseenDrive && Loads.High > MaxSpreadAtOneSpeed * Loads.Low;

    /// <summary>Whether today's head, flow and suction may be held against the usual ones.</summary>
    public bool IsComparable => IsLearned && IsAlone && speeds.Count >= MinObservations
        && Now.Speed >= speeds.Min - SpeedTolerance && Now.Speed <= speeds.Max + SpeedTolerance;

    /// <summary>The loads that are usual at today's duty.</summary>
    public LoadRange LoadsNow
    {
        get
        {
            if (!HasUsualLoad)
            {
                return LoadRange.Unknown;
            }

            return sources.IsDrive ? map.At(DutyOf(Now)) : new LoadRange(Loads.Low, Loads.Median, Loads.High);
        }
    }

    /// <summary>Whether its loads at each head tell of the pump itself here.</summary>
    public bool CanTellWear => sources.MapsLoadByHead && map.ReachesAbove(Now.Head);

    public override void Update(SignalValues signals, SampleClock clock)
    {
        DutySample sample = sources.Read(signals);
        IsAlone = sources.IsAlone(signals);
        Now = runs.HasStartedUp && sample.Speed >= MinSpeed ? sample : DutySample.Unknown;

        // A pump on a timer may take many days for its first runs, and its head is not judged before those have been seen.
        if (!IsLearned || (!Cycles && !followsDemand && runs.CanStop))
        {
            Learn(clock);
        }

        double typical = LoadsNow.Typical * sources.Load?.FactorAt(sources.IsDrive ? Now.Speed : 1) ?? double.NaN;
        signals[TypicalLoad] = HasUsualLoad && double.IsNaN(typical) ? notSeen : OrLearning(typical);
    }

    public override void Forget()
    {
        IsLearned = false;
        watched = TimeSpan.Zero;
        running = TimeSpan.Zero;
        runCount = 0;
        map.Clear();
        Array.ForEach(observations, each => each.Values.Clear());
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        memory.SetDuration("watched_s", watched);
        memory.SetDuration("running_s", running);
        memory.SetNumber("runs", runCount);
        map.Save(memory, "map");
        Array.ForEach(observations, each => each.Values.Save(memory, each.Name));
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        watched = memory.GetDuration("watched_s") ?? TimeSpan.Zero;
        running = memory.GetDuration("running_s") ?? TimeSpan.Zero;
        runCount = (int)(memory.GetNumber("runs") ?? 0);
        map.Restore(memory, "map");
        Array.ForEach(observations, each => each.Values.Restore(memory, each.Name));
        IsLearned = HasSeenEnough();
    }

    private double DutyOf(DutySample sample) => sources.MapsLoadByHead ? sample.Head : sample.Speed;

    private void Learn(SampleClock clock)
    {
        watched += clock.Step;
        if (runs.HasJustEnded && !double.IsNaN(lastLoad) && IsAlone)
        {
            LoadsBeforeSleep.Add(lastLoad);
        }

        if (runs.HasJustEnded)
        {
            runCount += runs.WasLastRunSound ? 1 : 0;
            lastLoad = double.NaN;
        }

        // A pump that fills or empties a vessel has one duty, so a light load is a fault even while that is being learned.
        bool isFaulty = alarms.HasCriticalRaised(Part) || (sources.HasOneDuty && HasShownLoad && this.LevelOfLoad().IsLightOrEmpty());
        if (double.IsNaN(Now.Speed) || isFaulty)
        {
            sampler.Reset();
        }
        else
        {
            running += clock.Step;
            if (sampler.Add(Now, clock.Step) is { } duty)
            {
                Add(duty);
            }
        }

        IsLearned |= HasSeenEnough();
    }

    private void Add(DutySample duty)
    {
        lastLoad = duty.Load;
        if (!IsLearned && (IsAlone || sources.IsDrive))
        {
            map.Add(DutyOf(duty), duty.Load);
            Loads.Add(duty.Load);
        }

        if (IsAlone)
        {
            speeds.Add(duty.Speed);
            Heads.Add(duty.Head);
            Flows.Add(duty.Flow);
            Suctions.Add(duty.Suction);
        }
    }

    private bool HasSeenEnough()
    {
        bool hasOneSpeed = speeds.Count >= MinObservations && speeds.Max - speeds.Min <= 2 * SpeedTolerance;
        return (Cycles && hasOneSpeed && !followsDemand) || (watched >= Day && running >= MinRunning);
    }
}
