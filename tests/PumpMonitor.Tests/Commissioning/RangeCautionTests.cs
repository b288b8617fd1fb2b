using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Commissioning;

/// <summary>What <c>check</c> says of a sensor that cannot reach an alarm's limit.</summary>
public class RangeCautionTests
{
    private const string Warning = "reads only";

    // The pump lifts 30 m at 10 l/s and then requires 4 m. The atmosphere gives 9 m over boiling, so it cavitates at -5 m, which is -0.5 barg.
    [Theory]
    [InlineData("[0 barg, 6 barg]", "", "'p/cavitation' raises at about -0.5 barg, but 'inlet' reads only down to 0 barg.")]
    [InlineData("[0.8 bara, 6 bara]", "", "'p/cavitation' raises at about 0.5 bara, but 'inlet' reads only down to 0.8 bara.")]
    [InlineData("[0 barg, 6 barg]", "p/cavitation: { enabled: false }", "'p/cavitation_risk' raises at about -0.4 barg")]
    [InlineData("[-0.45 barg, 6 barg]", "p/cavitation: { enabled: false }", null)]
    [InlineData("[-1 barg, 6 barg]", "", null)]
    [InlineData("[0 bara, 6 bara]", "", null)]
    public void A_suction_gauge_must_read_down_to_cavitation(string range, string alarms, string? caution) => AssertSays(caution, $$"""
        {{Booster.Round}}
        sensors: { inlet: { range: {{range}} }, q: { unit: l/s } }
        pumps:
          p:
            flow: q
            suction: { pressure: inlet, diameter: 10 m }
            source: { level: 0 m }
            destination: { level: 30 m }
            {{Booster.Curve}}
        alarms: { {{alarms}} }
        """);

    [Theory]
    [InlineData("[-3 m, 0 m]", "8 m", "but 'level' reads only down to -3 m.")]
    [InlineData("[-3 m, 0 m]", "4 m", null)]
    [InlineData("[-8 m, 0 m]", "9 m", null)]
    [InlineData("[0 m, 4 m]", "20 m", null)]
    public void A_level_sensor_must_too_if_the_level_can_fall_so_far(string range, string intake, string? caution) => AssertSays(caution, $$"""
        {{Booster.Round}}
        sensors: { level: { range: {{range}} }, q: { unit: l/s } }
        pipes: { intake: { length: {{intake}}, diameter: 1 m, roughness: 0.05 mm } }
        pumps:
          p:
            flow: q
            source: { level: level, pipes: [intake] }
            destination: { level: 29 m }
            {{Booster.Curve}}
        """);

    [Theory]
    [InlineData("out/x: { above: 7 barg }", "'out/x' has a limit of 7 barg, but 'out' reads only from 0 to 6 barg.")]
    [InlineData("out/x: { above: 600 kPag }", "reads only from 0 to 600 kPag.")]
    [InlineData("out/x: { below: 0 barg }", "has a limit of 0 barg")]
    [InlineData("out/x: { below: 8 barg }", "has a limit of 8 barg")]
    [InlineData("p/x: { value: flow_m3_h, above: 120 m3/h }", "but 'q' reads only from 0 to 100 m³/h.")]
    [InlineData("p/x: { value: run_hours, above: 4000 h }", null)]
    [InlineData("out/x: { above: 5.9 barg, below: 0.1 barg }", null)]
    public void An_own_limit_must_lie_inside_its_sensors_range(string alarm, string? caution) => AssertSays(caution, $$"""
        sensors: { out: { range: [0 barg, 6 barg] }, q: { range: [0 m3/h, 100 m3/h] }, run: { unit: on/off } }
        pumps: { p: { flow: q, running: run } }
        alarms: { {{alarm}} }
        """);

    [Fact]
    public void A_relay_that_names_an_alarm_which_is_not_watched_is_told()
    {
        string said = Check("""
            pumps: { p: { flow: 40 m3/h, minimum_flow: 15 m3/h } }
            outputs: { lamp: { gpio: 22, energised_when: high, alarms: [*/low_flow, */cavitation] } }
            """);

        Assert.Contains("'lamp' is to show '*/cavitation', but this station watches no such alarm.", said);
        Assert.DoesNotContain("'*/low_flow'", said);
    }

    private static void AssertSays(string? caution, string sections)
    {
        string said = Check(sections);
        if (caution is null)
        {
            Assert.DoesNotContain(Warning, said);
        }
        else
        {
            Assert.Contains(caution, said);
        }
    }

    private static string Check(string sections)
    {
        using Folder folder = new();
        return Cli.Run("check", folder.Write("station.yaml", Yaml.Of(sections))).Succeeded().Prose;
    }
}
