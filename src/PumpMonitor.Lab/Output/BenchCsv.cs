using PumpMonitor.Engine.Frames;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Experiments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Logs.Output;

namespace PumpMonitor.Lab.Output;

/// <summary>An experiment for spreadsheets. Units are part of the keys, as in a frame, and an uncertainty is a 95 % half-width.</summary>
public static class BenchCsv
{
    /// <summary>A row for each point. The readings' columns are those of a typed table, so it can be read as one.</summary>
    public static void WritePoints(Stream output, BenchAnalysis analysis)
    {
        using StreamWriter text = CsvText.NewWriter(output);
        Write(text, PointHeadings(analysis.Experiment).Select(CsvText.Of));
        foreach (ReducedPoint point in analysis.Points)
        {
            Write(text, [.. PointCells(analysis.Experiment, point), Simulated(analysis)]);
        }
    }

    /// <summary>A row for each result, with the ends of its interval.</summary>
    public static void WriteResults(Stream output, BenchAnalysis analysis)
    {
        using StreamWriter text = CsvText.NewWriter(output);
        Write(text, ["result", "value", "low", "high", "at_key", "at_value", "every_accuracy_known", "notes", "simulated"]);
        foreach (Finding finding in analysis.Findings.Results)
        {
            var key = finding.Column.Key;
            var estimate = finding.Estimate;
            Write(text,
            [
                key.Key, Number(estimate.Value * key.PerSi),
                .. new[] { estimate.Low, estimate.High }.Select(end => estimate.High > estimate.Low ? Number(end * key.PerSi) : ""),
                finding.At?.Column.Key.Key ?? "", Number(finding.At?.Value * finding.At?.Column.Key.PerSi ?? double.NaN),
                analysis.Findings.HasEveryAccuracy ? "true" : "false", CsvText.Of(finding.Where), Simulated(analysis),
            ]);
        }
    }

    /// <summary>A table to fill in by hand, with a row for the zeros and for each planned point.</summary>
    public static void WriteBlank(Stream output, Experiment experiment)
    {
        using StreamWriter text = CsvText.NewWriter(output);
        IReadOnlyList<Channel> channels = experiment.Apparatus.Channels;
        Write(text, [PointTable.OwnColumns[0], .. channels.Select(channel => CsvText.Of(Heading(channel)))]);
        Write(text, ["zero", .. channels.Select(_ => "")]);
        foreach (var (index, depth) in ((experiment as Traverse)?.Depths ?? []).Index())
        {
            Write(text, [$"{index + 1}", .. channels.Select(channel => channel.IsSetting ? channel.Rounded(depth) : "")]);
        }
    }

    private static List<string> PointHeadings(Experiment experiment)
    {
        List<string> headings = [.. PointTable.OwnColumns, "taken_at"];
        foreach (Channel channel in experiment.Apparatus.Channels)
        {
            headings.AddRange([Heading(channel), Heading(channel, ".standard_deviation"), $"{channel.Name}.samples"]);
        }

        foreach (Column column in experiment.Columns)
        {
            headings.AddRange([column.Key.Key, $"{column.Key.Key}.uncertainty"]);
        }

        if (experiment.Label is { } label)
        {
            headings.Add(label.Key);
        }

        headings.AddRange(["notes", "simulated"]);
        return headings;
    }

    private static List<string> PointCells(Experiment experiment, ReducedPoint point)
    {
        List<string> cells = [$"{point.Point.Number}", point.StatusText, point.Point.Time is { } time ? FrameJson.Timestamp(time) : ""];
        foreach (Channel channel in experiment.Apparatus.Channels)
        {
            cells.AddRange(ReadingCells(channel, point.Point.Readings.GetValueOrDefault(channel.Name)));
        }

        foreach (Column column in experiment.Columns)
        {
            cells.AddRange([Number(point[column] * column.Key.PerSi), Uncertainty(point.HalfWidth(column) * column.Key.PerSi)]);
        }

        if (experiment.Label is { } label)
        {
            cells.Add(point.Failure is null ? label.Of(point.Values) : "");
        }

        cells.Add(CsvText.Of(string.Join("; ", point.Notes)));
        return cells;
    }

    private static string[] ReadingCells(Channel channel, Average? reading)
    {
        if (reading is null)
        {
            return ["", "", ""];
        }

        string deviation = reading.Samples > 1 ? Number(reading.Deviation / channel.Unit.Scale) : "";
        return [Number(channel.Unit.FromSi(reading.Mean)), deviation, $"{reading.Samples}"];
    }

    private static string Heading(Channel channel, string suffix = "") => $"{channel.Name}{suffix} [{channel.Unit.AsciiSymbol}]";

    private static string Simulated(BenchAnalysis analysis) => analysis.Record.SimulationSeed is null ? "false" : "true";

    private static void Write(StreamWriter text, IEnumerable<string> cells) => text.WriteLine(string.Join(',', cells));

    private static string Number(double number) => double.IsFinite(number) ? $"{number + 0.0:G7}" : "";

    private static string Uncertainty(double halfWidth) => halfWidth > 0 ? $"{halfWidth:G3}" : "";
}
