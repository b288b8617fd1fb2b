using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

/// <summary>What a baseline may say far from the conditions in which it was learned.</summary>
public class BaselineReachTests
{
    private static readonly string[] Verdicts = ["p/pump_wear", "p/efficiency_loss", "p/baseline_mismatch", "p/low_output", "p/gas_or_cavitation"];

    // The curve ends at 20 l/s and 20 m, and its straight continuation has 16 m at 24 l/s. This pump makes 8 m there.
    private static readonly double[] PastTheCurve = [5, 24, 50, 0, 80, 8];

    private static readonly string NoSystem = Gauged.Sections.Replace("source: { level: level }", "").Replace("destination: { level: 20 m, swing: 0 m }", "");

    // It lifts 25 m less the level, through a fitting that loses 5 m at 10 l/s: 1.273 m/s in 100 mm is 0.08106 m of velocity head.
    private static readonly string NoGauges = $$"""
        {{Booster.Round}}
        sensors: { level: { unit: m, accuracy: 1 cm }, q: { unit: l/s, accuracy: 1 % }, drive: { unit: Hz, accuracy: 0.05 Hz } }
        pipes: { main: { length: 0 m, diameter: 100 mm, roughness: 0.1 mm, fittings: [61.685] } }
        pumps:
          p:
            flow: q
            speed: drive
            source: { level: level }
            destination: { level: 25 m, swing: 0 m, pipes: [main] }
            {{Booster.Curve}}
        """;

    [Fact]
    public void A_pump_past_its_curve_gets_no_verdict()
    {
        Rig rig = Gauged.WithBaseline().Hold(900, PastTheCurve);
        Frame frame = rig.Frame(PastTheCurve);

        Reading expected = Reading.Idle("p runs beyond the points of its curve", QualityReasons.Extrapolated);
        Assert.Equal(expected, frame.At("p", BaselineValues.HeadDeficit));
        Assert.Equal(expected, frame.At("p", BaselineValues.EfficiencyDeficit));
        Assert.DoesNotContain(Verdicts.Intersect(rig.Engine.Alarms.Ids), id => rig.Alarm(id).IsActive);
    }

    [Fact]
    public void A_pump_before_the_first_point_of_its_curve_gets_no_verdict()
    {
        Rig rig = Gauged.WithBaseline(NoSystem.Replace("flow: 0 l/s, head: 40 m, efficiency: 0 %", "flow: 8 l/s, head: 32 m, efficiency: 65 %"));

        Assert.Equal(Status.Idle, rig.Hold(900, 0, 5, 50, -10, 240, 4.3).Engine.TakeFrame().At("p", BaselineValues.HeadDeficit).Status);
        Assert.False(rig.Alarm("p/pump_wear").IsActive);
    }

    [Fact]
    public void A_baseline_learned_past_the_curve_judges_only_the_system_and_says_so()
    {
        Rig rig = new(Gauged.Sections);

        Assert.Equal(
            ["The baseline of p gives no head_deficit_pct or efficiency_deficit_pct, so their alarms are off (p runs beyond the points of its curve)."],
            rig.Engine.Use(Gauged.Learn(rig.Station, (120, PastTheCurve))));
        Assert.False(rig.Hold(400, Gauged.Sound).Alarm("p/baseline_mismatch").IsActive);
    }

    // At 24 l/s the main would ask 25 + 5 × 2.4² = 53.8 m, and the pump makes at most 20 m.
    [Fact]
    public void A_burst_that_drives_a_pump_with_no_gauges_past_its_curve_is_named()
    {
        Rig rig = Gauged.WithBaseline(NoGauges, [0, 10, 50]).Hold(200, 0, 24, 50);
        rig.Engine.TakeFrame();
        Reading loss = rig.Frame(0, 24, 50).At("p", BaselineValues.UnexplainedLoss);

        Assert.Equal(20 - 53.8, loss.Value, 0.01);
        Assert.True(loss.Has(QualityReasons.UpperBound));
        Assert.Equal(["p/pipe_burst"], rig.Active().Where(alarm => !alarm.Contains('<')));
    }

    [Fact]
    public void A_burst_that_drives_a_gauged_pump_past_its_curve_is_named() =>
        Assert.Equal(
            ["p/pipe_burst"],
            Gauged.WithBaseline().Hold(400, 5, 22, 50, 1.6, 150, 7).Active().Where(alarm => !alarm.Contains('<')));

    // A level of 48 m leaves 5.8 m to make at 24 l/s, which a sound pump may well do.
    [Fact]
    public void Without_gauges_a_pump_past_its_curve_is_not_said_to_deliver_too_little() =>
        Assert.Equal(
            Status.Idle,
            Gauged.WithBaseline(NoGauges, [0, 10, 50]).Hold(400, 48, 24, 50).Engine.TakeFrame().At("p", BaselineValues.UnexplainedLoss).Status);

    // At half speed the load is an eighth, so a motor may lose 0.06 × (8 − 1) = 42 % more. This one takes 25 % more, which is 20 % of its efficiency.
    [Theory]
    [InlineData("electrical_power", 42, 45, false)]
    [InlineData("shaft_power", 5, 12, true)]
    public void A_motors_loss_at_part_load_is_not_put_down_to_the_pump(string power, double minHalfWidth, double maxHalfWidth, bool raises)
    {
        double[] halfSpeed = [0, 5, 25, -10, 62.5, 1.25 * 4.3 / 8];
        Rig rig = Gauged.WithBaseline(NoSystem.Replace("shaft_power", power).Replace("0.05 kW", "1 %")).Hold(400, halfSpeed);
        Frame frame = rig.Frame(halfSpeed);

        Assert.Equal(20, frame.Number("p", BaselineValues.EfficiencyDeficit), 1e-3);
        Assert.InRange(frame.HalfWidth("p", BaselineValues.EfficiencyDeficit)!.Value, minHalfWidth, maxHalfWidth);
        Assert.Equal(raises, rig.Alarm("p/efficiency_loss").IsActive);
    }

    // Each makes 26.1 m in place of 29. The curve requires 1 m of NPSH, which 30 kPa absolute still gives twice over.
    [Theory]
    [InlineData(-10, -70, "p/gas_or_cavitation")]
    [InlineData(-10, -35, "p/pump_wear")]
    [InlineData(-65, -70, "p/pump_wear")]
    public void Head_lost_under_a_strong_new_vacuum_is_gas_or_cavitation(double inletThen, double inletNow, string leader)
    {
        string sections = NoSystem.Replace("npsh_required: 4 m", "npsh_required: 1 m");
        Rig rig = Gauged.WithBaseline(sections, [0, 10, 50, inletThen, inletThen + 290, 4.3]).Hold(400, 0, 10, 50, inletNow, inletNow + 261, 4.3);

        Assert.Equal([$"p/efficiency_loss < {leader}", leader], rig.Active());
    }

    [Fact]
    public void A_vacuum_that_takes_no_head_raises_nothing_and_a_loss_that_outlasts_it_is_wear()
    {
        Rig rig = Gauged.WithBaseline(NoSystem.Replace("npsh_required: 4 m", "npsh_required: 1 m"));
        Assert.Empty(rig.Hold(400, 0, 10, 50, -70, 220, 4.3).Active());

        Assert.StartsWith(
            "p is losing head to gas or cavitation: it makes ", rig.Hold(100, 0, 10, 50, -70, 191, 4.3).Alarm("p/gas_or_cavitation").Message);
        Assert.Equal(["p/efficiency_loss < p/pump_wear", "p/pump_wear"], rig.Hold(400, 0, 10, 50, -10, 251, 4.3).Active());
    }

    [Theory]
    [InlineData(QualityReasons.StandIn)]
    [InlineData(QualityReasons.UpperBound)]
    [InlineData(QualityReasons.LowerBound)]
    public void A_stand_in_or_a_bound_is_neither_learned_nor_judged(QualityReasons reason)
    {
        Rig rig = Gauged.WithBaseline(NoSystem);
        BaselineLearner learner = new(rig.Station, TimeSpan.FromSeconds(1));
        Reading[] readings = [0, 0.01, 50, -10_000, Reading.Uncertain(200_000, "it has failed", reason), 4300];
        for (int second = 0; second < 400; second++)
        {
            learner.Sample(TimeSpan.FromSeconds(second), DateTimeOffset.UnixEpoch.AddSeconds(second), readings);
            rig.Engine.Sample(TimeSpan.FromSeconds(second), DateTimeOffset.UnixEpoch.AddSeconds(second), readings);
        }

        LearnedBaseline learned = Assert.Single(learner.Results);
        Assert.Equal((0, "outlet: it has failed"), (learned.Points.Count, learned.WhyNone));
        Assert.Equal(Reading.Bad("outlet: it has failed", reason), rig.Engine.TakeFrame().At("p", BaselineValues.HeadDeficit));
        Assert.False(rig.Alarm("p/pump_wear").IsActive);
    }

    // The head was 29 m ± 2 % for equal times, so the standard deviation is 2 % of the mean, and 4 % joins the usual 1.6 %.
    [Theory]
    [InlineData(3, false)]
    [InlineData(5, true)]
    public void A_baseline_is_only_as_sure_as_it_was_steady(double percentLost, bool raises)
    {
        Rig rig = new(NoSystem);
        Baseline baseline = Gauged.Learn(rig.Station, (1830, [0, 10, 50, -10, 285.8, 4.3]), (1800, [0, 10, 50, -10, 274.2, 4.3]));
        rig.Engine.Use(baseline);
        double[] now = [0, 10, 50, -10, 280 - (2.9 * percentLost), 4.3];

        Assert.Equal(0.02, Assert.Single(baseline["p"]).ScatterOf("head_deficit_pct"), 0.0006);
        Assert.Equal(double.Hypot(1.6, 4), rig.Hold(400, now).Frame(now).HalfWidth("p", BaselineValues.HeadDeficit)!.Value, 0.15);
        Assert.Equal(raises, rig.Alarm("p/pump_wear").IsActive);
    }

    // At the same level and speed it gave 10 l/s, and 8 l/s while it was clogged: 32 m on the curve, where 25 + 3.2 m were asked.
    // From the clogged duty, 30 / 32 of those 3.8 m are expected at 10 l/s, and none are found. The other way, the change is the whole 3.8 m.
    [Fact]
    public void Duties_that_contradict_each_other_are_named_and_raise_no_burst()
    {
        Rig rig = new(NoGauges);
        string warning = Assert.Single(rig.Engine.Use(Gauged.Learn(rig.Station, (300, [0, 10, 50]), (120, [0, 8, 50]))));

        Assert.Matches("^The baseline of p contradicts itself: its duties from .*00:00:3.* and .*00:05:.* differ by 3.8 m of unexplained loss", warning);

        // Unclogged, against a level that is 3.8 m lower, it gives 8 l/s.
        Assert.False(rig.Hold(400, -3.8, 8, 50).Alarm("p/pipe_burst").IsActive);
        Assert.True(rig.Hold(400, 0, 16, 50).Alarm("p/pipe_burst").IsActive);
    }

    // The duties at 10 and 8 l/s are 3.8 m apart. That at 17 l/s (23 m = 25 + 14.45 − 16.45) is too far off to contradict, and gets half.
    [Fact]
    public void A_contradiction_casts_doubt_on_the_other_duties_too()
    {
        double[] high = [16.45, 17, 50];
        double HalfWidthWith(params (double, double[])[] stretches)
        {
            Rig rig = new(NoGauges);
            rig.Engine.Use(Gauged.Learn(rig.Station, stretches));
            rig.Hold(60, high).Engine.TakeFrame();
            return rig.Frame(high).HalfWidth("p", BaselineValues.UnexplainedLoss)!.Value;
        }

        Assert.Equal(double.Hypot(HalfWidthWith((120, high)), 1.9), HalfWidthWith((120, high), (300, [0, 10, 50]), (120, [0, 8, 50])), 0.01);
    }

    [Fact]
    public void Duties_that_agree_bring_no_warning()
    {
        Rig rig = new(NoGauges);

        Assert.Empty(rig.Engine.Use(Gauged.Learn(rig.Station, (300, [0, 10, 50]), (120, [-3.8, 8, 50]))));
    }
}
