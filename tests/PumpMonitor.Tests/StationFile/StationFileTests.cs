using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using PumpMonitor.Monitoring;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Tests.StationFile;

public class StationFileTests
{
    private const string Pipe = "length: 1 m, diameter: 100 mm";
    private const string Dp = "sensors: { dp: { unit: kPa } }\n";

    [Theory]
    [InlineData("pump: {}", "3:1: 'pump' is not a key of the file. Did you mean 'pumps'?")]
    [InlineData("pipes: { a: { lenght: 1 m, diameter: 1 m, roughness: 0 mm } }", "3:15: 'lenght' is not a key of 'a'. Did you mean 'length'?")]
    [InlineData($"pipes: {{ a: {{ {Pipe} }} }}", "3:10: 'roughness' is missing from 'a'")]
    [InlineData($"pipes: {{ a: {{ {Pipe}, roughness: 0.02 m }} }}", "no rougher than a tenth of the diameter")]
    [InlineData($"pipes: {{ a: {{ {Pipe}, material: coper }} }}", "Did you mean 'copper'?")]
    [InlineData($"pipes: {{ a: {{ {Pipe}, material: pvc, fittings: [0,5] }} }}", "'0,5' reads as two values")]
    [InlineData("pipes: { a: { length: 1 m, diameter: 100, roughness: 0 mm } }", "'100' has no unit. Write a length (m, mm, ft, in).")]
    [InlineData("pipes: { a: { length: 1 m, diameter: 100 m, roughness: 0 mm } }", "from 0.1 mm to 15 m")]
    [InlineData("sensors: { s: { unit: bar } }\npumps: { p: { suction: { pressure: s, diameter: 1 in } } }",
        "4:36: 'bar' does not say whether 's' is gauge or absolute. On line 3, write 'barg' or 'bara'")]
    [InlineData("pumps: { p: { suction: { pressure: 1 psi, diameter: 1 in } } }", "Write 'psig' or 'psia'.")]
    [InlineData("sensors: { s: { unit: barg, reference: absolute } }", "disagree")]
    [InlineData("sensors: { s: { unit: kPa, accuracy: 1 %FS } }", "needs the sensor's 'range'")]
    [InlineData("sensors: { s: { unit: degC } }\npumps: { p: { flow: s } }", "'s' measures a temperature")]
    [InlineData("sensors: { s: { range: [-1 bara, 1 bara] } }", "never negative")]
    [InlineData("sensors: { s: { unit: bara, fallback: -0.2 bar } }", "at least 0 bar")]
    [InlineData("sensors: { s: { unit: barg, fallback: -20 psig } }", "at least -14.6959 psig")]
    [InlineData("sensors: { s: { unit: degC, fallback: -300 degC } }", "at least -273.15 °C")]
    [InlineData("sensors: { s: { range: [0 kPag, 600 kPag], fallback: 300 barg } }", "within the sensor's 'range'")]
    [InlineData("sensors: { monitor: { unit: m } }", "the name of the monitor itself")]
    [InlineData("outputs: { Red lamp: { gpio: 22, energised_when: high } }", "'Red lamp' cannot be a name")]
    [InlineData("pumps: { p: {} }\n:\n# the end", "station.yaml:")]
    [InlineData("sensors: { S1: { unit: m } }", "'S1' cannot be a name")]
    [InlineData("sensors: { a/b: { unit: m } }", "cannot be a name")]
    [InlineData("sensors: { a: { unit: m } }\npumps: { a: {} }", "already the name of a sensor")]
    [InlineData("sensors:\n  a: { unit: m }\n  a: { unit: m }", "5:3: 'a' is already given on line 4")]
    [InlineData("sensors:\n  a: { unit: m }\n\tb: { unit: m }", "5:1: This line is indented with a tab")]
    [InlineData("sensors:\n  a: { unit: % }", "Put the percent sign in quotes")]
    [InlineData("pumps: { a: { flow: b }, b: { flow: a } }", "itself")]
    [InlineData("pumps: { p: { source: { level: 1 m, pipes: [x] } } }", "There is no pipe 'x'")]
    [InlineData(
        "sensors: { n: { unit: Hz } }\npumps: { p: { speed: n, curve: { speed: 2900 rpm, points: [{ flow: 0 l/s, head: 9 m }, { flow: 1 l/s, head: "
        + "5 m }] } } }", "like the pump's own 'speed'")]
    [InlineData("pumps: { p: { curve: { file: none.csv } } }", "3:30: none.csv: There is no such file")]
    [InlineData($"{Dp}meters: {{ m: {{ type: venturi, pipe_diameter: 50 mm, throat_diameter: 60 mm, finish: cast, differential: dp }} }}",
        "less than the 'pipe_diameter'")]
    [InlineData($"{Dp}meters: {{ m: {{ type: venturi, pipe_diameter: 90 mm, throat_diameter: 60 mm, differential: dp }} }}",
        "needs 'finish: cast | machined | welded'")]
    [InlineData($"{Dp}meters: {{ m: {{ type: pitot, pipe_diameter: 50 mm, differential: dp }} }}", "'profile_factor' is missing")]
    [InlineData("fluid: { temperature: 200 degC }", "from 0 to 150 °C")]
    [InlineData("fluid: { kind: water, density: 1000 kg/m3 }", "'density' is not a key of 'fluid'")]
    [InlineData("site: { atmosphere: 1013 kPa }", "not on Earth")]
    [InlineData("sampling: { rate: 1 Hz, publish_every: 100 ms }", "a sample takes 1 s")]
    [InlineData("pumps: { p1: {} }\nalarms: { p1/cavitaton: { enabled: false } }", "Did you mean 'p1/cavitation'?")]
    [InlineData("pumps: { p1: {} }\nalarms: { p1/low_flow: { ratio: 2 } }", "'ratio' is not a key of 'p1/low_flow'")]
    [InlineData("mqtt: { prefix: \"a/#\" }", "cannot start a topic")]
    [InlineData("mqtt: { broker: \"http://host\" }", "Write mqtt://HOST:PORT")]
    [InlineData("replay: { time_zone: Mars/Olympus }", "not a time zone")]
    [InlineData("devices: { a: { chip: ads1115 }, b: { chip: ads1115, address: 0x48 } }", "both at I2C bus 1, address 0x48")]
    public void A_mistake_gives_one_message_with_its_remedy(string sections, string expected) => Assert.Contains(expected, Yaml.Problem(sections));

    [Fact]
    public void All_mistakes_are_reported_together_in_the_order_of_the_file() => Assert.Equal(
        [3, 4, 5],
        Yaml.Problems("pumps: { p: { flow: q, elevation: 3 } }\nsensors: { q: { unit: m3/hh } }\nsite: { gravity: 1 m }")
            .Select(problem => problem.Location.Line));

    [Fact]
    public void A_password_in_the_brokers_address_is_not_repeated() =>
        Assert.DoesNotContain("secret", Yaml.Problem("mqtt: { broker: \"mqtt://me:secret@host\" }"));

    [Fact]
    public void A_newer_version_is_refused_without_further_complaints() => Assert.Contains(
        "newer PumpMonitor", Assert.Single(Assert.Throws<InputException>(() => StationFiles.Format.Parse("s", "version: 2\nnew_key: 1")).Problems).Message);

    [Fact]
    public void Named_fittings_and_materials_add_up_with_numbers()
    {
        var pipe = Yaml.Station($"pipes: {{ a: {{ {Pipe}, material: cast_iron, fittings: [entrance, 2x0.125, exit, 3 x elbow_90] }} }}").Pipes[0].Pipe;

        Assert.Equal((0.26e-3, 2.65), (pipe.Roughness, Math.Round(pipe.LossCoefficient, 9)));
    }

    [Fact]
    public void Anchors_and_merges_share_settings()
    {
        Station station = Yaml.Station("sensors:\n  a: &loop { range: [0 barg, 6 barg], accuracy: 1 %FS }\n  b: { <<: *loop, range: [0 barg, 10 barg] }");

        Assert.Equal([6000, 10_000], station.Sensors.Select(sensor => sensor.Accuracy!.Value.Fixed));
    }

    [Theory]
    [InlineData("utf-8-bom", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16-bare", "\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("windows-1252", "\r")]
    public void Any_usual_encoding_and_line_end_reads_the_same(string encoding, string lineEnd)
    {
        using Folder folder = new();
        string text = "version: 1\nstation:\n  id: a\n  name: Blominmäki – süd\nfluid: { temperature: 68 °F }\npumps: { p: { minimum_flow: 36 m³/h } }\n";
        Station station = StationFiles.Format.Load(folder.Write("s.yaml", Saved.As(encoding, text.Replace("\n", lineEnd))));

        Assert.Equal(("Blominmäki – süd", 0.01), (station.Name, station.Pumps[0].MinimumFlow));
        Assert.Equal(20, station.Fluid.Temperature!.Constant, 1e-9);
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        using Folder folder = new();
        string laughs = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
            + string.Concat(Enumerable.Range(1, 30).Select(n => $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 10))}]\n"));

        Assert.Contains("counting each use of an alias", Yaml.Problem(laughs));
        Assert.Contains("nested more than 32 deep", Yaml.Problem($"site: {new string('[', 100_000)}"));
        Assert.Contains("refers to no anchor", Yaml.Problem("site: &loop [*loop]"));
        Cli.Run("check", folder.Write("big.yaml", new string('#', (1 << 20) + 1))).RefusedWith("larger than the limit");
        Cli.Run("check", folder.Write("book.xlsx", "PK\u0003\u0004...")).RefusedWith("workbook");
        Cli.Run("check", folder.Path).RefusedWith("is a folder");
    }

    [Theory]
    [InlineData("field-station")]
    [InlineData("water-bench")]
    [InlineData("air-bench")]
    public void A_damaged_file_is_either_refused_in_words_or_works(string template)
    {
        string original = Regex.Replace(StationFiles.BuiltIn(template), "(?m)^ *#.*\n", "");
        string[] junk = ["", " ", "\n", ":", ",", "-", "0", "9999999", "1e-14", "[", "]", "{", "}", "\"", "'",
            "*", "&", "%", "#", "!", "?", "|", "\t", "m", "p1", "main", "~"];
        Gen.Select(Gen.Int[0, original.Length - 20], Gen.Int[0, 12], Gen.OneOfConst(junk)).ForAll(
            damage =>
            {
                var (start, length, inserted) = damage;
                try
                {
                    Station station = StationFiles.Format.Parse("s.yaml", new StringBuilder(original).Remove(start, length).Insert(start, inserted).ToString());
                    StationMonitor engine = new(station, station.Sampling.Period);
                    engine.Sample(default, default, [.. new DesignPoint(station).Together.Sensors.Select(value => (Reading)value)]);
                    Assert.All(engine.TakeFrame().Values, value => Assert.Equal(value.IsUsable, double.IsFinite(value.Value)));
                }
                catch (InputException refused)
                {
                    Assert.All(refused.Problems, problem => Assert.True(problem.Location.Line > 0, problem.ToString()));
                }
            },
            count: 1000);
    }
}
