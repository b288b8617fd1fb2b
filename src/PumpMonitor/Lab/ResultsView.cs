using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Terminal;

namespace PumpMonitor.Lab;

/// <summary>An experiment's points and results in the terminal.</summary>
/// <param name="rehearsal">Given when the simulated rig's own values are to be shown beside the results.</param>
internal sealed class ResultsView(BenchAnalysis analysis, Page page, Rehearsal? rehearsal)
{
    private Findings Findings => analysis.Findings;

    private ShownUnits Units => analysis.File.Units;

    public void WriteSoFar()
    {
        if (analysis.Points.Count > 0)
        {
            page.Heading(analysis.Experiment.HeadlineBasis is { } basis ? $"Points, {basis}" : "Points");
            IReadOnlyList<Column> columns = analysis.Experiment.Headline;
            page.Table(
                [("Point", ""), .. columns.Select(column => (column.Title, Units.Symbol(column)))],
                analysis.Points.Select(point => (string?[])
                [
                    point.Name,
                    .. columns.Select(column => point.Failure is null ? Units.Bare(column, point[column], point.HalfWidth(column)) : null),
                ]));
            foreach (string note in analysis.Notes)
            {
                page.Line(note, Page.Warning);
            }
        }

        page.Heading($"Results{(analysis.Record.SimulationSeed is null ? "" : " of a rehearsal")}, with {analysis.Confidence}");
        foreach (Finding finding in Findings.Results)
        {
            page.Line($"{finding.Column.Title}: {Units.Text(finding)}{(finding.Where == "" ? "" : $"; {finding.Where}")}");
            if (analysis.Alternative(finding) is { } other)
            {
                page.Line($"with the suspect points: {Units.Text(other)}", Page.Dim, indent: 6);
            }

            if (rehearsal?.TruthOf(finding) is { } truth)
            {
                page.Line($"the simulated rig's true value: {Units.Text(finding.Column, truth)}", Page.Dim, indent: 6);
            }
        }

        Findings.Withheld.ForEach(why => page.Line($"No result. {why}", Page.Warning));
        Findings.Cautions.ForEach(caution => page.Line(caution, Page.Warning));
    }

    /// <param name="plain">For the lines that are to be pasted, which must not be wrapped.</param>
    public void Write(TextWriter plain)
    {
        WriteSoFar();
        if (Findings.ForStation is var (where, yaml))
        {
            page.Heading(analysis.Record.SimulationSeed is null ? $"For the station file, under {where}" : $"From real readings, this would go under {where}");
            plain.WriteLine($"    {yaml.Replace("\n", "\n    ")}");
        }
    }
}
