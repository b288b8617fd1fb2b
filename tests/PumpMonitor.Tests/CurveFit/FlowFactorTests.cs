using PumpMonitor.Hydraulics;

namespace PumpMonitor.Tests.CurveFit;

public class FlowFactorTests
{
    private const string Points = """
        [{ flow: 20 l/s, head: 38 m, efficiency: 50 %, shaft_power: 15 kW, npsh_required: 4 m },
          { flow: 40 l/s, head: 34 m, efficiency: 70 %, shaft_power: 19 kW, npsh_required: 2 m },
          { flow: 50 l/s, head: 30 m, efficiency: 80 %, shaft_power: 20 kW, npsh_required: 3 m },
          { flow: 80 l/s, head: 15 m, efficiency: 55 %, shaft_power: 22 kW, npsh_required: 7 m }]
        """;

    [Fact]
    public void The_pump_delivers_that_part_of_the_flow_at_the_same_head_and_power()
    {
        PumpCurve curve = CurveWith(0.8);

        Assert.Equal(30, curve.HeadAt(0.04).Value, 1e-9);
        Assert.Equal(20_000, curve.ShaftPowerAt(0.04)!.Value.Value, 1e-6);
        Assert.Equal(0.64, curve.EfficiencyAt(0.04)!.Value.Value, 1e-9);
        Assert.Equal(0.04, curve.BestEfficiencyFlow!.Value.Value, 1e-9);
    }

    [Fact]
    public void No_factor_makes_a_pump_more_than_perfect()
    {
        PumpCurve curve = CurveWith(1.5);

        Assert.Equal(1, curve.EfficiencyAt(0.075)!.Value.Value, 1e-9);
        Assert.Equal(24_000, curve.ShaftPowerAt(0.075)!.Value.Value, 1e-6);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.8)]
    [InlineData(1.2)]
    public void Npsh_required_stays_with_a_meter_and_never_falls_without_one(double factor)
    {
        PumpCurve stated = CurveWith(1);
        PumpCurve metered = CurveWith(factor, "flow: q,");
        PumpCurve unmetered = CurveWith(factor);
        static double Required(PumpCurve curve, double flow) => curve.NpshRequiredAt(flow)!.Value.Value;

        Assert.All(Enumerable.Range(10, 90).Select(litres => litres / 1000.0), flowBeforeFit =>
        {
            double flow = factor * flowBeforeFit;
            Assert.Equal(Required(stated, flow), Required(metered, flow));
            Assert.Equal(Math.Max(Required(stated, flowBeforeFit), Required(stated, flow)), Required(unmetered, flow), 0.05);
        });
    }

    [Fact]
    public void A_factor_that_is_a_percentage_is_refused() =>
        Assert.Contains("flow_factor", Yaml.Problem($"pumps: {{ p: {{ curve: {{ flow_factor: 82, points: {Points} }} }} }}"));

    private static PumpCurve CurveWith(double factor, string more = "") =>
        Yaml.Station($"sensors: {{ q: {{ unit: l/s }} }}\npumps: {{ p: {{ {more} curve: {{ flow_factor: {factor}, points: {Points} }} }} }}").Pumps[0].Curve!;
}
