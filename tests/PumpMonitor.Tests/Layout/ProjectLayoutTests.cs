using System.Xml.Linq;

namespace PumpMonitor.Tests.Layout;

/// <summary>Which project may use which. The table in docs/development.md is the rule, and a project may also use what those in its row may.</summary>
public class ProjectLayoutTests
{
    private const string Prefix = "PumpMonitor.";

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Folder.InRepository("src")).Select(folder => ShortName(Path.GetFileName(folder)))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_to_exactly_the_projects_in_its_row_of_the_manual(string project)
    {
        string row = File.ReadLines(Folder.InRepository("docs/development.md")).Single(line => line.StartsWith($"| `{project}` |", StringComparison.Ordinal));
        IEnumerable<string> allowed = row.Split('|')[3].Split(',', StringSplitOptions.TrimEntries).Where(name => name != "Nothing");

        Assert.Equal(allowed.Order(), ReferencesOf(project).Order());
    }

    // Editing the manual must not be enough to break these.
    [Theory]
    [InlineData("Hydraulics")]
    [InlineData("Engine", "Hydraulics", "Stations")]
    [InlineData("Monitoring", "Engine", "Hydraulics", "Stations")]
    [InlineData("Sensors", "Hydraulics", "Stations")]
    public void The_core_reaches_nothing_above_it(string project, params string[] reached) => Assert.Equal(reached, AllReachedFrom(project).Order());

    [Fact]
    public void The_page_does_not_depend_on_the_lab() => Assert.DoesNotContain("Lab", AllReachedFrom("Web"));

    [Theory]
    [InlineData("Hydraulics")]
    [InlineData("Engine")]
    [InlineData("Monitoring")]
    public void The_engine_reads_no_clock_and_no_file(string project)
    {
        string[] forbidden = ["DateTime.Now", ".UtcNow", "Stopwatch", "TimeProvider", " File.", "Console.", "System.Net"];
        IEnumerable<string> sources = Directory.EnumerateFiles(FolderOf(project), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

        Assert.All(sources, path => Assert.DoesNotContain(forbidden, File.ReadAllText(path).Contains));
    }

    private static string ShortName(string project) => project.Replace(Prefix, "", StringComparison.Ordinal);

    private static string FolderOf(string project) => Folder.InRepository(project == "PumpMonitor" ? "src/PumpMonitor" : $"src/{Prefix}{project}");

    private static IEnumerable<string> ReferencesOf(string project) =>
        from reference in XDocument.Load(Directory.GetFiles(FolderOf(project), "*.csproj").Single()).Descendants("ProjectReference")
        select ShortName(Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value.Replace('\\', '/')));

    private static HashSet<string> AllReachedFrom(string project) => [.. ReferencesOf(project).SelectMany(used => AllReachedFrom(used).Append(used))];
}
