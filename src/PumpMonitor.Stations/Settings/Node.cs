using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Settings;

/// <summary>A YAML value with its place: text, a list, a mapping, or none of them when it was left empty.</summary>
internal sealed record Node(SourceLocation Location)
{
    public string? Text { get; init; }

    public IReadOnlyList<Node>? Items { get; init; }

    public IReadOnlyList<(Node Key, Node Value)>? Entries { get; init; }

    public bool IsEmpty => Text is null && Items is null && Entries is null;
}
