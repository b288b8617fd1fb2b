using PumpMonitor.Tests.Calc;

namespace PumpMonitor.Tests.Contract;

/// <summary>
/// What a release named, every later one still names. When one of these fails, fix the program and not the list. With CONTRACT_NEW_NAMES=DIR,
/// the names that no release lists yet are written to that folder, to become the next release's.
/// </summary>
public class ContractTests
{
    private static readonly Dictionary<string, string> Checksums = new()
    {
        ["0.1"] = "9b9aba0dfa7d2146f1ada1e8214fb89f0a76461c65f41a8f02204a63d34bc501",
    };

    private static readonly Lazy<Task<ObservedNames>> CommandLine = new(() => Task.Run(CommandLineSurvey.Run));
    private static readonly Lazy<Task<ObservedNames>> Scenario = new(ScenarioSurvey.RunAsync);
    private static readonly Lazy<Task<ObservedNames>> Service = new(ServiceSurvey.RunAsync);

    // Each list of names, with the survey that must find them.
    private static readonly Dictionary<string, Lazy<Task<ObservedNames>>> Surveys = new()
    {
        ["alarms"] = Scenario,
        ["api-json"] = Scenario,
        ["calc-json"] = CommandLine,
        ["commands"] = CommandLine,
        ["exports"] = Scenario,
        ["frame-keys"] = Scenario,
        ["home-assistant"] = Service,
        ["lab-csv"] = CommandLine,
        ["metrics"] = Scenario,
        ["mqtt-json"] = Scenario,
        ["routes"] = Scenario,
        ["service-topics"] = Service,
        ["sparkplug"] = Service,
    };

    // Each list of inputs, with the command that must accept every line of it.
    private static readonly Dictionary<string, Func<string, Folder, Cli>> Commands = new()
    {
        ["accepted-calculations"] = (line, _) => Calculator.Run(line),
        ["accepted-calculator-options"] = (options, _) => Calculator.Run($"water {options}"),
        ["accepted-scenarios"] = PlayScenario,
        ["accepted-settings"] = CheckSettings,
    };

    public static TheoryData<string> ListsOfNames => [.. Surveys.Keys];

    public static TheoryData<string> ListsOfInputs => [.. Commands.Keys];

    [Fact]
    public void No_released_list_has_been_edited() =>
        Assert.Equal(Checksums, Release.All.ToDictionary(release => release.Version, release => release.Checksum()));

    [Fact]
    public void Every_list_is_sorted_and_held_by_a_test() => Assert.All(Release.All, release =>
    {
        Assert.Empty(release.Lists.Except(Surveys.Keys).Except(Commands.Keys));
        Assert.All(release.Lists.Select(release.Lines), lines => Assert.Equal(lines.Distinct().Order(StringComparer.Ordinal), lines));
    });

    [Theory]
    [MemberData(nameof(ListsOfNames))]
    public async Task The_program_still_has_every_released_name(string list)
    {
        IReadOnlySet<string> observed = (await Surveys[list].Value)[list];
        string[] released = Release.LinesOfAll(list);
        if (Environment.GetEnvironmentVariable("CONTRACT_NEW_NAMES") is { } folder && observed.Except(released).Any())
        {
            File.WriteAllLines(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{list}.txt"), observed.Except(released));
        }

        string[] missing = [.. released.Except(observed)];
        Assert.NotEmpty(released);
        Assert.True(missing.Length == 0, $"These released names of '{list}' are gone:\n{string.Join('\n', missing)}");
    }

    [Theory]
    [MemberData(nameof(ListsOfInputs))]
    public void The_program_still_accepts_every_released_input(string list)
    {
        using Folder folder = new();
        string[] released = Release.LinesOfAll(list);
        string[] refusals =
        [
            .. from line in released
               let run = Commands[list](line, folder)
               where run.ExitCode != 0
               select $"{line}\n    {run.Error.Trim()}",
        ];
        Assert.NotEmpty(released);
        Assert.True(refusals.Length == 0, $"These released inputs of '{list}' are refused:\n{string.Join('\n', refusals)}");
    }

    /// <param name="line">The top-level sections of a station file, in YAML's flow style.</param>
    private static Cli CheckSettings(string line, Folder folder)
    {
        File.Copy(Folder.InRepository("tests/PumpMonitor.Tests/StationFile/Version1/curve.csv"), folder["curve.csv"], overwrite: true);
        folder.Write("points.csv", "flow [l/s],head [m]\n0,30.5\n10,25.5\n20,10.5\n");
        string identity = line.StartsWith("station:", StringComparison.Ordinal) ? "" : "station: { id: test }, ";
        return Cli.Run("check", folder.Write("station.yaml", $"{{ version: 1, {identity}{line} }}"));
    }

    private static Cli PlayScenario(string name, Folder folder)
    {
        string station = Folder.InRepository("hardware/field-station/station.yaml");
        return Cli.Run("zero", station, "suction", "--to", "-0.3barg", "--for", "0.5s", "--data-dir", folder[name], "--simulate", name);
    }
}
