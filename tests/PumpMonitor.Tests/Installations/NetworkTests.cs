using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Tests.Diagnosis;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Installations;

/// <summary>A pump on <see cref="Booster.Curve"/> whose flow follows the day between 9 and 11 l/s. Sensors: q, across.</summary>
public class NetworkTests
{
    private const double Step = 20;

    private const string Sections = $$"""
        {{Booster.Round}}
        sensors: { q: { unit: l/s, accuracy: 1 % }, across: { unit: kPa, accuracy: 2 kPa } }
        pumps:
          p:
            flow: q
            differential: across
            destination: { network: true }
            {{Booster.Curve}}
        """;

    [Fact]
    public void A_differential_is_the_head() => Assert.Equal(30, new Rig(Sections).Frame(10, 300).Number("p", DutyValues.Head), 1e-9);

    [Fact]
    public void Demand_that_varies_raises_nothing() => Assert.Empty(Run(new Rig(Sections, Step), hours: 72).EverRaised());

    [Theory]
    [InlineData(7.5, 325, "p/discharge_blockage")]
    [InlineData(11.95, 280.5, "p/pipe_burst")]
    [InlineData(7.5, 280, "p/pump_wear")]
    public void After_a_day_each_fault_is_named_with_no_stored_baseline(double litres, double kilopascals, string alarm) =>
        Assert.Equal([alarm], Run(new Rig(Sections, Step), hours: 24).Hold(600, litres, kilopascals).Active());

    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    public void The_learned_baseline_outlasts_a_restart(double hoursBefore)
    {
        Rig rig = Run(Run(new Rig(Sections, Step), hoursBefore).Restarted(Sections, Step), Math.Max(0, 24.5 - hoursBefore));

        Assert.Equal(["p/pump_wear"], rig.Hold(600, 10, 270).Active());
    }

    [Fact]
    public void A_stored_baseline_takes_precedence()
    {
        Rig rig = new(Sections, Step);
        rig.Engine.Use(Gauged.Learn(rig.Station, (120, [10, 335])));

        Assert.Equal(["p/pump_wear"], Run(rig, hours: 30).Active());
    }

    private static Rig Run(Rig rig, double hours)
    {
        for (TimeSpan end = rig.Now + TimeSpan.FromHours(hours); rig.Now < end;)
        {
            double litres = 10 + Math.Sin(Math.Tau * rig.Now.TotalDays);
            rig.Sample(litres, 400 - (10 * litres));
        }

        return rig;
    }
}
