using System.Text.RegularExpressions;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Tests.Commands;

/// <summary>The examples in the manual are the ones that are tested.</summary>
public class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Folder.InRepository("docs"), "*.md")
            .Concat(Directory.GetFiles(Folder.InRepository("hardware"), "*.md", SearchOption.AllDirectories)).Append(Folder.InRepository("README.md"));

    [Fact]
    public void Every_whole_file_in_the_manual_is_valid()
    {
        (string Page, string Text)[] files =
            [.. Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), "```yaml\n(version: .*?)```", RegexOptions.Singleline)
                .Select(match => (page, match.Groups[1].Value)))];

        Assert.True(files.Length >= 6);
        Assert.All(files, file => Assert.NotEmpty(
            file.Text.Contains("\nsteps:")
                ? Scenario.Parse(file.Page, file.Text, Yaml.BuiltIn("field-station")).About
                : StationFiles.Format.Parse(file.Page, file.Text).Id));
    }

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.All(
        Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), @"\]\(([^)#:]+)(#[^)]*)?\)")
            .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))),
        target => Assert.True(Path.Exists(target), target));

    [Fact]
    public void Every_unit_that_it_lists_is_known()
    {
        string table = Regex.Match(Page("station-file"), @"\| For \| Units \|.*?\n\n", RegexOptions.Singleline).Value;

        Assert.NotEmpty(table);
        Assert.All(Regex.Matches(table, "`(.+?)`"), unit => Assert.NotNull(UnitTable.Find(unit.Groups[1].Value)));
    }

    [Fact]
    public void The_readmes_sample_log_shows_cavitation() => Assert.Contains(
        "p1/cavitation critical",
        Cli.Run("replay", Folder.InRepository("hardware/field-station/station.yaml"), Folder.InRepository("hardware/field-station/sample-log.csv"))
            .Succeeded().Prose);

    private static string Page(string name) => File.ReadAllText(Folder.InRepository($"docs/{name}.md"));
}
