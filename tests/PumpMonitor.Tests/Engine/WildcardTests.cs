using PumpMonitor.Engine.Alarms;
using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Engine;

/// <summary>Entries such as <c>*/low_flow</c>, which set one kind of alarm for every part.</summary>
public class WildcardTests
{
    // The third pump has no minimum flow, and so no low_flow alarm. The next section starts on line 8.
    private const string Pumps = """
        sensors: { qa: { unit: l/s }, qb: { unit: l/s } }
        pumps:
          a: { flow: qa, minimum_flow: 10 l/s }
          b: { flow: qb, minimum_flow: 10 l/s }
          c: { flow: 5 l/s }

        """;

    [Theory]
    [InlineData("alarms:\n  */low_flow: { on_delay: 20 s }")]
    [InlineData("alarms:\n  */low_flow:\n    on_delay: 20 s")]
    [InlineData("alarms:\n  \"*/low_flow\": { on_delay: 20 s }")]
    [InlineData("alarms: {*/low_flow: { on_delay: 20 s } }")]
    public void It_sets_every_part_that_has_the_alarm_and_says_nothing_of_the_others(string alarms)
    {
        Rig rig = new Rig(Pumps + alarms).Hold(20, 12, 12).Hold(30, 5, 5);

        Assert.Equal([(40, true)], rig.ChangesOf("a/low_flow"));
        Assert.Equal([(40, true)], rig.ChangesOf("b/low_flow"));
        Assert.Equal(new Rig(Pumps).Engine.Omissions, rig.Engine.Omissions);
    }

    // At 12 l/s a deadband of 5 l/s still holds the alarm, and at 16 l/s it does not.
    [Fact]
    public void A_parts_own_entry_overrides_it_key_by_key()
    {
        Rig rig = new(Pumps + """
            alarms:
              b/low_flow: { on_delay: 5 s }
              */low_flow: { on_delay: 20 s, off_delay: 30 s, severity: critical, deadband: 5 l/s }
            """);

        rig.Hold(20, 12, 12).Hold(60, 5, 5).Hold(60, 12, 12).Hold(60, 16, 16);

        Assert.Equal([(40, true), (170, false)], rig.ChangesOf("a/low_flow"));
        Assert.Equal([(25, true), (170, false)], rig.ChangesOf("b/low_flow"));
        Assert.Equal(Severity.Critical, rig.Alarm("b/low_flow").Severity);
    }

    [Fact]
    public void One_part_can_keep_an_alarm_that_is_off_for_the_others()
    {
        Rig rig = new Rig(Pumps + "alarms: { */low_flow: { enabled: false }, b/low_flow: { enabled: true } }").Hold(30, 5, 5);

        Assert.Equal(["b/low_flow"], rig.Active());
    }

    [Fact]
    public void One_that_matches_nothing_is_told()
    {
        Rig rig = new(Pumps + "alarms: { */cavitation: { latch: true } }");

        Assert.Equal("the alarm '*/cavitation'", Assert.Single(rig.Engine.Omissions.Except(new Rig(Pumps).Engine.Omissions)).What);
    }

    [Theory]
    [InlineData("alarms: { */low_flow: {}, */dead_haed: {} }", 27, "Did you mean '*/dead_head'?")]
    [InlineData("alarms: { */low_flow: { on_dealy: 1 s } }", 25, "Did you mean 'on_delay'?")]
    [InlineData("alarms: { */meter_fault: { latch: often } }", 35, "'latch' cannot be 'often'")]
    [InlineData("alarms: { */hot: { above: 80 degC } }", 11, "A limit of your own needs the name of its part.")]
    [InlineData("alarms: { */flow_mismatch: { with: 3 l/s }, a/flow_mismatch: {} }", 36, "between two measurements")]
    [InlineData("alarms: { a/low_flow: *slow }", 23, "refers to no anchor")]
    [InlineData("outputs: { r: { gpio: 4, energised_when: high, alarms: [*/dry_run, */dead_haed] } }", 68, "Did you mean '*/dead_head'?")]
    public void A_mistake_is_told_once_at_its_place(string section, int column, string words)
    {
        var problem = Assert.Single(Yaml.Problems(Pumps + section));

        Assert.Equal((8, column), (problem.Location.Line, problem.Location.Column));
        Assert.Contains(words, problem.Message);
    }

    [Theory]
    [InlineData("slow")]
    [InlineData("/slow")]
    public void Aliases_and_other_text_keep_their_meaning(string anchor)
    {
        Rig rig = new(Pumps + $$"""
            alarms:
              a/low_flow: &{{anchor}} { on_delay: 20 s }
              b/low_flow: *{{anchor}}
              qa/low: { below: 8 l/s, message: "See */notes, and a*/b." }
            """);

        rig.Hold(20, 12, 12).Hold(30, 5, 5);

        Assert.Equal([(40, true)], rig.ChangesOf("b/low_flow"));
        Assert.EndsWith(" See */notes, and a*/b.", rig.Alarm("qa/low").Message);
    }
}
