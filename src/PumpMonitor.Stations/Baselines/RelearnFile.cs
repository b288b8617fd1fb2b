using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Baselines;

/// <summary>
/// For each part, a mark of the last request to learn what is usual afresh. What is learned is saved with that mark, and is dropped when the two differ.
/// So the file is never consumed, and no crash can lose a request or apply it twice.
/// </summary>
public static class RelearnFile
{
    public const string Name = "relearn.yaml";

    private const int Version = 1;

    /// <summary>The marks in a station's data folder; none when there is no file.</summary>
    /// <exception cref="InputException">The file is there and is wrong.</exception>
    public static Dictionary<string, string> In(string folder)
    {
        Dictionary<string, string> marks = [];
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            return marks;
        }

        SettingsFile file = new(path, SettingsFile.ReadText(path), Version);
        foreach (Setting part in file.Root.Optional("parts")?.Section()?.Entries() ?? [])
        {
            marks[part.Key] = part.Text() ?? "";
        }

        file.Finish();
        return marks;
    }

    /// <summary>Stores a new request for these parts, and keeps those of the others.</summary>
    public static void Request(string folder, IEnumerable<string> parts, DateTimeOffset now)
    {
        Dictionary<string, string> marks = In(folder);
        foreach (string part in parts)
        {
            marks[part] = $"{now.UtcDateTime:O}";
        }

        IEnumerable<string> lines = marks.Select(mark => $"  {Quoted(mark.Key)}: {Quoted(mark.Value)}\n");
        TextFile.Replace(
            Path.Combine(folder, Name),
            $"# Written by 'pumpmonitor baseline --replace': when each part was told to learn afresh.\nversion: {Version}\nparts:\n{string.Concat(lines)}");
    }

    private static string Quoted(string text) => $"'{text.Replace("'", "''")}'";
}
