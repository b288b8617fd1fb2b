using System.Text.RegularExpressions;
using PumpMonitor.Stations.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PumpMonitor.Stations.Settings;

/// <summary>Builds nodes from YamlDotNet's events. Its own node model has no limit on nesting or on what aliases expand to.</summary>
internal sealed partial class YamlLoader
{
    // The parser sees this in place of a wildcard's star, which it would take for an alias. Unicode reserves it for a program's internal use.
    private const string MaskedStar = "\uFDD0";

    private readonly string path;
    private readonly string text;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, int Size)> anchors = [];
    private readonly Action<Problem> report;
    private int size;
    private Mark reached = Mark.Empty;

    private YamlLoader(string path, string text, Action<Problem> report)
    {
        this.path = path;
        this.report = report;

        // Text pasted from a web page or a word processor brings no-break spaces, which YAML does not count as spaces.
        this.text = text.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u00A0', ' ').Replace("\uFEFF", "").TrimEnd('\u001A');
        parser = new Parser(new StringReader(MaskWildcards(this.text)));
    }

    public static Node Load(string path, string text, Action<Problem> report) => new YamlLoader(path, text, report).ReadDocument();

    /// <summary>Makes plain text of <c>*/name</c>, unless the file has the anchor <c>&amp;/name</c>. Every character keeps its line and column.</summary>
    private static string MaskWildcards(string text)
    {
        HashSet<string> anchored = [.. AnchorWithSlash().Matches(text).Select(anchor => anchor.Groups["name"].Value)];
        return WildcardStar().Replace(text, star => anchored.Contains(star.Groups["name"].Value) ? star.Value : MaskedStar);
    }

    private Node ReadDocument()
    {
        try
        {
            RefuseControlCharacters();
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                return new Node(new SourceLocation(path, 1, 1));
            }

            Node root = ReadNode(depth: 0);
            parser.Consume<DocumentEnd>();
            return parser.TryConsume<DocumentStart>(out var second) && !ReadNode(depth: 0).IsEmpty
                ? throw new InputException(LocationOf(second.Start), "A second document starts here. Remove the '---' line.")
                : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            Mark mark = (error as YamlException)?.Start ?? parser.Current?.End ?? reached;

            // YamlDotNet blames a tab on the start of the section that holds it.
            int tabLine = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t') && line.Trim() is not ([] or ['#', ..])) + 1;
            throw tabLine >= mark.Line && (tabLine <= mark.Line + 1 || error.Message.Contains(" tab", StringComparison.Ordinal))
                ? new InputException(new SourceLocation(path, tabLine, 1), "This line is indented with a tab. YAML needs spaces.")
                : new InputException(LocationOf(mark), $"This is not valid YAML. {Remedy(mark, error)}");
        }
    }

    private Node ReadNode(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        SourceLocation place = LocationOf(reached = start.Start);
        if (depth > InputLimits.Nesting)
        {
            throw new InputException(place, $"Lists and sections are nested more than {InputLimits.Nesting} deep. Check the brackets.");
        }

        if (start is AnchorAlias alias)
        {
            (Node target, int targetSize) = anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored
                : throw new InputException(place, $"{Words.Quote($"*{alias.Value}")} refers to no anchor above it. Put text that starts with * in quotes.");
            Grow(targetSize, place);
            return target;
        }

        int sizeBefore = size;
        Grow(1, place);
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new Node(place),
            Scalar scalar => new Node(place) { Text = TextOf(scalar) },
            SequenceStart => new Node(place) { Items = ReadItems(depth) },
            _ => new Node(place) { Entries = ReadEntries(depth) },
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
        {
            anchors[named.Anchor] = (node, size - sizeBefore);
        }

        return node;
    }

    // In brackets, "0,5" is silently the two values 0 and 5.
    private string TextOf(Scalar scalar)
    {
        if (scalar.Style == ScalarStyle.Plain && WholeNumber().IsMatch(scalar.Value)
            && scalar.End.Index < text.Length && CommaAndDigits().Match(text, (int)scalar.End.Index) is { Success: true } rest)
        {
            throw new InputException(
                LocationOf(scalar.Start),
                $"{Words.Quote(scalar.Value + rest.Value)} reads as two values. Write a decimal point, or put a space after the comma if you mean two.");
        }

        return scalar.Value.Replace($"{MaskedStar}/", "*/", StringComparison.Ordinal);
    }

    private List<Node> ReadItems(int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return items;
    }

    private List<(Node Key, Node Value)> ReadEntries(int depth)
    {
        List<(Node Key, Node Value)> entries = [], merged = [];
        Dictionary<string, SourceLocation> seen = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Node key = ReadNode(depth + 1), value = ReadNode(depth + 1);
            if (key.Text is null)
            {
                report(new Problem(key.Location, "A name is missing before the colon."));
            }
            else if (key.Text == "<<" && (value.Items ?? [value]) is var sources && sources.All(source => source.Entries is not null))
            {
                merged.AddRange(sources.SelectMany(source => source.Entries!));
            }
            else if (seen.TryAdd(key.Text, key.Location))
            {
                entries.Add((key, value));
            }
            else
            {
                report(new Problem(key.Location, $"{Words.Quote(key.Text)} is already given on line {seen[key.Text].Line}. Keep one of them."));
            }
        }

        entries.AddRange(merged.Where(entry => seen.TryAdd(entry.Key.Text!, entry.Key.Location)));
        return entries;
    }

    private void Grow(int values, SourceLocation place)
    {
        size += values;
        if (size > InputLimits.ValuesWithAliasesExpanded)
        {
            throw new InputException(place, $"The file holds more than {InputLimits.ValuesWithAliasesExpanded} values, counting each use of an alias.");
        }
    }

    private void RefuseControlCharacters()
    {
        if (ControlCharacter().Match(text) is { Success: true } found)
        {
            SourceLocation location = new(path, text.AsSpan(0, found.Index).Count('\n') + 1);
            throw new InputException(location, "This line holds a control character. Is this a text file?");
        }
    }

    private string Remedy(Mark mark, Exception error)
    {
        string line = text.Split('\n').ElementAtOrDefault((int)mark.Line - 1) ?? "";
        if (line.Contains(": %", StringComparison.Ordinal))
        {
            return "Put the percent sign in quotes: \"%\".";
        }

        if (line.StartsWith("```", StringComparison.Ordinal))
        {
            return "Remove the lines of backticks.";
        }

        string detail = error is YamlException ? $" ({Words.Printable(error.Message.TrimEnd('.'))}.)" : "";
        return $"Check the indentation, close every bracket and quote on this line or above, and put text that holds a colon or a bracket in quotes.{detail}";
    }

    private SourceLocation LocationOf(Mark mark) => new(path, mark.Line, mark.Column);

    [GeneratedRegex(@"(?<![^\s\[{,])\*(?=/(?<name>[^\s\[\]{},:]*))")]
    private static partial Regex WildcardStar();

    [GeneratedRegex(@"&/(?<name>[^\s\[\]{},:]*)")]
    private static partial Regex AnchorWithSlash();

    [GeneratedRegex(@"^[-+]?[0-9]+$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"\G,(?>[0-9]+)(?!\.)")]
    private static partial Regex CommaAndDigits();

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F]")]
    private static partial Regex ControlCharacter();
}
