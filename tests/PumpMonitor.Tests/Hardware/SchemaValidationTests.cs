using System.Text.RegularExpressions;

namespace PumpMonitor.Tests.Hardware;

/// <summary>The schema as an independent validator applies it.</summary>
public sealed class SchemaValidationTests : IDisposable
{
    private const string Python = "/usr/bin/python3", Here = "tests/PumpMonitor.Tests/Hardware";

    private static readonly string Odd = Folder.InRepository($"{Here}/odd-station.yaml");

    private readonly Folder folder = new();

    [Fact]
    public async Task Every_build_validates() =>
        Assert.Empty(await FaultsAsync(StationFiles.Templates.Select(build => folder.Write(build, StationFiles.BuiltIn(build)))));

    [Fact]
    public async Task Every_station_example_in_the_manual_validates()
    {
        string[] files =
        [
            .. from page in Directory.GetFiles(Folder.InRepository("docs"), "*.md").Append(Folder.InRepository("README.md"))
               from example in Regex.Matches(File.ReadAllText(page), "(?<indent> *)```yaml\n(?<text>.*?)```", RegexOptions.Singleline)
               let text = Regex.Replace(example.Groups["text"].Value, $"(?m)^{example.Groups["indent"].Value}", "")
               where !HasSection(text, "steps") && !HasSection(text, "experiment")
               select folder.Write($"{Path.GetFileName(page)}-{example.Index}", HasSection(text, "version") ? text : Yaml.Of(text)),
        ];

        Assert.True(files.Length >= 10);
        Assert.Empty(await FaultsAsync(files));
    }

    [Fact]
    public async Task Unusual_spellings_that_the_program_takes_validate()
    {
        Assert.Equal("12", StationFiles.Format.Load(Odd).Id);
        Assert.Empty(await FaultsAsync([Odd]));
    }

    [Fact]
    public async Task Any_misspelt_key_is_flagged()
    {
        // The names that a user chooses stand at the start of a line with one indent, and are left alone.
        var misspelt = (
            from text in new[] { StationFiles.BuiltIn("field-station"), File.ReadAllText(Odd) }.Select(text => Regex.Replace(text, "#.*", ""))
            from key in Regex.Matches(text, @"(?m)(?<=^|^    +|[{,] )[a-z_]+(?=:\s)").DistinctBy(key => key.Value)
            select (Key: $"{key.Value}x", Text: text.Insert(key.Index + key.Length, "x"))).ToArray();

        string[] faults = await FaultsAsync(misspelt.Select((each, i) => folder.Write($"{i}", each.Text)));

        Assert.True(misspelt.Length > 100);
        Assert.All(
            misspelt, (each, i) => Assert.Contains(faults, fault => fault.StartsWith($"{i}: ", StringComparison.Ordinal) && fault.Contains($"'{each.Key}'")));
    }

    [Theory]
    [InlineData("devices: { adc: { chip: ads1116 } }", "devices/adc/chip")]
    [InlineData("pipes: { main: { fittings: [exit, elbow90] } }", "pipes/main/fittings/1")]
    [InlineData("pipes: { main: { length: 12 } }", "pipes/main/length")]
    [InlineData("outputs: { lamp: { fail_safe: maybe } }", "outputs/lamp/fail_safe")]
    public async Task A_wrong_choice_or_a_missing_unit_is_flagged(string sections, string place) =>
        Assert.StartsWith($"wrong: {place}: ", Assert.Single(await FaultsAsync([folder.Write("wrong", Yaml.Of(sections))])));

    public void Dispose() => folder.Dispose();

    private static bool HasSection(string text, string key) => Regex.IsMatch(text, $"(?m)^{key}:");

    private static async Task<string[]> FaultsAsync(IEnumerable<string> files)
    {
        const string Missing = "jsonschema or PyYAML is not installed (Debian: python3-jsonschema, python3-yaml).";
        Needs.That(File.Exists(Python), Missing);
        using (Child import = new(Python, "-c", "import jsonschema, yaml"))
        {
            Needs.That(await import.ExitCodeAsync() == 0, Missing);
        }

        using Child validator = new(Python, [Folder.InRepository($"{Here}/validate.py"), Folder.InRepository($"hardware/{StationFiles.Schema}"), .. files]);
        Assert.True(await validator.ExitCodeAsync() == 0, validator.Printed);
        return validator.Printed.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
