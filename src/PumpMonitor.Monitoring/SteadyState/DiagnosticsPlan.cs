using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.SteadyState;

/// <summary>What alarms ask the <see cref="SteadyStateAnalyzer"/> to look at.</summary>
internal sealed class DiagnosticsPlan(Graph graph, IReadOnlyList<ErrorSource> errorSources)
{
    private readonly List<SteadyStateDetector> detectors = [];
    private readonly List<Finding> findings = [];
    private readonly List<(AlarmRule Alarm, string UnratedSources)> refused = [];

    public Graph Graph => graph;

    public IReadOnlyList<ErrorSource> ErrorSources => errorSources;

    public IReadOnlyList<SteadyStateDetector> Detectors => detectors;

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>The alarms that could not be served, and the sensors and meters that need an accuracy for them.</summary>
    public IEnumerable<Omission> Omissions =>
        from refusal in refused
        group refusal.Alarm.Definition.Kind by (refusal.Alarm.Part, refusal.UnratedSources) into kinds
        let alarms = kinds.Count() > 1 ? "alarms" : "alarm"
        select new Omission(kinds.Key.Part, $"the {alarms} {Words.List(kinds, "and")}", $"an 'accuracy' for {kinds.Key.UnratedSources}");

    /// <returns>Null when the value has no uncertainty, without which the alarm could not tell a fault from an instrument's error.</returns>
    public Finding? Watch(AlarmRule alarm, Signal value)
    {
        string[] unrated = errorSources
            .Where(source => double.IsNaN(source.HalfWidth(1)) && graph.ErrorReaches(source.Signal, value))
            .Select(source => $"'{source.Name}'")
            .ToArray();
        if (unrated.Length > 0)
        {
            refused.Add((alarm, Words.List(unrated, "and")));
            return null;
        }

        Finding finding = new(graph, value);
        findings.Add(finding);
        return finding;
    }

    /// <summary>Watches one flow less another, while both are steady.</summary>
    /// <param name="running">Of the pumps whose starts and stops unsettle them.</param>
    /// <inheritdoc cref="Watch"/>
    public Finding? WatchSteadyDifference(AlarmRule alarm, Signal flow, Signal otherFlow, IEnumerable<Signal> running)
    {
        SteadyStateDetector detector = new(graph, alarm.Part, [flow, otherFlow], speed: null, running);
        detectors.Add(detector);

        // Two meters agree at rest, whatever is wrong with them.
        Reading atRest = Reading.Idle("no flow");
        return Watch(alarm, graph.Derive(flow, otherFlow, detector.IsSteady, (first, second, _) => first == 0 && second == 0 ? atRest : first - second));
    }
}
