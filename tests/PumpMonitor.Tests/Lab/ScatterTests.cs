using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Lab;

/// <summary>A result that rests on one or two single readings still carries the scatter that the other points show.</summary>
public class ScatterTests
{
    /// <summary>Log-Tchebycheff's, across 200 mm.</summary>
    public static readonly double[] Depths = [6.42, 27.48, 62.46, 100, 137.54, 172.52, 193.58];

    /// <summary>H = 45 − 0.18 Q, in steps of 15 m³/h from shut-off.</summary>
    public static string PumpTable(int points, Func<int, double> error) => LabFolder.Table(
        "q,p_in,p_out,n,shaft", Enumerable.Range(0, points).Select(i => $"{15 * i},0,{10 * (44 - (2.7 * i) + error(i))},3000,{8000 + (900 * i)}"));

    /// <summary>A 1/7 power law with 2 m/s on the axis, times a factor of each depth.</summary>
    public static string TraverseTable(double[] depths, Func<double, double> factor) => LabFolder.Table(
        "depth,dp", depths.Select(depth => $"{depth},{2000 * Math.Pow(Math.Pow(1 - Math.Abs((depth / 100) - 1), 1.0 / 7) * factor(depth), 2)}"));

    [Fact]
    public void The_shut_off_head_holds_the_truth() =>
        AssertCoverage(HandWorkedTests.Pump, "pump", "shut_off_head_m", 45, 1, noise => PumpTable(10, _ => 0.3 * noise()));

    // The head falls by 4 m for each metre below an NPSH of 3.2 m. All the noise is the suction gauge's.
    [Fact]
    public void The_3_percent_point_holds_the_truth() => AssertCoverage(HandWorkedTests.Pump, "npsh", "npsh_required_m", 2.9, 0.4, noise =>
        HandWorkedTests.NpshTable([.. from npsh in (double[])[10, 9, 8, 7, 6, 3, 2.92, 2.88, 2.8, 2.5]
                                      let error = 0.08 * noise()
                                      select (npsh + error, 40 - (4 * Math.Max(0, 3.2 - npsh)) - error)]));

    [Theory]
    [InlineData(4, 0.06)]
    [InlineData(7, 0.04)]
    public void The_profile_factor_holds_the_truth_from_one_side_or_both(int points, double widest) => AssertCoverage(
        HandWorkedTests.Duct, "traverse", "profile_factor", 49 / 60.0, widest, noise => TraverseTable(Depths[..points], _ => 1 + (0.01 * noise())));

    [Fact]
    public void A_lone_point_at_an_opening_takes_the_scatter_of_the_others()
    {
        using LabFolder lab = new(HandWorkedTests.Pipe, "fitting\ndifferential: dp\nstraight_length: 0 m\nopening: turns");
        string Table(params (int Opening, double K)[] points) =>
            LabFolder.Table("opening,q,dp", points.Select(point => $"{point.Opening},{HandWorkedTests.PipeArea},{500 * point.K}"));

        // A standard deviation of 1 %, with two degrees of freedom.
        lab.Report(Table((1, 40), (4, 4.95), (4, 5), (4, 5.05))).Succeeded();
        Assert.Equal(40 * (1 + 0.04303), double.Parse(lab.Results[0]["high"]), 1e-3);

        Cli lone = lab.Report(Table((1, 40), (2, 15), (4, 5))).Succeeded();
        Assert.Contains("at 1 turns, without scatter", lone.Prose);
        Assert.DoesNotContain("fittings:", lone.Output);
    }

    [Fact]
    public void A_lopsided_profile_is_not_scatter_and_its_factor_is_not_offered()
    {
        using LabFolder lab = new(HandWorkedTests.Duct, "traverse");

        // With u ∝ 1 + 0.05 r/R the sides differ by 3.8, 7.5 and 9.8 %: each is 3.5 % from their mean.
        Cli report = lab.Report(TraverseTable(Depths, depth => 1 + (0.05 * ((depth / 100) - 1)))).Succeeded();

        Assert.All(["flow_m3_h", "profile_factor"], key => Assert.Equal(0.035, lab.HalfWidth(key) / lab.Result(key), 1e-3));
        Assert.DoesNotContain("profile_factor:", report.Output);
    }

    [Fact]
    public void A_slip_too_small_to_be_suspect_widens_what_rests_on_it()
    {
        using LabFolder duct = new(HandWorkedTests.Duct, "traverse"), pump = new(HandWorkedTests.Pump, "pump");

        Assert.Contains("The one reading on the axis", duct.Report(TraverseTable(Depths, depth => depth == 100 ? 1.06 : 1)).Succeeded().Prose);
        Assert.Contains("The one shut-off point", pump.Report(PumpTable(10, i => i == 0 ? 2 : 0)).Succeeded().Prose);

        Assert.InRange(49 / 60.0, duct.Result("profile_factor", "low"), duct.Result("profile_factor", "high"));
        Assert.InRange(45, pump.Result("shut_off_head_m", "low"), pump.Result("shut_off_head_m", "high"));
    }

    /// <param name="widest">Of the usual half-width.</param>
    /// <param name="table">Is given a source of standard normal noise.</param>
    private static void AssertCoverage(string station, string experiment, string key, double truth, double widest, Func<Func<double>, string> table)
    {
        using LabFolder lab = new(station, experiment);
        ExperimentFile file = lab.File;
        Random random = new(1);

        Estimate?[] found = [.. Enumerable.Range(0, 100).Select(_ => lab.Write("t.csv", table(random.NextNormal)))
            .Select(path => new BenchAnalysis(file, PointTable.Read(path, file, _ => { }))
            .Findings.Results.Find(result => result.Column.Key.Key == key)?.Estimate)];

        Assert.InRange(found.Count(estimate => estimate?.Low <= truth && truth <= estimate.High), 90, 100);
        Assert.InRange(found.Select(estimate => estimate?.HalfWidth ?? 0).Order().ElementAt(50), 0, widest);
    }
}
