using System.Numerics;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>
/// A well's volume balance: it rises by the inflow less what the pumps take. While none runs, the rise is the inflow.
/// While one runs alone, the inflow less the rise is that pump's flow. A well of unknown size is taken to have an area of 1 m².
/// </summary>
internal sealed class WellBalance : ITracker
{
    // Metres, for a level sensor that states no accuracy.
    private const double DefaultAccuracy = 0.01;

    // A greater change of a drive's relative speed starts a new fit.
    private const double MaxSpeedChange = 0.02;

    // Pumps on one main give from half to all of the sum of their single flows.
    private const double TogetherPart = 0.75;
    private const double TogetherHalfWidth = 0.25;

    // An inflow this far over the highest usual one is on the rise, so a run that will not end is more of the same and no blocked pump.
    private const double RisingInflow = 1.2;

    // A burst in the inflow is half forgotten after about five fillings.
    private const double BurstsKept = 0.87;

    // Waves and a draining riser follow every start and stop. A small sump's whole run is hardly longer, so it waits only a part of that.
    private const double SettlingPartOfRun = 0.2;
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan RecentWindow = TimeSpan.FromMinutes(2);

    // This much of a filling tells the inflow after a run well enough.
    private static readonly TimeSpan LongestWaitForInflow = TimeSpan.FromMinutes(15);

    private readonly Sensor sensor;
    private readonly WellShape shape;
    private readonly WellPhases phases;
    private readonly WellPump[] pumps;
    private readonly VolumeSeries series = new();
    private ulong phase = WellPhases.Unknown;
    private TimeSpan phaseStart;
    private TimeSpan settling = Settling;
    private double phaseSpeed;
    private (TimeSpan Time, double Level) previous = (TimeSpan.Zero, double.NaN);
    private Filling lastFilling = Filling.None;
    private Filling thisFilling = Filling.None;
    private bool isLastFillingOutdated;

    // What has been pumped and not yet counted. It is negative while noise has made the count run ahead.
    private double uncounted;

    public WellBalance(StationModelBuilder model, StationWell well, IReadOnlyList<PumpModel> members)
    {
        Well = well;
        sensor = model.Station.SensorOf(well.Level)!;
        shape = well.Shape ?? WellShape.Upright(1);
        phases = new WellPhases(model, well, members);
        Usual = new UsualWell(model, well, sensor.Accuracy?.Fixed is > 0 and var error ? error : DefaultAccuracy);
        pumps = [.. members.Select(pump => new WellPump(model, pump, this))];
        PumpedInSample = model.Graph.Discrete(model.Graph.Input(0));
    }

    public StationWell Well { get; }

    public UsualWell Usual { get; }

    public IReadOnlyList<WellPump> Pumps => pumps;

    public Signal LevelSignal => Signal.Of(sensor);

    /// <summary>The cubic metres that the pumps took since the sample before.</summary>
    public Signal PumpedInSample { get; }

    /// <summary>A number that changes when the file gives the well another size.</summary>
    public double VolumeOfShape => shape.VolumeAt(100) - shape.VolumeAt(-100);

    /// <summary>NaN while its sensor is bad.</summary>
    public double Level { get; private set; } = double.NaN;

    /// <summary>Of the volume, over the last minutes in which the same pumps have run.</summary>
    public Rate Rise { get; private set; } = Rate.Unknown;

    /// <summary>Unknown before the first filling, and while a blocked pump and a flood would look the same.</summary>
    public Rate Inflow { get; private set; } = Rate.Unknown;

    /// <summary>By how much the inflow has jumped within recent fillings. It may do so again at any time.</summary>
    public double Burstiness { get; private set; }

    /// <summary>Whether the inflow is seen now, and not carried over from the last filling.</summary>
    public bool IsInflowSeen { get; private set; }

    /// <summary>Null while it is not known whether a pump runs.</summary>
    public bool? IsPumping => phase == WellPhases.Unknown ? null : WellPhases.IsPumping(phase);

    public bool AreAllPumpsRunning => (phase & phases.All) == phases.All;

    /// <summary>Whether only the level tells that some of its pumps run.</summary>
    public bool IsToldByLevel => phases.Fall is not null;

    /// <summary>The seconds until it spills if it goes on rising as now; unknown unless it rises.</summary>
    public Rate TimeToOverflow
    {
        get
        {
            if (Well.Overflow is not { } overflow || !Rise.IsSurelyPositive)
            {
                return Rate.Unknown;
            }

            double seconds = Math.Max(0, shape.VolumeAt(overflow) - shape.VolumeAt(Level)) / Rise.Value;
            return new Rate(seconds, seconds * Rise.HalfWidth / Rise.Value).Widened(0.15 * seconds);
        }
    }

    public IEnumerable<Signal> Inputs => phases.Inputs.Concat(pumps.SelectMany(pump => pump.Inputs)).Append(LevelSignal);

    public IEnumerable<Signal> Outputs => [PumpedInSample];

    public void Update(SignalValues signals, SampleClock clock)
    {
        Level = signals[LevelSignal].Value;
        signals[PumpedInSample] = double.IsNaN(Level) ? signals[LevelSignal] : 0;
        if (double.IsNaN(Level))
        {
            Rise = Rate.Unknown;
            Inflow = Rate.Unknown;
            IsInflowSeen = false;
            return;
        }

        bool wasPumping = WellPhases.IsPumping(phase);
        bool followsGap = clock.FollowsGap || clock.IsGap(clock.Now - previous.Time);
        FollowPhase(signals, clock.Now, followsGap);

        series.Accuracy = shape.AreaAt(Level) * (sensor.Accuracy?.At(Level) ?? DefaultAccuracy);
        if (clock.Now - phaseStart >= settling && series.Add(clock.Now, shape.VolumeAt(Level)))
        {
            OnNewPoint(clock.Now);
        }

        FindInflow(signals, clock.Now);
        if (!followsGap && !double.IsNaN(previous.Level) && (wasPumping || WellPhases.IsPumping(phase)))
        {
            Reading pumped = CountPumped(clock.Now);
            bool lacksInflow = !Inflow.IsKnown && !lastFilling.Latest.IsSurelyPositive;
            signals[PumpedInSample] = pumped.UncertainIf(lacksInflow, "the inflow is not known", QualityReasons.LowerBound);
        }

        previous = (clock.Now, Level);
    }

    /// <summary>By what part another pump was over its usual flow, in a run since this pump's last one. NaN when none has run.</summary>
    public double ExcessOfOtherPumps(WellPump pump)
    {
        double excess = double.NaN;
        foreach (WellPump other in pumps)
        {
            excess = other.LastMeasured > pump.LastMeasured ? double.MaxNumber(excess, other.Flows.Excess) : excess;
        }

        return excess;
    }

    private WellPump? PumpAloneIn(ulong running) =>
        BitOperations.PopCount(running) == 1 && BitOperations.Log2(running) < pumps.Length ? pumps[BitOperations.Log2(running)] : null;

    private void FollowPhase(SignalValues signals, TimeSpan now, bool followsGap)
    {
        ulong current = phases.PhaseIn(signals);
        WellPump? alone = PumpAloneIn(current);
        double speed = alone?.SpeedIn(signals) ?? 1;
        bool hasNewSpeed = current == phase && Math.Abs(speed - phaseSpeed) > MaxSpeedChange;
        if (current == phase && !followsGap && !hasNewSpeed)
        {
            return;
        }

        // A fall is noticed late, so the phase really ended where the level turned.
        if (phases.Fall is { } fall && !followsGap && fall.Turn.Time > phaseStart && WellPhases.IsPumping(current) != WellPhases.IsPumping(phase))
        {
            previous = WellPhases.IsPumping(current) ? fall.Turn : previous;
            series.DropAfter(fall.Turn.Time);
        }

        EndPhase(now);
        if (!followsGap && phase != WellPhases.Unknown && current != WellPhases.Unknown && WellPhases.IsPumping(current) != WellPhases.IsPumping(phase))
        {
            Usual.OnSwitch(isStart: WellPhases.IsPumping(current), phases.Fall?.Turn.Level ?? ((previous.Level + Level) / 2), now);
        }

        for (int i = 0; i < pumps.Length; i++)
        {
            pumps[i].OnPhase(runs: (current & WellPhases.Only(i)) != 0, isAlone: pumps[i] == alone, lastFilling, speed, now);
        }

        phase = current;
        phaseStart = now;
        phaseSpeed = speed;
        TimeSpan partOfRun = SettlingPartOfRun * (alone?.LastRun ?? TimeSpan.Zero);
        settling = (partOfRun > TimeSpan.Zero && partOfRun < Settling ? partOfRun : Settling) + (alone?.PrimingTime ?? TimeSpan.Zero);
        series.Clear();
        Rise = Rate.Unknown;
    }

    private void EndPhase(TimeSpan now)
    {
        if (phase != WellPhases.Filling)
        {
            PumpAloneIn(phase)?.OnRunAloneEnded(series);
            return;
        }

        Filling ended = Filling.Of(series, now);
        CompleteRuns(ended);
        Burstiness = double.MaxNumber(BurstsKept * Burstiness, ended.Jump);
        lastFilling = ended.Mean.IsKnown ? ended : lastFilling;
        isLastFillingOutdated &= !ended.Mean.IsKnown;
        thisFilling = Filling.None;
    }

    private void OnNewPoint(TimeSpan now)
    {
        Rise = series.Last(RecentWindow);
        if (phase != WellPhases.Filling)
        {
            PumpAloneIn(phase)?.OnRunningAlone(series, now);
            return;
        }

        thisFilling = Filling.Of(series, now);
        if (now - phaseStart >= LongestWaitForInflow)
        {
            CompleteRuns(thisFilling);
        }
    }

    private void CompleteRuns(Filling after)
    {
        foreach (WellPump pump in pumps)
        {
            pump.CompleteRun(after);
        }
    }

    private void FindInflow(SignalValues signals, TimeSpan now)
    {
        Rate carried = lastFilling.InflowAt(now).Widened(Burstiness);
        bool isFilling = phase == WellPhases.Filling;
        Rate seen = isFilling ? thisFilling.InflowAt(thisFilling.End).Widened(2 * thisFilling.Jump) : Rise.Plus(Outflow(signals));
        bool disagrees = Math.Abs(seen.Value - carried.Value) > seen.HalfWidth + carried.HalfWidth;
        isLastFillingOutdated |= disagrees || Rise.Minus(carried).IsSurelyPositive;
        if (!isFilling && isLastFillingOutdated && !IsOutflowTrusted(signals))
        {
            // A pump that lowers the level does deliver. But it may give less than it did, so the bars reach to the inflow from before.
            Inflow = Rise.IsSurelyNegative ? seen.Widened(seen.Value - carried.Value) : Rate.Unknown;
            IsInflowSeen = false;
            return;
        }

        IsInflowSeen = seen.IsKnown && (isLastFillingOutdated || !(carried.HalfWidth < seen.HalfWidth) || (isFilling && series.Span > RecentWindow.TotalSeconds));
        Inflow = IsInflowSeen || isLastFillingOutdated ? seen : carried;
    }

    private Rate Outflow(SignalValues signals)
    {
        Rate metered = new(0, 0);
        Rate estimated = new(0, 0);
        for (int i = 0; i < pumps.Length; i++)
        {
            if ((phase & WellPhases.Only(i)) == 0)
            {
                continue;
            }

            Rate own = pumps[i].MeteredFlowIn(signals);
            metered = own.IsKnown ? metered.Plus(own) : metered;
            estimated = own.IsKnown ? estimated : estimated.Plus(pumps[i].FlowOfRecentRuns);
        }

        if (phase > phases.All)
        {
            return Rate.Unknown;
        }

        bool isShared = BitOperations.PopCount(phase) > 1;
        return metered.Plus(isShared ? new Rate(TogetherPart * estimated.Value, estimated.HalfWidth).Widened(TogetherHalfWidth * estimated.Value) : estimated);
    }

    // A level that rises while a pump runs is a flood, or else a pump that delivers less than it did.
    private bool IsOutflowTrusted(SignalValues signals)
    {
        bool areAllMetered = true;
        for (int i = 0; i < pumps.Length; i++)
        {
            areAllMetered &= (phase & WellPhases.Only(i)) == 0 || pumps[i].MeteredFlowIn(signals).IsKnown;
        }

        bool overwhelmsSeveral = BitOperations.PopCount(phase) > 1 && Rise.IsSurelyPositive;
        return areAllMetered || overwhelmsSeveral || lastFilling.Latest.Value > RisingInflow * Usual.HighestInflow;
    }

    private double CountPumped(TimeSpan now)
    {
        double inflow = Inflow.IsKnown ? Inflow.Value : double.MaxNumber(0, lastFilling.Latest.Value);
        uncounted += shape.VolumeAt(previous.Level) - shape.VolumeAt(Level) + (inflow * (now - previous.Time).TotalSeconds);
        double counted = Math.Max(0, uncounted);
        uncounted -= counted;
        return counted;
    }
}
