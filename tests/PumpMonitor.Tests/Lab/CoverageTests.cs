using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Lab;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Dialogue;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Terminal;

namespace PumpMonitor.Tests.Lab;

/// <summary>Whole rehearsals, through the prompts: a stated interval must hold the simulated rig's true value. No result counts as a miss.</summary>
public class CoverageTests
{
    private const int Runs = 100;

    private const string FineOrifice = """
        sensors: { dp: { unit: kPa, accuracy: 0.1 % }, mag: { unit: m3/h, accuracy: 0.2 % } }
        meters: { plate: { type: orifice, taps: flange, pipe_diameter: 80 mm, throat_diameter: 40 mm, differential: dp } }
        pipes: { line: { length: 6 m, diameter: 80 mm, roughness: 0.05 mm, flow: plate } }
        """;

    private const string FinePump = """
        sensors:
          inlet: { unit: barg, accuracy: 0.002 bar }
          outlet: { unit: barg, accuracy: 0.004 bar }
          mag: { unit: m3/h, accuracy: 0.2 % }
          shaft: { unit: kW, accuracy: 0.3 % }
        pumps:
          p1: { flow: mag, shaft_power: shaft, suction: { pressure: inlet, diameter: 100 mm }, discharge: { pressure: outlet, diameter: 80 mm, height: 0.4 m } }
        """;

    /// <param name="widest">Of the first result's usual half-width, as a part of its value. A wide enough interval would hold anything.</param>
    [Theory]
    [InlineData("water-bench/lab/meter", 0.035, "discharge_coefficient")]
    [InlineData("water-bench/lab/traverse", 0.035, "flow_m3_h", "profile_factor")]
    [InlineData("air-bench/lab/traverse", 0.025, "flow_m3_h", "profile_factor")]
    [InlineData("water-bench/lab/friction", 0.07, "friction_factor", "roughness_mm")]
    [InlineData("water-bench/lab/fitting", 0.25, "loss_coefficient", "kv_m3_h")]
    [InlineData("water-bench/lab/pump", 0.06, "bep_flow_m3_h", "bep_head_m", "best_efficiency_pct", "shut_off_head_m", "head_deviation_pct")]
    [InlineData("water-bench/lab/npsh", 0.11, "npsh_required_m", "full_head_m")]
    public Task The_examples_recover_the_truth_in_90_of_100_runs(string example, double widest, params string[] results) =>
        AssertCoverageAsync(ExperimentFile.Load(Folder.InRepository($"hardware/{example}.yaml"), StationFiles.Format), widest, results);

    // Coarse instruments would hide an error of the method.
    [Theory]
    [InlineData(FineOrifice, "meter\nflow: mag", 0.005, "discharge_coefficient")]
    [InlineData(
        FineOrifice, "friction\ndifferential: u\ntyped: { u: { type: manometer, gauge_density: 1.2 kg/m3, angle: 30 deg, accuracy: 1 mm } }", 0.02,
        "friction_factor", "roughness_mm")]
    [InlineData(
        FineOrifice,
        "fitting\ndifferential: u\nstraight_length: 1 m\noutlet_diameter: 65 mm\n"
            + "typed: { u: { type: manometer, gauge_density: 13546 kg/m3, accuracy: 0.5 mm } }",
        0.03, "loss_coefficient", "kv_m3_h")]
    [InlineData(FinePump, "pump", 0.06, "bep_flow_m3_h", "bep_head_m", "best_efficiency_pct", "shut_off_head_m")]
    [InlineData(FinePump, "npsh", 0.08, "npsh_required_m", "full_head_m")]
    public async Task So_do_rigs_with_fine_instruments(string station, string experiment, double widest, params string[] results)
    {
        using LabFolder lab = new(station, experiment);

        await AssertCoverageAsync(lab.File, widest, results);
    }

    // Its catalogue's efficiency has a lopsided peak, and its flow comes from a Venturi that reads nothing near shut-off.
    [Fact]
    public async Task So_does_the_field_station()
    {
        using LabFolder lab = new("", "pump");
        lab.Write("station.yaml", StationFiles.BuiltIn("field-station"));

        await AssertCoverageAsync(lab.File, 0.05, ["bep_flow_m3_h", "bep_head_m", "shut_off_head_m", "head_deviation_pct"]);
    }

    private static async Task AssertCoverageAsync(ExperimentFile file, double widest, string[] results)
    {
        Dictionary<string, int> hits = results.ToDictionary(key => key, _ => 0);
        List<double> widths = [];
        int falseAlarms = 0;
        for (int seed = 1; seed <= Runs; seed++)
        {
            using Session session = new(new MemoryStream(), "memory", file, seed, problem => Assert.Fail($"{problem}"));
            Rehearsal rig = new(file.Experiment, seed, _ => Task.CompletedTask);
            Streams streams = new(Stream.Null, TextWriter.Null) { Input = new StringReader(new string('\n', 200)) };
            await new BenchDialogue(file, session, rig, new TerminalBenchConsole(streams), new FakeTimeProvider()).RunAsync();

            BenchAnalysis analysis = new(file, session.Record);
            foreach (var same in analysis.Findings.Results.GroupBy(finding => finding.Column.Key.Key).Where(same => results.Contains(same.Key)))
            {
                hits[same.Key] += same.All(each => rig.TruthOf(each) is var truth && truth >= each.Estimate.Low && truth <= each.Estimate.High) ? 1 : 0;
                widths.AddRange(same.Key == results[0] ? [same.Max(finding => finding.Estimate.HalfWidth / finding.Estimate.Value)] : []);
            }

            falseAlarms += analysis.Points.Any(point => point.Status != PointStatus.Used) ? 1 : 0;
        }

        double usual = widths.Order().ElementAt(widths.Count / 2);
        string found = $"{file.Title}: {string.Join(", ", hits)}; usually ± {usual:P1}; {falseAlarms} runs with a point flagged";
        TestContext.Current.SendDiagnosticMessage(found.Replace("{", "").Replace("}", ""));
        Assert.True(hits.Values.All(count => count >= 90) && usual <= widest && falseAlarms <= 3, found);
    }
}
