using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Dialogue;
using PumpMonitor.Terminal;

namespace PumpMonitor.Lab;

/// <summary>An experiment's dialogue in the terminal.</summary>
internal sealed class TerminalBenchConsole(Streams streams) : IBenchConsole
{
    private readonly Page page = new(streams);
    private readonly Prompt prompt = new(streams);

    public bool IsLive => prompt.IsLive;

    public void Title(string text) => page.Title(text);

    public void Heading(string text) => page.Heading(text);

    public void Line(string text) => page.Line(text);

    public void Hint(string text) => page.Line(text, Page.Dim);

    public void Warning(string text, int indent = 2) => page.Line(text, Page.Warning, indent);

    public void ShowResults(BenchAnalysis analysis) => new ResultsView(analysis, page, rehearsal: null).WriteSoFar();

    public void ShowStatus(string[] lines) => prompt.Show(lines);

    public void HideStatus() => prompt.Hide();

    public string? Ask(string question) => prompt.Ask(question);

    public Task<string?> AskAsync(string question, Func<Task<string[]>> status) => prompt.AskAsync(question, status);

    public string Format(TimeSpan duration) => Figures.Of(duration);
}
