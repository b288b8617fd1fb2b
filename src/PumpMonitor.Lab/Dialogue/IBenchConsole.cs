using PumpMonitor.Lab.Analysis;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>How an experiment talks to the person at the bench.</summary>
public interface IBenchConsole
{
    /// <summary>Whether someone is watching and typing, so that a changing status is worth showing.</summary>
    bool IsLive { get; }

    void Title(string text);

    void Heading(string text);

    void Line(string text);

    /// <summary>Writes a line that matters less than the others.</summary>
    void Hint(string text);

    void Warning(string text, int indent = 2);

    /// <summary>Shows the points and the results so far.</summary>
    void ShowResults(BenchAnalysis analysis);

    /// <summary>Shows these lines in place of the previous status, until the next question.</summary>
    void ShowStatus(string[] lines);

    void HideStatus();

    /// <returns>The answer, or null when the input has ended.</returns>
    string? Ask(string question);

    /// <summary>Asks while a status above the question keeps changing.</summary>
    /// <param name="status">Waits a moment, and then gives the lines to show. It must always give the same number of them.</param>
    /// <returns>The answer, or null when the input has ended.</returns>
    Task<string?> AskAsync(string question, Func<Task<string[]>> status);

    /// <summary>Puts a duration into words, such as "1 min 30 s".</summary>
    string Format(TimeSpan duration);
}
