using System.Security.Cryptography;
using System.Text;

namespace PumpMonitor.Tests.Contract;

/// <summary>
/// A folder that lists what one release promised, one name to a line. It is never edited: a later release adds a folder with its new names.
/// </summary>
internal sealed record Release(string Version)
{
    private static readonly string Root = Folder.InRepository("tests/PumpMonitor.Tests/Contract");

    public static IReadOnlyList<Release> All { get; } =
    [
        .. new DirectoryInfo(Root).EnumerateDirectories().Where(folder => char.IsAsciiDigit(folder.Name[0])).Select(folder => new Release(folder.Name)),
    ];

    /// <summary>The names of its files, without their ending.</summary>
    public IEnumerable<string> Lists =>
        Directory.EnumerateFiles(Path.Combine(Root, Version)).Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.Ordinal);

    /// <summary>The path of a file that the tests give to the program. Unlike a release's lists, these files may grow.</summary>
    public static string Input(string name) => Path.Combine(Root, "Inputs", name);

    /// <summary>The lines of one list in all releases together.</summary>
    public static string[] LinesOfAll(string list) => [.. All.SelectMany(release => release.Lines(list))];

    public string[] Lines(string list)
    {
        string path = Path.Combine(Root, Version, $"{list}.txt");
        return File.Exists(path) ? File.ReadAllLines(path) : [];
    }

    /// <summary>The SHA-256 of every list's name and lines.</summary>
    public string Checksum()
    {
        string text = string.Join('\n', Lists.SelectMany(list => Lines(list).Prepend(list)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }
}
