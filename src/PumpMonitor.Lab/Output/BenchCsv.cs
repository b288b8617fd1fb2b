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
        var (channels, columns, label) = (analysis.File.Apparatus.Channels, analysis.Experiment.Columns, analysis.Experiment.Label);
        Write(text, ((string[])
        [
            .. PointTable.OwnColumns, "taken_at",
            .. channels.SelectMany(channel => (string[])
                [Heading(channel), Heading(channel, ".standard_deviation"), $"{channel.Name}.samples"]),
            .. columns.SelectMany(column => (string[])[column.Key.Key, $"{column.Key.Key}.uncertainty"]),
            .. label is var (key, _) ? [key] : Array.Empty<string>(), "notes", "simulated",
        ]).Select(CsvText.Of));
        foreach (ReducedPoint point in analysis.Points)
        {
            Write(text,
            [
                $"{point.Point.Number}", point.Status, point.Point.Time is { } time ? FrameJson.Timestamp(time) : "",
                .. channels.SelectMany(channel => point.Point.Readings.GetValueOrDefault(channel.Name) is { } read
                    ? (string[])[Number(channel.Unit.FromSi(read.Mean)), read.Samples > 1 ? Number(read.Deviation / channel.Unit.Scale) : "", $"{read.Samples}"]
                    : ["", "", ""]),
                .. columns.SelectMany(column => (string[])[Number(point[column] * column.Key.PerSi), Uncertainty(point.HalfWidth(column) * column.Key.PerSi)]),
                .. label is var (_, of) ? [point.Failure is null ? of(point.Values) : ""] : Array.Empty<string>(),
                CsvText.Of(string.Join("; ", point.Notes)), Simulated(analysis),
            ]);
        }
    }

    /// <summary>A row for each result, with the ends of its interval.</summary>
    public static void WriteResults(Stream output, BenchAnalysis analysis)
    {
        using StreamWriter text = CsvText.NewWriter(output);
        Write(text, ["result", "value", "low", "high", "at_key", "at_value", "every_accuracy_known", "notes", "simulated"]);
        foreach (Finding finding in analysis.Findings.Results)
        {
            var (key, estimate) = (finding.Column.Key, finding.Estimate);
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

    private static string Heading(Channel channel, string suffix = "") => $"{channel.Name}{suffix} [{channel.Unit.AsciiSymbol}]";

    private static string Simulated(BenchAnalysis analysis) => analysis.Record.SimulationSeed is null ? "false" : "true";

    private static void Write(StreamWriter text, IEnumerable<string> cells) => text.WriteLine(string.Join(',', cells));

    private static string Number(double number) => double.IsFinite(number) ? $"{number + 0.0:G7}" : "";

    private static string Uncertainty(double halfWidth) => halfWidth > 0 ? $"{halfWidth:G3}" : "";
}
