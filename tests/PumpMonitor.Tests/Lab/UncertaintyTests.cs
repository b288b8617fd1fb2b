using CsCheck;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Tests.Lab;

public class UncertaintyTests
{
    private static readonly Channel Pressure = new("dp", BenchUnit.Get("Pa"), "");

    [Theory]
    [InlineData(1, 0.05, 12.706)]
    [InlineData(2, 0.05, 4.303)]
    [InlineData(5, 0.05, 2.571)]
    [InlineData(9, 0.05, 2.262)]
    [InlineData(30, 0.05, 2.042)]
    [InlineData(6, 0.001, 5.959)]
    public void Students_t_is_that_of_the_tables(int freedom, double chance, double expected) => Assert.Equal(expected, StudentT.Factor(freedom, chance), 6e-4);

    [Fact]
    public void A_line_through_anscombes_first_set_is_the_published_one()
    {
        Polynomial line = new([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5], [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68], null, 1);

        Assert.Equal(3.0001, line.At(0), 1e-4);
        Assert.Equal(0.5001, line.Slope, 1e-4);
        Assert.Equal(1.1247, line.Deviation * Math.Sqrt(line.VarianceAt(0)), 1e-4);
    }

    [Fact]
    public void A_cubic_is_recovered_whatever_its_scale_and_weights() =>
        Gen.Select(Seeded.Between(-5, 5).Array[4], Seeded.LogBetween(1e-5, 1e5), Seeded.LogBetween(0.01, 100).Array[7]).ForAll(drawn =>
        {
            var (c, scale, weights) = drawn;
            double Cubic(double x) => c[0] + (x * (c[1] + (x * (c[2] + (x * c[3])))));
            double[] xs = [1, 2, 3, 4, 5, 6, 7];

            Assert.Equal(Cubic(4.5), new Polynomial([.. xs.Select(x => x * scale)], [.. xs.Select(Cubic)], weights, 3).At(4.5 * scale), 1e-7);
        });

    [Theory]
    [InlineData(3)]
    [InlineData(150)]
    public void Averaging_does_not_shrink_an_instruments_accuracy(int points)
    {
        using LabFolder lab = new(LabFolder.Venturi, """
            meter
            flow: q
            typed: { dp: { type: dial, accuracy: 1.6 % }, q: { type: dial, accuracy: 0.6 % } }
            """);

        lab.Report(LabFolder.Table("dp,q", Enumerable.Range(1, points).Select(dp => $"{dp},{LabFolder.IdealFlow(dp)}"))).Succeeded();

        // C goes as Q / √Δp: √(0.6² + 0.8²) = 1 %.
        Assert.Equal(0.01, lab.HalfWidth("discharge_coefficient"), 1e-5);
        Assert.All(lab.Column("discharge_coefficient.uncertainty"), halfWidth => Assert.Equal(0.01, halfWidth, 1e-5));
        Assert.Equal("true", lab.Results[0]["every_accuracy_known"]);
    }

    [Fact]
    public void Scatter_between_points_gives_students_interval_and_a_caution_says_what_it_lacks()
    {
        using LabFolder lab = new(LabFolder.Venturi, "meter\nflow: q");

        Cli report = lab.Report(LabFolder.Table("dp,q", ((double[])[0.94, 0.95, 0.96]).Select(c => $"8,{c * LabFolder.IdealFlow(8)}"))).Succeeded();

        Assert.Equal(4.303 * 0.01 / Math.Sqrt(3), lab.HalfWidth("discharge_coefficient"), 1e-5);
        Assert.Contains("No 'accuracy' is given for dp or q.", report.Prose);
        Assert.DoesNotContain("accuracy:", report.Output);
        Assert.Equal("false", lab.Results[0]["every_accuracy_known"]);
    }

    [Fact]
    public void A_points_bar_joins_its_scatter_and_its_accuracy()
    {
        using LabFolder lab = new(LabFolder.Venturi, "meter\nflow: q\ntyped: { q: { type: dial, accuracy: 0.2 m3/h } }");

        lab.Report("dp,q_1,q_2,q_3\n8,6.9,7.0,7.1\n").Succeeded();

        Assert.Equal(double.Hypot(0.2, 4.303 * 0.1 / Math.Sqrt(3)), lab.Column("flow_m3_h.uncertainty")[0], 1e-3);
        Assert.Equal(0.1, lab.Column("q.standard_deviation [m3/h]")[0], 1e-6);
    }

    [Fact]
    public void A_bores_tolerance_counts_five_times_in_the_friction_factor()
    {
        using LabFolder lab = new(HandWorkedTests.Pipe, "friction\ntolerances: { diameter: 0.4 mm }");

        lab.Report(LabFolder.Table("q,dp", ((double[])[0.028, 0.026, 0.0245]).Select(factor => HandWorkedTests.FrictionRow(factor, 0.002)))).Succeeded();

        Assert.All(lab.Column("friction_factor").Zip(lab.Column("friction_factor.uncertainty")), point => Assert.Equal(0.02, point.Second / point.First, 1e-4));
    }

    [Fact]
    public void An_error_of_gain_moves_a_traverses_flow_and_cancels_in_its_profile_factor()
    {
        const string Table = "depth,dp\n6.42,900\n27.48,1400\n62.46,1750\n100,2000\n";
        using LabFolder exact = new(HandWorkedTests.Duct, "traverse");
        using LabFolder coarse = new(HandWorkedTests.Duct, "traverse\ntyped: { dp: { type: dial, accuracy: 20 % } }");

        exact.Report(Table).Succeeded();
        coarse.Report(Table).Succeeded();

        Assert.Equal(double.Hypot(0.1 * exact.Result("flow_m3_h"), exact.HalfWidth("flow_m3_h")), coarse.HalfWidth("flow_m3_h"), 1e-3);
        Assert.Equal(exact.HalfWidth("profile_factor"), coarse.HalfWidth("profile_factor"), 1e-6);
    }

    [Fact]
    public void A_flow_within_its_meters_cutoff_is_zero_give_or_take_the_flow_at_the_cutoff()
    {
        using LabFolder lab = new(LabFolder.PlainWater + """
            sensors: { dp: { unit: kPa, accuracy: 0.5 kPa }, p_in: { unit: kPag }, p_out: { unit: kPag } }
            meters: { v: { type: venturi, pipe_diameter: 50 mm, throat_diameter: 25 mm, discharge_coefficient: 1, accuracy: 1 %, differential: dp } }
            pumps: { p1: { flow: v, suction: { pressure: p_in, diameter: 1 m }, discharge: { pressure: p_out, diameter: 1 m } } }
            """, "pump");

        Cli report = lab.Report("dp,p_in,p_out\n0.5,0,100\n-0.1,0,100\n").Succeeded();

        Assert.Equal([0, 0], lab.Column("flow_m3_h"));
        Assert.All(lab.Column("flow_m3_h.uncertainty"), halfWidth => Assert.Equal(LabFolder.IdealFlow(0.5), halfWidth, 0.01));
        Assert.Contains("within its cutoff", report.Prose);
    }

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(0.1, 0, false)]
    [InlineData(0, 10, false)]
    public void Noise_is_steady_and_a_drift_or_a_jump_is_not(double driftPerSample, double jump, bool isSteady)
    {
        int judged = Enumerable.Range(0, 100).Count(seed =>
        {
            Random random = new(seed);
            return Filled(100, i => 100 + (2 * random.NextDouble()) + (driftPerSample * i) + (i < 10 ? jump : 0)).IsSteady == isSteady;
        });

        Assert.InRange(judged, 95, 100);
    }

    [Fact]
    public void A_slow_surge_is_not_averaged_as_if_its_samples_were_independent()
    {
        // Ten blocks at 99 and 101 in turn.
        Average average = Filled(1000, i => i / 100 % 2 == 0 ? 99 : 101).Take()!;

        Assert.Equal(2.262 / 3, average.HalfWidth, 1e-3);
        Assert.Equal(1, average.Deviation, 1e-3);
    }

    private static SteadyWindow Filled(int length, Func<int, double> sample)
    {
        SteadyWindow window = new(Pressure, length);
        for (int i = 0; i < length; i++)
        {
            window.Add(sample(i));
        }

        return window;
    }
}
