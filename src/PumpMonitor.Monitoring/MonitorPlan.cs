using PumpMonitor.Engine;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring;

/// <summary>A station's model with its alarms, ready for an engine.</summary>
internal sealed class MonitorPlan
{
    // A pump's values mean little until it has been running for this long, after any priming.
    internal static readonly TimeSpan StartUp = TimeSpan.FromSeconds(10);

    private readonly List<Omission> omissions = [];
    private readonly List<string> displacedAlarms = [];

    public MonitorPlan(Station station, bool countsPulses = false, MonitorFaults? faults = null)
    {
        AlarmSettings settings = station.Settings<AlarmSettings>();
        StationModelBuilder builder = new(station, countsPulses);
        Model = StationFormulas.AddTo(builder, settings);
        omissions.AddRange(Model.Omissions);

        DiagnosticsPlan diagnostics = new(builder.Graph, builder.ErrorSources);
        AlarmWatch[] alarms = [.. CreateAlarms(settings, diagnostics, faults ?? new MonitorFaults())];
        Model.Alarms.Set(alarms);
        alarms = Array.FindAll(alarms, alarm =>
            alarm.Rule.Definition is not BuiltInAlarm { NeedsCriticalAlarm: true } || Model.Alarms.CriticalOf(alarm.Rule.Part).Length > 0);
        omissions.AddRange(diagnostics.Omissions);
        omissions.AddRange(settings.WildcardsWithout(alarms));

        Analyzer = new SteadyStateAnalyzer(Model, diagnostics, builder.Trackers.Select(entry => entry.Tracker));
        Loader = new BaselineLoader(Model, builder.Graph, builder.ErrorSources);
        AutomaticBaselines = [.. AddAutomaticBaselines(builder.Graph)];
        Engine = new EnginePlan
        {
            Station = station,
            Graph = builder.Graph,
            Layout = Model.Layout,
            FieldSources = Model.FieldSources,
            ErrorSources = builder.ErrorSources,
            Trackers = [.. builder.Trackers, ("steady_state", Analyzer), .. AutomaticBaselines.Select(each => ($"{each.Part}.usual_baseline", each))],
            CountedVolumes = builder.CountedVolumes,
            Alarms = alarms,
        };
    }

    public StationModel Model { get; }

    public SteadyStateAnalyzer Analyzer { get; }

    public BaselineLoader Loader { get; }

    public IReadOnlyList<AutomaticBaseline> AutomaticBaselines { get; }

    public EnginePlan Engine { get; }

    public IReadOnlyList<Omission> Omissions => omissions;

    /// <summary>The ids of the built-in alarms that the station could have, but whose ids the user's own alarms have.</summary>
    public IReadOnlyList<string> DisplacedAlarms => displacedAlarms;

    private IEnumerable<AutomaticBaseline> AddAutomaticBaselines(Graph graph)
    {
        foreach (MonitoredPart part in Model.MonitoredParts.Where(part => part.Comparisons.Count > 0 && Model.Pumps.ContainsKey(part.Name)))
        {
            AutomaticBaseline baseline = new(Model, graph, part, points => Loader.LoadPart(part, points));
            Analyzer.BlockAnalysed += baseline.OnBlock;
            yield return baseline;
        }
    }

    private AlarmWatch Watch(AlarmSetup setup, AlarmCondition condition)
    {
        AlarmRule rule = !setup.IsOnDelayStated && condition.DefaultOnDelay is { } delay ? setup.Rule with { OnDelay = delay } : setup.Rule;
        PumpModel? pump = Model.Pumps.Values.FirstOrDefault(candidate => candidate.State.Running == condition.OnlyWhileRunning);
        return new AlarmWatch(rule, condition)
        {
            Pump = pump is null ? null : new GatingPump(pump.Name, pump.State.Running, StartUp + pump.Settings.PrimingTime, pump.State.Speed),
        };
    }

    private IEnumerable<AlarmWatch> CreateAlarms(AlarmSettings settings, DiagnosticsPlan diagnostics, MonitorFaults faults)
    {
        foreach (AlarmSetup setup in settings.Setups)
        {
            string id = setup.Rule.Id;
            AlarmCondition? condition = setup.IsEnabled ? setup.CreateCondition(new AlarmContext(Model, setup, diagnostics, faults)) : null;
            if (condition is not null && setup.IsDisplaced)
            {
                displacedAlarms.Add(id);
                omissions.Add(new Omission(setup.Rule.Part, $"the built-in alarm '{id}'", "another name for your own alarm"));
            }
            else if (condition is not null)
            {
                yield return Watch(setup, condition);
            }
            else if (setup.IsStated)
            {
                string need = setup.IsEnabled ? "the values and the limit that it watches" : "'enabled: true'";
                omissions.Add(new Omission(setup.Rule.Part, $"the alarm '{id}'", need));
            }
        }
    }
}
