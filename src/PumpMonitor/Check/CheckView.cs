using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;

namespace PumpMonitor.Check;

/// <summary>What a station will do at its design point, how well it can know it, and what it cannot know.</summary>
internal sealed class CheckView
{
    private static readonly (string Label, ValueDefinition Key)[] Budgeted =
        [("flow", MeasuredValues.Flow), ("estimated flow", EstimateValues.EstimatedFlow), ("head", DutyValues.Head), ("NPSH margin", NpshValues.Margin)];

    private readonly Station station;
    private readonly Page page;
    private readonly DesignPoint design;
    private readonly StationMonitor engine;
    private readonly Frame frame;

    public CheckView(Station station, Page page)
    {
        (this.station, this.page, design, engine) = (station, page, new DesignPoint(station), new StationMonitor(station, station.Sampling.Period));
        engine.Sample(TimeSpan.Zero, DateTimeOffset.UnixEpoch, [.. design.Together.Sensors.Select(value => (Reading)value)]);
        frame = engine.TakeFrame();
    }

    public void Write(IEnumerable<string> furtherCautions)
    {
        (int Count, string Noun)[] parts =
            [(station.Pumps.Count, "pump"), (station.Meters.Count, "meter"), (station.Pipes.Count, "pipe"), (station.Sensors.Count, "sensor")];
        string has = Words.List(
            parts.Where(part => part.Count > 0).Select(part => Figures.Count(part.Count, part.Noun)).DefaultIfEmpty("nothing to monitor yet"), "and");
        page.Title($"{Words.Printable(station.Path)} is valid");
        page.Line($"{station.Name}: {has}");
        WriteDuty();
        WriteAccuracy();
        var alarms = engine.Alarms.States.Where(alarm => alarm.Part != PartNames.Monitor)
            .ToLookup(alarm => alarm.Definition is BuiltInAlarm { NeedsBaseline: true });
        WriteList("Alarms", KindsByPart(alarms[false]));
        WriteList("Alarms once 'pumpmonitor baseline' has learned sound running", KindsByPart(alarms[true]));
        WriteList("Running or stopped", ForEachAlike(station.Pumps.Select(pump => (pump.Name, RunningWords(pump)))));
        WriteList("Not computed", ForEachAlike(engine.Omissions.Select(omission => (omission.Part, $"{omission.What}. That needs {omission.Need}."))));
        WriteList("Look at", furtherCautions.Concat(Cautions.Of(station, design, engine, frame)), Page.Warning);
    }

    // Eight pumps with the same finding make one line.
    private static IEnumerable<string> ForEachAlike(IEnumerable<(string Part, string Finding)> findings) =>
        findings.GroupBy(each => each.Finding, each => each.Part).Select(alike => $"{string.Join(", ", alike)}: {alike.Key}");

    private static IEnumerable<string> KindsByPart(IEnumerable<AlarmState> alarms) =>
        ForEachAlike(alarms.GroupBy(alarm => alarm.Part, alarm => alarm.Kind).Select(part => (part.Key, string.Join(", ", part))));

    private void WriteList(string heading, IEnumerable<string> lines, Spectre.Console.Style? style = null)
    {
        if (lines.ToList() is [_, ..] all)
        {
            page.Heading(heading);
            all.ForEach(line => page.Line(line, style));
        }
    }

    private void WriteDuty()
    {
        if (design.Duties.Count == 0)
        {
            return;
        }

        page.Heading("Design duty point");
        page.Table(
            [("", ""), ("", ""), ("Flow", "m³/h"), ("Head", "m"), ("Of best", "flow, %"), ("NPSH", "available, m"),
                ("NPSH", "required, m"), ("NPSH", "margin, m")],
            design.Duties.Select(duty => (string?[])
            [
                duty.Pump.Name, duty.Case, Figures.Of(duty.Flow * MeasuredValues.Flow.PerSi), Figures.Of(duty.Head), Figures.Of(100 * duty.PartOfBestFlow, 2),
                Metres(duty.NpshAvailable), Metres(duty.NpshRequired), Metres(duty.NpshAvailable - duty.NpshRequired),
            ]),
            textColumns: 2);
        if (design.Duties.Any(duty => duty.Pump.Source is null || duty.Pump.Destination is null))
        {
            page.Line("Without both a 'source' and a 'destination', a pump is shown at its best efficiency, or mid-curve if that is not known.", Page.Dim);
        }

        if (design.Assumed.Count > 0)
        {
            page.Line($"Assumed: {string.Join(", ", design.Assumed.Select(each => $"{each.Sensor.Name} {each.Sensor.Unit.Format(each.Value)}"))}.", Page.Dim);
        }

        static string? Metres(double? value) => value?.ToString("F2");
    }

    private void WriteAccuracy()
    {
        var values =
            from part in frame.Layout.Parts
            where part.Kind is PartKind.Meter or PartKind.Pump
            from row in Budgeted
            let field = part[row.Key]
            where field is not null && frame[field].IsUsable
                && !(part.Kind == PartKind.Pump && row.Key == MeasuredValues.Flow && station.SensorOf(station.PumpNamed(part.Name).Flow) is null)
            select (Name: $"{part.Name} {row.Label}", Field: field, Budget: engine.ErrorBudget(field));
        List<string> lines = [];
        SortedSet<string> unrated = [];
        foreach (var (name, field, budget) in values.Where(value => value.Budget.Count > 0))
        {
            unrated.UnionWith(budget.Where(part => double.IsNaN(part.HalfWidth)).Select(part => part.Source));
            if (frame.UncertaintyOf(field) is { } whole)
            {
                IEnumerable<string> shares =
                    budget.Where(part => part.HalfWidth >= 0.1 * whole).Take(3).Select(part => $"{part.Source} (±{Figures.Of(part.HalfWidth, 2)})");
                lines.Add($"{name}: ±{Figures.Of(whole, 2)} {field.Definition.Unit}, limited by {string.Join(", then ", shares)}");
            }
        }

        if (unrated.Count > 0)
        {
            lines.Add(
                "Values have no error bar while these have no 'accuracy': "
                + $"{(unrated.Count > 12 ? $"{string.Join(", ", unrated.Take(12))} and {unrated.Count - 12} more" : string.Join(", ", unrated))}.");
        }

        WriteList($"Accuracy (95 %) {(design.Duties.Count > 0 ? "at that point" : "at a usual flow")}", lines);
    }

    private string RunningWords(StationPump pump)
    {
        RunningRule rule = RunningRule.Of(station, pump);
        return station.SensorOf(rule.Evidence) switch
        {
            { Measurand: Measurand.Contact } => "running while its contact is on.",
            { Measurand: Measurand.Power } sensor => $"running while its power is above {sensor.Unit.Format(rule.Threshold)}.",
            { Measurand: Measurand.Current } sensor => $"running while its current is above {sensor.Unit.Format(rule.Threshold)}.",
            { } sensor => $"running while its speed is above {sensor.Unit.Format(rule.Threshold)}.",
            null when pump.Running is not null => $"always {(rule.Holds(rule.Evidence.Constant) ? "running" : "stopped")}, as the file says.",
            null => "taken as always running, since it has no 'running' contact and no speed or power sensor. Its alarms will also fire when it stops.",
        };
    }
}
