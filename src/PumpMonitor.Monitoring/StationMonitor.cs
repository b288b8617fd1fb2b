using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring;

/// <summary>The engine with everything that is known about pumps. Live running, simulation, replay and the lab all use it.</summary>
public sealed class StationMonitor : StationEngine
{
    /// <param name="nominalStep">The expected time between samples, by which the first gaps are known.</param>
    /// <param name="run">Null for a replay.</param>
    /// <param name="neverAGap">Steps up to this long are no gap, whatever the usual one.</param>
    public StationMonitor(
        Station station,
        TimeSpan nominalStep,
        Action<AlarmEvent>? onAlarmEvent = null,
        Run? run = null,
        MonitorFaults? faults = null,
        TimeSpan neverAGap = default)
        : this(new MonitorPlan(station, countsPulses: run is not null, faults), nominalStep, onAlarmEvent, run, neverAGap)
    {
    }

    private StationMonitor(MonitorPlan plan, TimeSpan nominalStep, Action<AlarmEvent>? onAlarmEvent, Run? run, TimeSpan neverAGap)
        : base(plan.Engine, nominalStep, onAlarmEvent, run, neverAGap) => Plan = plan;

    public Station Station => Plan.Model.Station;

    public IReadOnlyList<Omission> Omissions => Plan.Omissions;

    /// <summary>One sentence for each built-in alarm that has given way to a user's own.</summary>
    public IEnumerable<string> DisplacedAlarmWarnings =>
        Plan.DisplacedAlarms.Select(id => $"The built-in alarm '{id}' is off, since your own alarm has its id. Rename yours to have both.");

    /// <summary>Users must be told of these, so that "no alarm" does not pass for "no cavitation".</summary>
    public IEnumerable<string> PumpsNotWatchedForCavitation
    {
        get
        {
            IEnumerable<string> watched = Alarms.States.Where(alarm => alarm.Definition == CavitationAlarms.Cavitation).Select(alarm => alarm.Part);
            return Station.Fluid.IsGas ? [] : Station.Pumps.Select(pump => pump.Name).Except(watched);
        }
    }

    /// <summary>The same as one plain line; null when there are none.</summary>
    public string? CavitationNote => PumpsNotWatchedForCavitation.Select(Station.TitleOf).ToArray() is [_, ..] pumps
        ? $"Cavitation is not watched for {Words.List(pumps, "and")}. 'pumpmonitor check' lists what is."
        : null;

    /// <summary>The pumps that learn a baseline unasked while none is stored.</summary>
    public IEnumerable<string> PartsThatLearnBaseline => Plan.AutomaticBaselines.Select(baseline => baseline.Part);

    /// <summary>The parts that have no baseline to be compared with yet, neither stored nor learned.</summary>
    public IEnumerable<string> PartsWithoutBaseline => Plan.Model.MonitoredParts.Where(part => part.LacksBaseline).Select(part => part.Name);

    internal MonitorPlan Plan { get; }

    /// <summary>Sets what to compare with from now on. It may be changed while running.</summary>
    /// <returns>Warnings in whole sentences about what of it cannot serve, as after a sensor was renamed.</returns>
    public IReadOnlyList<string> Use(Baseline baseline)
    {
        List<string> warnings = Plan.Loader.Load(baseline);
        foreach (AutomaticBaseline automatic in Plan.AutomaticBaselines)
        {
            automatic.OnStoredBaseline(hasPoints: baseline[automatic.Part].Count > 0);
        }

        return warnings;
    }

    /// <summary>The parts of which something is learned unasked.</summary>
    public IEnumerable<string> LearningParts => Learners.Select(learner => learner.Part).Distinct();

    private IEnumerable<Learner> Learners => Plan.Engine.Trackers.Select(entry => entry.Tracker).OfType<Learner>();

    /// <summary>Every alarm, with the time from which it can raise on a new station.</summary>
    public IEnumerable<(AlarmRule Rule, Readiness Readiness)> AlarmsByReadiness() =>
        Plan.Engine.Alarms.Select(alarm => (alarm.Rule, AlarmReadiness.Of(Plan.Model, alarm)));

    public PumpCoverage CoverageOf(string pump) => PumpCoverage.Of(Plan, pump);

    /// <returns>Null when no one further sensor would add an alarm.</returns>
    public SensorAdvice? AdviseSensor() => SensorAdvice.For(Plan);

    /// <param name="last">This monitor's latest frame.</param>
    public IEnumerable<UsualFigure> UsualFiguresAt(Frame last) => UsualFigures.Of(Plan, last);

    /// <summary>
    /// These parts and those whose usual running depends on them, as far as anything is learned of them. A well's, tank's or set's switch points decide
    /// how its pumps run, and a pump decides how fast its tank fills. A well's levels and inflow and a set's supply do not depend on a pump.
    /// </summary>
    public string[] PartsToRelearnWith(IReadOnlyCollection<string> parts)
    {
        IEnumerable<StationPump> serving = Station.Pumps.Where(pump => parts.Any(part => Station.IsServedBy(part, pump)));
        IEnumerable<string?> tanks = Station.Pumps.Where(pump => parts.Contains(pump.Name)).Select(pump => pump.Destination?.Tank?.Name);
        return [.. LearningParts.Intersect([.. parts, .. serving.Select(pump => pump.Name), .. tanks.OfType<string>()])];
    }

    /// <summary>Learns what is usual afresh for each part whose request is new. At a start, call it before the memory is restored.</summary>
    /// <param name="requests">As from <see cref="RelearnFile.In"/>.</param>
    public void Relearn(IReadOnlyDictionary<string, string> requests)
    {
        foreach (Learner learner in Learners)
        {
            if (requests.TryGetValue(learner.Part, out string? mark))
            {
                learner.Relearn(mark);
            }
        }
    }
}
