using CsCheck;

namespace PumpMonitor.Hydraulics.Tests.Pumps;

public class PumpCurveTests
{
    private static readonly Curve Falling = new([(0.01, 40), (0.03, 20)]);

    private static readonly PumpCurve Pump = new(
        Falling, new([(0.01, 0.5), (0.02, 0.75), (0.03, 0.6)]), new([(0.01, 8000), (0.03, 10_000)]), new([(0.01, 2), (0.03, 6)]));

    [Fact]
    public void A_head_curve_that_ends_upwards_continues_level()
    {
        Curve rising = new([(0.01, 20), (0.02, 22)]);
        PumpCurve pump = new(head: rising, shaftPower: rising);

        Near.Equal(21, pump.Head.At(0.015), 1e-12);
        Near.Equal(22, pump.Head.At(0.1), 1e-12);
        Assert.Equal(new CurveReading(22 * 0.25, IsExtrapolated: true), pump.HeadAt(0.05, 0.5));
        Near.Equal(38, pump.ShaftPowerAt(0.1)!.Value.Value, 1e-12);
        Near.Equal(38, rising.At(0.1), 1e-12);
    }

    [Fact]
    public void The_affinity_laws_scale_each_curve()
    {
        Near.Equal(30 * 0.64, Pump.HeadAt(0.016, 0.8).Value, 1e-12);
        Near.Equal(0.75, Pump.EfficiencyAt(0.016, 0.8)!.Value.Value, 1e-12);
        Near.Equal(9000 * 0.512, Pump.ShaftPowerAt(0.016, 0.8)!.Value.Value, 1e-12);
        Near.Equal(4 * 0.64, Pump.NpshRequiredAt(0.016, 0.8)!.Value.Value, 1e-12);
    }

    [Theory]
    [InlineData(0, 1, 50, true)]
    [InlineData(0.04, 1, 10, true)]
    [InlineData(0.021, 0.7, 9.8, false)]
    [InlineData(0.02, 0.5, 2.5, true)]
    public void Beyond_its_points_the_head_continues_and_says_so(double flow, double speed, double head, bool extrapolated)
    {
        Near.Equal(head, Pump.HeadAt(flow, speed).Value, 1e-12);
        Assert.Equal(extrapolated, Pump.HeadAt(flow, speed).IsExtrapolated);
    }

    [Fact]
    public void Npsh_required_never_falls_beyond_the_points() =>
        Gen.Select(Seeded.Between(1, 9).Array[3], Seeded.Between(0.3, 1.2), Seeded.Between(0.001, 0.01)).ForAll(at =>
        {
            var (npsh, speed, beyond) = at;
            PumpCurve pump = new(Falling, npshRequired: new([(0.01, npsh[0]), (0.02, npsh[1]), (0.03, npsh[2])]));
            foreach (var (flow, atEnd) in new[] { (0.01 - beyond, npsh[0]), (0.03 + beyond, npsh[2]) })
            {
                CurveReading reading = pump.NpshRequiredAt(flow * speed, speed)!.Value;
                Assert.True(reading.IsExtrapolated && reading.Value >= speed * speed * atEnd);
            }
        });

    [Fact]
    public void Npsh_required_keeps_rising_and_is_an_estimate_below_half_speed()
    {
        Near.Equal(8, Pump.NpshRequiredAt(0.04)!.Value.Value, 1e-12);
        Assert.False(Pump.NpshRequiredAt(0.01, 0.5)!.Value.IsExtrapolated);
        Assert.True(Pump.NpshRequiredAt(0.01, 0.49)!.Value.IsExtrapolated);
    }

    [Fact]
    public void The_best_flow_comes_from_efficiency_or_else_from_power()
    {
        Assert.Equal(new CurveReading(0.02, false), Pump.BestEfficiencyFlow);
        Assert.Equal(new CurveReading(0.02, false), new PumpCurve(Falling, shaftPower: new([(0.01, 8000), (0.02, 9000), (0.03, 10_000)])).BestEfficiencyFlow);
        Assert.Equal(new CurveReading(0.03, true), new PumpCurve(Falling, new([(0.01, 0.5), (0.03, 0.7)])).BestEfficiencyFlow);
    }

    [Fact]
    public void A_curve_that_is_not_given_is_null()
    {
        PumpCurve bare = new(Falling);
        Assert.All([bare.EfficiencyAt(0.02), bare.ShaftPowerAt(0.02), bare.NpshRequiredAt(0.02), bare.BestEfficiencyFlow], reading => Assert.Null(reading));
    }

    [Fact]
    public void Bad_input_is_refused_even_for_a_curve_that_is_not_given()
    {
        PumpCurve bare = new(Falling);
        Assert.Throws<ArgumentOutOfRangeException>("flow", () => bare.EfficiencyAt(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("flow", () => bare.ShaftPowerAt(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("relativeSpeed", () => bare.NpshRequiredAt(0.02, 0));
    }

    [Fact]
    public void An_efficiency_in_per_cent_is_refused() =>
        Assert.Throws<ArgumentException>("efficiency", () => new PumpCurve(Falling, new([(0.01, 50), (0.03, 70)])));
}
