using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Baselines;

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

    public IReadOnlyList<Omission> Omissions => Plan.Omissions;

    /// <summary>One sentence for each built-in alarm that has given way to a user's own.</summary>
    public IEnumerable<string> DisplacedAlarmWarnings =>
        Plan.DisplacedAlarms.Select(id => $"The built-in alarm '{id}' is off, since your own alarm has its id. Rename yours to have both.");

    /// <summary>Users must be told of these, so that "no alarm" does not pass for "no cavitation".</summary>
    public IEnumerable<string> PumpsNotWatchedForCavitation
    {
        get
        {
            Station station = Plan.Model.Station;
            IEnumerable<string> watched = Alarms.States.Where(alarm => alarm.Definition == CavitationAlarms.Cavitation).Select(alarm => alarm.Part);
            return station.Fluid.IsGas ? [] : station.Pumps.Select(pump => pump.Name).Except(watched);
        }
    }

    /// <summary>The parts whose alarms wait for a baseline.</summary>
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

    /// <summary>Learns what is usual for these parts afresh.</summary>
    public void Relearn(IReadOnlyCollection<string> parts)
    {
        foreach (Learner learner in Learners.Where(learner => parts.Contains(learner.Part)))
        {
            learner.Forget();
        }
    }
}
