using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Output;

namespace PumpMonitor.Lab.Report;

/// <summary>The files that make up an experiment's report.</summary>
public static class ReportFiles
{
    public const string Page = "report.html";
    public const string Points = "points.csv";
    public const string Results = "results.csv";

    /// <summary>Whether a report in this folder would replace that file.</summary>
    public static bool WouldOverwrite(string folder, string path) =>
        new[] { Page, Points, Results }.Any(name => Path.GetFullPath(Path.Combine(folder, name)) == Path.GetFullPath(path));

    public static void Write(BenchAnalysis analysis, string folder)
    {
        Directory.CreateDirectory(folder);
        WriteFile(Path.Combine(folder, Page), analysis, LabReport.Write);
        WriteFile(Path.Combine(folder, Points), analysis, BenchCsv.WritePoints);
        WriteFile(Path.Combine(folder, Results), analysis, BenchCsv.WriteResults);
    }

    // The file is made in memory first, so that a failure while making it leaves the earlier one whole.
    private static void WriteFile(string path, BenchAnalysis analysis, Action<Stream, BenchAnalysis> write)
    {
        using MemoryStream content = new();
        write(content, analysis);
        File.WriteAllBytes(path, content.ToArray());
    }
}
