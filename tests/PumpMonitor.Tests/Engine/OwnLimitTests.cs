using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Engine;

/// <summary>What a user's own limit says, and when it applies.</summary>
public class OwnLimitTests
{
    private const string Sections = """
        sensors: { seal: { unit: psig }, run: { unit: on/off }, float: { unit: on/off } }
        pumps: { p1: { running: run, flow: 10 m3/h } }

        """;

    // 100 psi is 689,476 Pa.
    [Theory]
    [InlineData("seal/x", "above: 90 psig", "seal: gauge pressure is 100 psig, and has been above its limit of 90 psig for 3 s.")]
    [InlineData("seal/x", "above: 6 barg, on_delay: 0 s", "seal: gauge pressure is 6.8948 barg, above its limit of 6 barg.")]
    [InlineData("seal/x", "above: 600000 Pag, on_delay: 0 s", "seal: gauge pressure is 689476 Pa(g), above its limit of 600000 Pa(g).")]
    [InlineData("seal/x", "above: 9 barg, below: 110 psig, on_delay: 0 s", "seal: gauge pressure is 100 psig, below its limit of 110 psig.")]
    [InlineData("float/x", "when: true, on_delay: 0 s", "float is on.")]
    [InlineData("float/x", "when: true, on_delay: 90 s", "float is on, and has been for 90 s.")]
    [InlineData("p1/x", "value: running, when: true, on_delay: 120 s", "p1 is running, and has been for 2 min.")]
    [InlineData("p1/x", "value: running, when: true, on_delay: 1 h", "p1 is running, and has been for 1 h.")]
    public void Every_reader_gets_the_typed_unit_the_duration_and_plain_words(string id, string keys, string message)
    {
        Rig rig = new Rig(Sections + $"alarms: {{ {id}: {{ {keys} }} }}").Hold(3700, 100, 1, 1);

        Assert.Equal((message, message), (rig.Alarm(id).MetricMessage.ToString(), rig.Alarm(id).UsMessage.ToString()));
    }

    [Fact]
    public void A_state_that_is_off_has_words_too()
    {
        Rig rig = new Rig(Sections + "alarms: { p1/x: { value: running, when: false, on_delay: 0 s }, float/x: { when: true } }")
            .Hold(10, 0, 0, 1).Hold(20, 0, 0, 0);

        Assert.Equal(("p1 is not running.", "float is off."), (rig.Alarm("p1/x").Message, rig.Alarm("float/x").Message));
    }

    // The pump starts at 30 s, has 10 s to start up, and the delay is 3 s.
    [Fact]
    public void A_limit_can_apply_only_while_a_pump_runs()
    {
        Rig rig = new(Sections + "alarms: { seal/low: { below: 20 psig, while: p1 } }");

        rig.Hold(30, 5, 0, 0).Hold(30, 5, 1, 0).Hold(30, 5, 0, 0);

        Assert.Equal([(43, true), (61, false)], rig.ChangesOf("seal/low"));
        Assert.Equal("p1 is stopped.", rig.Alarm("seal/low").Message);
    }

    [Theory]
    [InlineData(Sections, "'while' cannot be 'run'. Write p1.")]
    [InlineData("sensors: { seal: { unit: psig } }\n", "this station has none")]
    public void Only_a_pump_can_be_named(string sections, string words) =>
        Assert.Contains(words, Yaml.Problem(sections + "alarms: { seal/low: { below: 20 psig, while: run } }"));
}
