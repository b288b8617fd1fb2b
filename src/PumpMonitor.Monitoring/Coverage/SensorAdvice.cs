using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Monitoring.Coverage;

/// <summary>The further sensor that would let a station watch the most. Each kind is tried, and the alarms that become possible are counted.</summary>
/// <param name="Sensor">As in "a flow meter ('flow')".</param>
/// <param name="Pumps">Those that would gain by it.</param>
/// <param name="Count">How many such sensors that takes. Pumps on one manifold share a gauge.</param>
/// <param name="Alarms">The kinds that it adds, the critical ones first.</param>
public sealed record SensorAdvice(string Sensor, IReadOnlyList<string> Pumps, int Count, IReadOnlyList<string> Alarms)
{
    // A critical alarm saves a pump, where a warning mostly saves a visit.
    private const int WeightOfCritical = 3;

    // Metres. Neither the bore nor the accuracy decides which alarms there are, but both must be given.
    private const double AnyBore = 0.1;
    private static readonly Accuracy AnyAccuracy = new(Fixed: 0, OfReading: 0.01);

    // These watch the instruments, and so are no reason to buy one.
    private static readonly AlarmDefinition[] OfInstruments =
        [CannotJudgeAlarm.Definition, FlowMismatchAlarm.Definition, RunningMismatchAlarm.Definition, BaselineAlarms.BaselineMismatch];

    // The cheapest come first, and win a tie. A pump down a well has no inlet for a gauge, and a tank has its pump's discharge gauge already.
    private static readonly Candidate[] Candidates =
    [
        new("a current transducer ('current')", Measurand.Current, "A", IsShared: false,
            pump => pump is { Current: null, ElectricalPower: null }, (pump, sensor) => pump with { Current = sensor }),
        new("a power meter ('electrical_power')", Measurand.Power, "kW", IsShared: false,
            pump => pump.ElectricalPower?.Name is null, (pump, sensor) => pump with { ElectricalPower = sensor }),
        new("a pressure transmitter at the outlet ('discharge')", Measurand.GaugePressure, "barg", IsShared: true,
            pump => !pump.IsHeadMeasured && pump.Destination?.Tank is null, (pump, sensor) => pump with { Discharge = GaugeAt(pump, sensor) }),
        new("a pressure transmitter at the inlet ('suction')", Measurand.GaugePressure, "barg", IsShared: true,
            pump => pump.Suction is null && !pump.IsInWell(), (pump, sensor) => pump with { Suction = GaugeAt(pump, sensor) }),
        new("a flow meter ('flow')", Measurand.Flow, "m3/h", IsShared: true,
            pump => pump.Flow?.Name is null, (pump, sensor) => pump with { Flow = sensor }),
    ];

    /// <returns>Null when no one sensor would add an alarm.</returns>
    internal static SensorAdvice? For(MonitorPlan plan)
    {
        HashSet<string> watched = [.. AlarmsOf(plan).Select(alarm => alarm.Id)];
        (SensorAdvice? Advice, int Gain) best = (null, 0);
        foreach (Candidate candidate in Candidates)
        {
            (SensorAdvice? Advice, int Gain) tried = Try(plan.Model.Station, candidate, watched);
            best = tried.Gain > best.Gain ? tried : best;
        }

        return best.Advice;
    }

    private static Gauge GaugeAt(StationPump pump, Measured sensor) => new(sensor, AnyBore, pump.Elevation);

    private static IEnumerable<AlarmRule> AlarmsOf(MonitorPlan plan) =>
        from alarm in plan.Engine.Alarms
        where !OfInstruments.Contains(alarm.Rule.Definition) && AlarmReadiness.Of(plan.Model, alarm) != Readiness.Never
        select alarm.Rule;

    /// <returns>The gain counts each kind of alarm once, however many pumps get it.</returns>
    private static (SensorAdvice? Advice, int Gain) Try(Station station, Candidate candidate, HashSet<string> watched)
    {
        string PlaceOf(StationPump pump) => candidate.IsShared ? station.SetOf(pump)?.Name ?? pump.Name : pump.Name;
        StationPump[] lacking = [.. station.Pumps.Where(candidate.Suits)];
        if (lacking.Length == 0)
        {
            return (null, 0);
        }

        MonitorPlan trial = new(WithSensors(station, candidate, lacking.GroupBy(PlaceOf)));
        AlarmRule[] added = [.. AlarmsOf(trial).Where(alarm => !watched.Contains(alarm.Id)).OrderByDescending(alarm => alarm.Severity)];
        StationPump[] gaining = Array.FindAll(lacking, pump => added.Any(alarm => alarm.Part == pump.Name || station.IsServedBy(alarm.Part, pump)));
        if (gaining.Length == 0)
        {
            return (null, 0);
        }

        int count = gaining.DistinctBy(PlaceOf).Count();
        int gain = added.DistinctBy(alarm => alarm.Definition).Sum(alarm => alarm.Severity == Severity.Critical ? WeightOfCritical : 1);
        string[] kinds = [.. added.Select(alarm => alarm.Definition.Kind).Distinct()];
        return (new SensorAdvice(candidate.Words, [.. gaining.Select(pump => pump.Name)], count, kinds), gain);
    }

    private static Station WithSensors(Station station, Candidate candidate, IEnumerable<IGrouping<string, StationPump>> places)
    {
        List<Sensor> sensors = [.. station.Sensors];
        Dictionary<string, StationPump> pumps = station.Pumps.ToDictionary(pump => pump.Name);
        foreach (IGrouping<string, StationPump> place in places)
        {
            // No name in a station file has a space.
            string name = $"{place.Key} sensor";
            sensors.Add(new Sensor(name, sensors.Count, candidate.Measurand, UnitTable.Get(candidate.Unit), new SourceLocation(station.Path))
            {
                Accuracy = AnyAccuracy,
            });
            foreach (StationPump pump in place)
            {
                pumps[pump.Name] = candidate.Fit(pump, new Measured(candidate.Measurand, name));
            }
        }

        return station with
        {
            Sensors = sensors,
            Pumps = [.. station.Pumps.Select(pump => pumps[pump.Name])],
            Sets = [.. station.Sets.Select(set => set with { Pumps = [.. set.Pumps.Select(pump => pumps[pump.Name])] })],
        };
    }

    /// <param name="IsShared">Whether one serves all the pumps of a set.</param>
    private sealed record Candidate(
        string Words, Measurand Measurand, string Unit, bool IsShared, Func<StationPump, bool> Suits, Func<StationPump, Measured, StationPump> Fit);
}
