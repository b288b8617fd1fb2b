using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PumpMonitor.Tests.Hardware;

/// <summary>Each folder under hardware/ is complete, agrees with itself, and serves as a template.</summary>
public sealed class BuildTests : IDisposable
{
    // By BCM number, from 0.
    private static readonly int[] HeaderPins = [27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13];

    private readonly Folder folder = new();

    public static TheoryData<string> Builds => [.. StationFiles.Templates];

    // The templates of the common installations have no drawing or parts list.
    public static TheoryData<string> DrawnBuilds => ["air-bench", "field-station", "water-bench"];

    [Fact]
    public void Every_build_is_a_template_and_is_listed()
    {
        Assert.Equal(Directory.GetDirectories(Folder.InRepository("hardware")).Select(Path.GetFileName).Order(), StationFiles.Templates);
        Assert.All(StationFiles.Templates, build => Assert.Matches($@"\]\({build}/(README\.md|station\.yaml)\)", Read("README.md")));
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void A_build_passes_check_with_no_caution(string build) => AssertPassesCheck(Folder.InRepository($"hardware/{build}/station.yaml"));

    [Theory]
    [MemberData(nameof(Builds))]
    public void Init_writes_a_file_that_passes_check_and_finds_its_schema(string build)
    {
        Cli.Run("init", folder["station.yaml"], "--template", build, "--id", "mine").Succeeded();

        AssertPassesCheck(folder["station.yaml"]);
        Assert.Equal("mine", StationFiles.Format.Load(folder["station.yaml"]).Id);
        Assert.Equal($"# yaml-language-server: $schema={StationFiles.Schema}", File.ReadLines(folder["station.yaml"]).First());
        Assert.Equal(Read(StationFiles.Schema), File.ReadAllText(folder[StationFiles.Schema]));
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void Init_refuses_to_overwrite(string build)
    {
        string path = folder.Write("station.yaml", "my own work");

        Cli.Run("init", path, "--template", build).RefusedWith("exists already");
        Assert.Equal("my own work", File.ReadAllText(path));
    }

    [Fact]
    public void The_field_stations_commented_sections_work_when_uncommented()
    {
        string text = Regex.Replace(StationFiles.BuiltIn("field-station"), "^# (?=(alarms|outputs|storage):|  )", "", RegexOptions.Multiline);

        Assert.Equal(3, Regex.Count(text, "^(alarms|outputs|storage):", RegexOptions.Multiline));
        AssertPassesCheck(folder.Write("station.yaml", text));
    }

    [Theory]
    [MemberData(nameof(DrawnBuilds))]
    public void The_notes_and_the_drawing_have_every_sensor_and_address(string build)
    {
        string[] addresses = [.. Regex.Matches(StationFiles.BuiltIn(build), @"address: (0x\w+)").Select(match => match.Groups[1].Value)];
        string[] expected = [.. Yaml.BuiltIn(build).Sensors.Select(sensor => sensor.Name), .. addresses];

        Assert.All([Read($"{build}/README.md"), Labels(build)], text => Assert.All(expected, word => Assert.Contains(word, text)));
    }

    [Theory]
    [MemberData(nameof(DrawnBuilds))]
    public void The_pin_table_and_the_drawing_agree_with_the_header(string build)
    {
        (int Pin, int Gpio)[] table = Pairs(Read($"{build}/README.md"), @"(?m)^\| (\d+) \| GPIO (\d+) \|");

        Assert.NotEmpty(table);
        Assert.All(table, row => Assert.Equal(HeaderPins[row.Gpio], row.Pin));
        Assert.Equal(table.Order(), Pairs(Labels(build), @"pin (\d+) · GPIO (\d+)").Order());
    }

    [Fact]
    public void The_water_benchs_extra_buses_are_the_same_in_its_file_its_notes_and_its_pin_table()
    {
        const string Overlay = @"dtoverlay=i2c-gpio,bus=(\d+),i2c_gpio_sda=(\d+),i2c_gpio_scl=(\d+)";
        string notes = Read("water-bench/README.md"), file = StationFiles.BuiltIn("water-bench");
        MatchCollection overlays = Regex.Matches(file, Overlay);

        Assert.Equal(Regex.Matches(file, @"bus: (?!1,)(\d+)").Select(bus => bus.Groups[1].Value), overlays.Select(overlay => overlay.Groups[1].Value));
        Assert.Equal(overlays.Select(overlay => overlay.Value), Regex.Matches(notes, Overlay).Select(overlay => overlay.Value));
        Assert.All(overlays, overlay =>
        {
            Assert.Contains($"| GPIO {overlay.Groups[2]} | SDA, bus {overlay.Groups[1]} |", notes);
            Assert.Contains($"| GPIO {overlay.Groups[3]} | SCL, bus {overlay.Groups[1]} |", notes);
        });
    }

    public void Dispose() => folder.Dispose();

    private static void AssertPassesCheck(string path) => Assert.DoesNotContain("Look at", Cli.Run("check", path).Succeeded().Prose);

    private static string Read(string path) => File.ReadAllText(Folder.InRepository($"hardware/{path}"));

    private static string Labels(string build) =>
        string.Join(
            '\n', XDocument.Parse(Read($"{build}/wiring.svg")).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value));

    private static (int, int)[] Pairs(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => (int.Parse(match.Groups[1].Value), int.Parse(match.Groups[2].Value)))];
}
