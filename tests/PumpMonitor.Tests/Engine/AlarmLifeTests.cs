using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Tests.Engine;

/// <summary>What operators do with alarms, and the limits that they set.</summary>
public class AlarmLifeTests
{
    private const string Id = "p/cavitation";

    [Fact]
    public void An_alarm_that_clears_unseen_still_waits_to_be_acknowledged()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, -6, 10, 50).Hold(20, 0, 10, 50);
        Assert.Equal((false, false), (rig.StatesOf(Id).Last().IsActive, rig.StatesOf(Id).Last().IsAcknowledged));

        Assert.Equal("Acknowledged p/cavitation_risk and p/cavitation.", Do(rig, AlarmAction.Acknowledge, "all"));
        Assert.Equal("There was nothing to acknowledge.", Do(rig, AlarmAction.Acknowledge));
    }

    [Fact]
    public void A_latched_alarm_stays_active_with_its_first_message_until_it_is_acknowledged()
    {
        Rig rig = new Rig($"{Booster.Well}alarms: {{ {Id}: {{ latch: true }} }}").Hold(20, -6, 10, 50).Hold(20, 0, 10, 50).Hold(20, 0, 0, 0);
        Assert.Equal([Id], rig.Engine.TakeFrame().Alarms);
        Assert.StartsWith("p is cavitating", rig.StatesOf(Id).Last().Message);

        Do(rig, AlarmAction.Acknowledge);

        Assert.Equal([AlarmChange.Raised, AlarmChange.Latched, AlarmChange.Acknowledged], Changes(rig));
        Assert.Empty(rig.Frame(0, 0, 0).Alarms);
    }

    [Fact]
    public void Acknowledging_does_not_clear_a_cause_that_is_present_but_lets_it_clear()
    {
        Rig rig = new Rig($"{Booster.Well}alarms: {{ {Id}: {{ latch: true }} }}").Hold(20, -6, 10, 50);
        Do(rig, AlarmAction.Acknowledge);

        Assert.Equal([(13, true), (20, true), (30, false)], rig.Hold(20, 0, 10, 50).ChangesOf(Id));
    }

    [Fact]
    public void A_shelved_alarm_is_silent_and_comes_back_unacknowledged_if_its_cause_is_there()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, -6, 10, 50);
        Do(rig, AlarmAction.Shelve, seconds: 60);
        rig.Hold(20, 0, 10, 50).Hold(60, -6, 10, 50);

        Assert.Equal([(13, true), (20, false), (80, true)], rig.ChangesOf(Id));
        Assert.Equal([AlarmChange.Raised, AlarmChange.Shelved, AlarmChange.Unshelved], Changes(rig));
        Assert.False(rig.StatesOf(Id).Last().IsAcknowledged);
    }

    [Fact]
    public void All_alarms_cannot_be_shelved_at_once() =>
        Assert.StartsWith("There is no alarm 'all'", Do(new Rig(Booster.Well), AlarmAction.Shelve, "all", 60));

    [Fact]
    public void A_limit_on_a_sensor_has_both_sides_a_deadband_and_the_users_words()
    {
        Rig rig = new(
            "sensors: { t: { unit: degC } }\nalarms: { t/hot: { above: 176 degF, below: 5 degC, deadband: 9 degF, severity: critical, message: "
            + "Call the plumber. } }");
        rig.Hold(10, 79.99).Hold(10, 80.1).Hold(20, 75.1).Hold(20, 74.9).Hold(10, 4);

        Assert.Equal([(13, true), (50, false), (63, true)], rig.ChangesOf("t/hot"));
        Assert.Equal(
            (Severity.Critical, "t: temperature is 176.18 °F, and has been above its limit of 176 °F for 3 s. Call the plumber."),
            rig.StatesOf("t/hot").Where(state => state.IsActive).Select(state => (state.Severity, state.Message)).First());
    }

    [Fact]
    public void A_limit_on_a_pump_rests_while_it_is_stopped_unless_it_is_on_a_total_or_on_running()
    {
        Rig rig = new($$"""
            {{Booster.Well}}
            alarms:
              p/lift: { value: head_m, above: 20 m }
              p/service: { value: run_hours, above: 25 s }
              p/stopped: { value: running, when: false }
            """);
        rig.Hold(30, 0, 10, 50).Hold(30, 0, 0, 0);

        Assert.Equal([(13, true), (31, false)], rig.ChangesOf("p/lift"));
        Assert.Equal([(29, true)], rig.ChangesOf("p/service"));
        Assert.Equal([(33, true)], rig.ChangesOf("p/stopped"));
    }

    [Theory]
    [InlineData("p/x: { value: efficiency_pct, below: 50 % }", "'value' cannot be 'efficiency_pct'")]
    [InlineData("p/x: { value: head_m, below: 5 bar }", "wrong kind")]
    [InlineData("p/x: { below: 5 m }", "'value' is missing")]
    [InlineData("p/x: { value: running, below: 1 }", "'when: true'")]
    [InlineData("level/x: { above: 1 m, below: 2 m }", "No value could clear")]
    [InlineData("pump/x: { above: 1 m }", "cannot be an alarm's id")]
    [InlineData("level/a+b: { above: 1 m }", "cannot be an alarm's id")]
    public void A_limit_that_could_never_work_is_refused(string alarm, string expected) =>
        Assert.Contains(expected, Yaml.Problem($"{Booster.Well}alarms: {{ {alarm} }}"));

    private static string Do(Rig rig, AlarmAction action, string id = Id, double seconds = 0) =>
        rig.Engine.Alarms.Execute(new AlarmCommand(action, id, TimeSpan.FromSeconds(seconds)), rig.Now, DateTimeOffset.UnixEpoch + rig.Now).ToString();

    private static IEnumerable<AlarmChange?> Changes(Rig rig) =>
        rig.AlarmEvents.Where(alarmEvent => alarmEvent.State.Id == Id && alarmEvent.Change is not null).Select(alarmEvent => alarmEvent.Change);
}
