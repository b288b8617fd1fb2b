using System.Text;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Reports.Charts;

namespace PumpMonitor.Lab.Report;

/// <summary>An experiment as one HTML file. It is a document to hand in and keep, so it has no script and loads nothing.</summary>
public sealed class LabReport
{
    private const int BudgetsAcross = 5;

    private readonly Html page = new();
    private readonly BenchAnalysis analysis;

    private LabReport(BenchAnalysis analysis) => this.analysis = analysis;

    private ExperimentFile File => analysis.File;

    private Findings Findings => analysis.Findings;

    private ShownUnits Units => File.Units;

    public static void Write(Stream output, BenchAnalysis analysis)
    {
        LabReport report = new(analysis);
        report.AddTitle();
        report.AddResults();
        report.AddPlots();
        report.AddSetUp();
        report.AddWorking();
        report.AddPoints();
        report.AddBudget();

        string style = ReadStyleSheet();
        output.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; style-src {SelfContainedPage.Hash(style)}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Escaped(analysis.File.Title)}</title>
            <style>{style}</style>
            </head>
            <body>
            {report.page}<footer><small>Made by PumpMonitor, which claims no compliance with any standard.</small></footer>
            </body>
            </html>

            """));
    }

    private static string ReadStyleSheet()
    {
        using StreamReader text = new(typeof(LabReport).Assembly.GetManifestResourceStream("lab-report.css")!);

        // A browser hashes the style sheet after it has made every line end alike.
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Time(DateTimeOffset time) => $"{time.UtcDateTime:yyyy-MM-dd HH:mm} UTC";

    private void AddTitle()
    {
        DateTimeOffset? first = analysis.Record.Points.Min(point => point.Time);
        string?[] facts =
            [File.Apparatus.Station.Name, File.Operator, first is null ? null : Time(first.Value), $"readings from {Path.GetFileName(analysis.Record.Source)}"];
        page.Add("h1", File.Title);
        page.Add("p", string.Join(" · ", facts.OfType<string>()), "muted");
        if (analysis.Record.SimulationSeed is { } seed)
        {
            page.Add("p", $"A rehearsal on the simulator (seed {seed}). None of these readings is real.", "notice simulated");
        }

        if (File.Notes is { } notes)
        {
            page.Add("p", notes, "notes");
        }
    }

    private void AddResults()
    {
        page.Add("h2", "Results");
        if (Findings.Results.Count > 0)
        {
            page.Table("results", null, Findings.Results.Select(finding => (string[])
            [
                finding.Column.Title, Units.Text(finding),
                analysis.Alternative(finding) is { } other ? $"{finding.Where}\nWith the suspect points: {Units.Text(other)}".Trim() : finding.Where,
            ]));
            page.Add("p", $"Results and error bars are {analysis.Confidence}.", "muted");
        }

        Findings.Withheld.ForEach(why => page.Add("p", $"No result. {why}", "notice"));
        Findings.Cautions.ForEach(caution => page.Add("p", caution, "notice"));
        if (Findings.ForStation is var (where, yaml))
        {
            page.Add("h3", "For the station file");
            page.Add("p", analysis.Record.SimulationSeed is null ? $"Under {where}:" : $"From real readings, this would go under {where}:");
            page.Add("pre", yaml);
        }
    }

    private void AddPlots()
    {
        if (analysis.Points.All(point => point.Failure is not null))
        {
            return;
        }

        page.Add("h2", "Plots");
        foreach (var (number, plot) in Findings.Plots.Select(make => make()).Index())
        {
            page.Figure(plot.Title, new PlotSvg(plot, analysis.Points, Units, number));
        }
    }

    private void AddSetUp()
    {
        Apparatus apparatus = File.Apparatus;
        Station station = apparatus.Station;
        string fluid = station.Fluid.Temperature is { Name: null } stated ? $"{station.Fluid.Kind} at {Digits.Plain(stated.Constant)} °C" : station.Fluid.Kind;
        string meter = apparatus.FlowMeter switch
        {
            null => "",
            { Accuracy: { } part } => $", a meter good to ± {Digits.Plain(100 * part)} %",
            _ => ", a meter",
        };
        IEnumerable<(string Name, string Value)> facts =
        [
            ("Under test", $"{analysis.Experiment.Subject}, of {Path.GetFileName(station.Path)}"), ("Fluid", fluid),
            .. apparatus.Flow is null ? [] : new[] { ("Flow from", apparatus.Flow + meter) },
            .. apparatus.Sizes.Select(size => (
                char.ToUpperInvariant(size.Name[0]) + size.Name[1..],
                size.Format(size.Value) + (size.Tolerance is { } tolerance ? $" ± {size.Format(tolerance)}" : ", taken as exact"))),
            .. analysis.Experiment.Facts,
            .. analysis.Record.Zeros.Select(zero => (
                zero.Time is { } time ? $"Zero, {Time(time)}" : $"Zero, from line {zero.Line} on",
                string.Join(", ", apparatus.Channels.Where(channel => zero.Offsets.ContainsKey(channel.Name))
                    .Select(channel => $"{channel.Name} {channel.Unit.Format(zero.Offsets[channel.Name], 3)}")))),
        ];
        page.Add("h2", "Set-up");
        page.Table("set-up", null, facts.Select(fact => (string[])[fact.Name, fact.Value]));
        page.Add("h3", "Instruments");
        bool isTyped = analysis.Record.Points.All(point => point.Time is null);
        page.Table(
            "instruments", ["Reading", "From", "Accuracy"],
            apparatus.Channels.Select(channel =>
                (string[])[channel.Name, isTyped && channel.Sensor is not null ? "the table" : channel.About, channel.AccuracyText]));
    }

    private void AddWorking()
    {
        if (analysis.Example is not { } point)
        {
            return;
        }

        var fluid = BenchAnalysis.FluidAt(point);
        page.Add("h2", $"Equations, with point {point.Point.Number} worked through");
        page.Add("p", $"In SI units. At this point ρ = {Digits.Of(fluid.Density, 5)} kg/m³ and ν = {Digits.Of(fluid.KinematicViscosity)} m²/s.");
        Add(analysis.Working(point));
        Findings.Method.ForEach(method => page.Add("p", method));
        if (Findings.Working.Count > 0)
        {
            Add(Findings.Working);
        }

        void Add(IEnumerable<Equation> equations) => page.Table("working", null, equations.Select(Cells));

        static string[] Cells(Equation equation) =>
            [equation.Name, $"{equation.Formula}\n= {equation.Numbers} = {equation.Outcome.Replace(' ', '\u00a0')}"];
    }

    private void AddPoints()
    {
        var channels = File.Apparatus.Channels;
        var columns = analysis.Experiment.Columns;
        page.Add("h2", "Points");
        if (analysis.Points.Count == 0)
        {
            page.Add("p", "None has been taken.");
            return;
        }

        page.Add("h3", "Readings, less their zeros, ± the standard deviation of their samples");
        page.Table(
            "numbers readings", ["Point", .. channels.Select(channel => $"{channel.Name}\n{channel.Unit.Symbol}")],
            analysis.Points.Select(point => ((string?)point.StatusText, channels.Select(channel => point.Point.Readings.GetValueOrDefault(channel.Name) switch
            {
                null => "-",
                { Deviation: > 0 } read => Digits.PlusMinus(channel.Unit.FromSi(read.Mean), read.Deviation / channel.Unit.Scale),
                var read => Digits.Plain(channel.Unit.FromSi(read.Mean)),
            }).Prepend(point.Name))));

        // So many columns fit across a sheet of paper.
        foreach (var (part, some) in columns.Chunk(columns.Count > 6 ? (columns.Count + 1) / 2 : 6).Index())
        {
            page.Add("h3", part == 0 ? "Values, ± their error bars" : "Values, continued");
            AddValues(some);
        }

        page.List(analysis.Notes);
    }

    private void AddValues(Column[] columns)
    {
        List<string> header = ["Point", .. columns.Select(column => $"{column.Title}\n{Units.Symbol(column)}")];
        if (analysis.Experiment.Label is { } label)
        {
            header.Add(label.Key);
        }

        page.Table("numbers values", header, analysis.Points.Select(point => ((string?)point.StatusText, ValueCells(point, columns))));
    }

    private IEnumerable<string> ValueCells(ReducedPoint point, Column[] columns)
    {
        IEnumerable<string> cells = columns.Select(column => Units.Bare(column, point[column], point.HalfWidth(column))).Prepend(point.Name);
        if (analysis.Experiment.Label is not { } label)
        {
            return cells;
        }

        return cells.Append(point.Failure is null ? label.Of(point.Values) : "-");
    }

    private void AddBudget()
    {
        Finding[] budgeted = [.. Findings.Results.Where(finding => finding.Estimate.HalfWidth > 0)];
        if (budgeted.Length == 0)
        {
            return;
        }

        page.Add("h2", "Uncertainty budget");
        page.Add(
            "p",
            "What each cause alone does to each result. The causes are independent, and add as squares. Only the scatter shrinks with more points or longer "
            + "averaging: an instrument is wrong in the same way at every point.",
            "lead");
        foreach (Finding[] some in budgeted.Chunk(budgeted.Length > BudgetsAcross ? BudgetsAcross - 1 : BudgetsAcross))
        {
            string Part(Finding finding, double halfWidth) =>
                halfWidth < 0.005 * finding.Estimate.HalfWidth ? "-" : Digits.Of(Units.Number(finding.Column, halfWidth), 2);
            double Of(Finding finding, string cause) => finding.Estimate.Budget.Where(part => part.Cause == cause).Sum(part => part.HalfWidth);
            IEnumerable<string> causes = some.SelectMany(finding => finding.Estimate.Budget.Select(part => part.Cause)).Distinct()
                .OrderByDescending(cause => some.Max(finding => Of(finding, cause) / finding.Estimate.HalfWidth));
            page.Table(
                "numbers budget",
                [
                    "Cause",
                    .. some.Select(finding => $"{finding.Column.Title}{(finding.IsOneOfSeries ? $" {finding.Where}" : "")}\n{Units.Symbol(finding.Column)}"),
                ],
                [
                    .. causes.Select(cause => (string[])[cause, .. some.Select(finding => Part(finding, Of(finding, cause)))]),
                    ["Together", .. some.Select(finding => Part(finding, finding.Estimate.HalfWidth))],
                ]);
        }
    }
}
