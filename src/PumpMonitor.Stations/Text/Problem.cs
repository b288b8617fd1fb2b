namespace PumpMonitor.Stations.Text;

/// <summary>A place in a user's file. Lines and columns count from 1; 0 means not known.</summary>
public readonly record struct SourceLocation(string File, long Line = 0, long Column = 0)
{
    public override string ToString() => (Line, Column) switch
    {
        (0, _) => File,
        (_, 0) => $"{File}:{Line}",
        _ => $"{File}:{Line}:{Column}",
    };
}

/// <summary>Something wrong in a user's file: where, why, and what to write.</summary>
public sealed record Problem(SourceLocation Location, string Message)
{
    public override string ToString() => $"{Location}: {Message}";
}

/// <summary>A user's file cannot be used. The message is complete, with one line for each problem.</summary>
public sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(SourceLocation location, string message)
        : this([new Problem(location, message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
