using System.Buffers;
using System.Text.Json;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

/// <summary>What alarms do while a sensor has failed, or is at the end of its range.</summary>
public class BlindAlarmTests
{
    private const double Dead = double.NaN;

    private static readonly double[] Sound = [0, 10, 50];
    private static readonly double[] NoLevel = [Dead, 10, 50];
    private static readonly string GaugeFromZero = Gauged.Sections.Replace("inlet: { unit: kPag,", "inlet: { range: [0 kPag, 600 kPag],");

    [Fact]
    public void An_alarm_turns_blind_after_ten_seconds_and_says_why_with_no_event()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Sound).Hold(10, NoLevel);
        Assert.False(Json(rig.Alarm("p/cavitation")).GetProperty("blind").GetBoolean());

        JsonElement json = Json(rig.Sample(NoLevel).Alarm("p/cavitation"));

        Assert.True(json.GetProperty("blind").GetBoolean());
        Assert.False(json.GetProperty("active").GetBoolean());
        Assert.Equal("p: cavitation cannot be judged (level: open loop).", json.GetProperty("message").GetString());
        Assert.True(rig.StatesOf("p/cavitation").Last().IsBlind);
        Assert.Empty(rig.ChangesOf("p/cavitation"));
        Assert.False(rig.Alarm("p/low_flow").IsBlind);
    }

    [Fact]
    public void An_alarm_sees_again_after_ten_seconds()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Sound).Hold(20, NoLevel).Hold(10, Sound);
        Assert.True(rig.Alarm("p/cavitation").IsBlind);

        AlarmState alarm = rig.Sample(Sound).Alarm("p/cavitation");

        Assert.False(alarm.IsBlind);
        Assert.Equal("p has NPSH to spare: NPSH available is 9.00 m and it requires 4.00 m.", alarm.Message);
        Assert.Empty(rig.ChangesOf("p/cavitation"));
    }

    [Fact]
    public void An_alarm_that_has_no_verdict_yet_does_not_blame_a_repaired_sensor()
    {
        Rig rig = Gauged.WithBaseline().Hold(60, Gauged.Sound).Hold(30, 0, 10, 50, -10, Dead, 4.3);
        Assert.True(rig.Alarm("p/pump_wear").IsBlind);

        AlarmState alarm = rig.Hold(30, Gauged.Stopped).Alarm("p/pump_wear");

        Assert.False(alarm.IsBlind);
        Assert.Equal("p: pump wear is watched again.", alarm.Message);
    }

    [Fact]
    public void Lone_bad_samples_leave_an_alarms_topic_alone()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Sound);
        int states = rig.StatesOf("p/cavitation").Count();
        for (int i = 0; i < 50; i++)
        {
            rig.Sample(NoLevel).Hold(4, Sound);
        }

        Assert.Equal(states, rig.StatesOf("p/cavitation").Count());
    }

    [Fact]
    public void A_raised_alarm_that_turns_blind_stays_raised_and_keeps_its_message()
    {
        AlarmState alarm = new Rig(Booster.Well).Hold(20, -6, 10, 50).Hold(60, NoLevel).Alarm("p/cavitation");

        Assert.True(alarm is { IsActive: true, IsBlind: true });
        Assert.StartsWith("p is cavitating: NPSH available is 3.00 m", alarm.Message);
    }

    [Fact]
    public void Blindness_and_cannot_judge_survive_a_restart()
    {
        Rig second = Restart(new Rig(Booster.Well).Hold(20, Sound).Hold(90, NoLevel), Booster.Well).Hold(30, NoLevel);

        Assert.All(second.StatesOf("p/cavitation"), state => Assert.True(state.IsBlind));
        Assert.Equal("p: cavitation cannot be judged (level: open loop).", second.Alarm("p/cavitation").Message);
        Assert.True(second.Alarm("p/cannot_judge").IsActive);
        Assert.Empty(second.ChangesOf("p/cannot_judge"));
        Assert.False(second.Hold(11, Sound).Alarm("p/cavitation").IsBlind);
    }

    [Fact]
    public void Cannot_judge_raises_after_a_minute_and_clears_with_the_repair()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Sound).Hold(100, NoLevel);
        Assert.StartsWith("p runs, and the monitor cannot tell cavitation (level: open loop).", rig.Alarm("p/cannot_judge").Message);

        Assert.Equal([(80, true), (130, false)], rig.Hold(60, Sound).ChangesOf("p/cannot_judge"));
    }

    // Runs of 25 s begin every 325 s. The minute is full 11 s into the third. The fourth does not wait for another minute.
    [Fact]
    public void Cannot_judge_adds_up_over_the_runs_of_a_cycling_pump()
    {
        Rig rig = new(Booster.Well);
        for (int run = 0; run < 4; run++)
        {
            rig.Hold(25, NoLevel).Hold(300, Dead, 0, 0);
        }

        Assert.Equal([(660, true), (685, false), (975, true), (1010, false)], rig.ChangesOf("p/cannot_judge"));
        Assert.False(rig.Hold(100, Sound).Sample(NoLevel).Alarm("p/cannot_judge").IsActive);
        Assert.Equal(4, rig.ChangesOf("p/cannot_judge").Length);
    }

    [Fact]
    public void An_alarm_that_sees_only_now_and_then_raises_cannot_judge()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Sound).Hold(12, NoLevel);
        for (int i = 0; i < 14; i++)
        {
            rig.Sample(Sound).Hold(3, NoLevel);
        }

        Assert.True(rig.Alarm("p/cavitation").IsBlind);
        Assert.Equal([(81, true)], rig.ChangesOf("p/cannot_judge"));
    }

    // A drive that runs down shows no flow, head or power while its contact is still closed.
    [Theory]
    [InlineData(15, false)]
    [InlineData(21, true)]
    public void With_no_speed_a_dry_run_must_outlast_a_soft_stop(int seconds, bool raises)
    {
        string sections = Gauged.Sections.Replace("pumps:", "  on: { unit: on/off }\npumps:").Replace("flow: q\n", "flow: q\n    running: on\n");
        Rig rig = new Rig(sections).Hold(30, [.. Gauged.Sound, 1]).Hold(seconds, 0, 0, Dead, 0, 5, 0.1, 1);

        Assert.Equal(raises, rig.Alarm("p/dry_run").IsActive);
        Assert.Equal(raises, rig.Alarm("p/low_flow").IsActive);
    }

    // At 10 l/s it requires 2.88 m at 40 Hz and 4 m at 50 Hz. It has 3.5 m.
    [Fact]
    public void Cavitation_is_told_when_a_drive_speeds_up_unseen() =>
        Assert.Equal([(63, true)], new Rig(Booster.Well).Hold(60, 0, 8, 40).Hold(10, -5.5, 10, Dead).ChangesOf("p/cavitation"));

    [Fact]
    public void The_speed_of_a_slow_run_down_is_not_kept_as_the_last_good_value()
    {
        Rig rig = new Rig(Gauged.Sections).Hold(60, Gauged.Sound);
        for (int hertz = 50; hertz >= 0; hertz--)
        {
            rig.Hold(2, 0, 0, hertz, 0, 0.16 * hertz * hertz, 2 * Math.Pow(hertz / 50.0, 3));
        }

        Assert.Contains("where its curve reaches 40.0 m", rig.Hold(40, 0, 0, Dead, 0, 40, 0.4).Alarm("p/dry_run").Message);
    }

    [Fact]
    public void A_stopped_pump_needs_no_judging() => Assert.Equal(["level/sensor_fault"], new Rig(Booster.Well).Hold(600, Dead, 0, 0).Active());

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void With_every_sensor_dead_the_pump_may_be_running(int soundSeconds)
    {
        Rig rig = new Rig(Gauged.Sections).Hold(soundSeconds, Gauged.Sound).Hold(120, Dead, Dead, Dead, Dead, Dead, Dead);

        Assert.Equal([(soundSeconds + 60, true)], rig.ChangesOf("p/cannot_judge"));
        Assert.StartsWith("p may be running, and the monitor cannot tell cavitation, dry run or dead head", rig.Alarm("p/cannot_judge").Message);
        Assert.All(rig.Engine.Alarms.States.Where(alarm => alarm.Severity == Severity.Critical), alarm => Assert.True(alarm.IsBlind));
    }

    // A gauge at 0 kPag gives 9 m. A level of −6 m gives 3 m, and the pump requires 4 m.
    [Fact]
    public void The_level_tells_cavitation_while_the_suction_gauge_is_pinned()
    {
        Rig rig = new Rig(GaugeFromZero).Hold(20, 2, 10, 50, 10, 300, 4.3).Hold(90, -6, 10, 50, 0, 290, 4.3);

        Assert.Equal([(23, true)], rig.ChangesOf("p/cavitation"));
        Assert.Equal(3, rig.Alarm("p/cavitation").ValueOf(NpshValues.Available), 0.01);
        Assert.True(rig.Alarm("p/cavitation").IsUncertain);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("source: { level: level }", 2)]
    public void A_pinned_suction_gauge_shows_no_margin_without_a_level_that_explains_it(string source, double level)
    {
        double[] pinned = [level, 10, 50, 0, 290, 4.3];
        Rig rig = new Rig(GaugeFromZero.Replace("source: { level: level }", source)).Hold(20, 2, 10, 50, 10, 300, 4.3).Hold(90, pinned);

        Assert.Equal(["p/cannot_judge"], rig.Active());
        Assert.Contains("inlet: at the bottom of its range", rig.Alarm("p/cannot_judge").Message);
        Assert.False(rig.Frame(pinned).At("p", NpshValues.Margin).IsUsable);
    }

    // Pinned at −60 kPag it has at most 3 m.
    [Fact]
    public void A_pinned_suction_gauge_can_prove_a_shortage() => Assert.Equal(
        [(23, true)],
        new Rig(GaugeFromZero.Replace("[0 kPag", "[-60 kPag").Replace("source: { level: level }", ""))
            .Hold(20, Gauged.Sound).Hold(20, 0, 10, 50, -60, 230, 4.3).ChangesOf("p/cavitation"));

    // The strainer is clogged, which the level cannot see.
    [Theory]
    [InlineData("flow: q\n", false)]
    [InlineData("flow: q\n", true)]
    [InlineData("\n", false)]
    [InlineData("\n", true)]
    public void The_level_does_not_clear_what_the_suction_gauge_raised(string meter, bool restarts)
    {
        string sections = Gauged.Sections.Replace("flow: q\n", meter);
        Rig rig = new Rig(sections).Hold(30, 0, 10, 50, -75, 225, 4.3);

        rig = (restarts ? Restart(rig, sections) : rig).Hold(90, 0, 10, 50, Dead, 225, 4.3);

        Assert.True(rig.Alarm("p/cavitation") is { IsActive: true, IsBlind: true });
        Assert.True(rig.Alarm("p/cannot_judge").IsActive);
        Assert.False(rig.Hold(11, Gauged.Sound).Alarm("p/cavitation").IsActive);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_level_clears_what_it_raised_itself(bool restarts)
    {
        Rig rig = new Rig(Gauged.Sections).Hold(30, -6, 10, 50, Dead, 230, 4.3);
        Assert.True(rig.Alarm("p/cavitation").IsActive);

        rig = (restarts ? Restart(rig, Gauged.Sections) : rig).Hold(21, 0, 10, 50, Dead, 290, 4.3);

        Assert.False(rig.Alarm("p/cavitation").IsActive);
    }

    [Fact]
    public void A_fallback_does_not_clear_what_its_sensor_raised() => Assert.Equal(
        [(13, true)],
        new Rig(Booster.Well.Replace("{ unit: m }", "{ unit: m, fallback: 0 m }")).Hold(20, -6, 10, 50).Hold(90, NoLevel).ChangesOf("p/cavitation"));

    // At 98 °C water leaves under a metre of NPSH at this level. The sensor must not leave that behind as its last good value.
    [Fact]
    public void A_wild_sample_is_never_kept_as_the_last_good_value()
    {
        string sections = Booster.Well.Replace(Booster.Round, "fluid: { kind: water, temperature: t }\n")
            .Replace("unit: Hz }", "unit: Hz }, t: { unit: degC }");
        for (int before = 0; before < 25; before++)
        {
            for (int after = 0; after < 25; after += 4)
            {
                Rig rig = new Rig(sections).Hold(30 + before, 0, 10, 50, 20).Sample(0, 10, 50, 98).Hold(after, 0, 10, 50, 20).Hold(10, 0, 10, 50, Dead);

                Assert.Equal(["t/sensor_fault"], rig.Active());
            }
        }
    }

    private static JsonElement Json(AlarmState state)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter writer = new(buffer))
        {
            AlarmJson.WriteState(writer, state, run: null);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    // The states go through their JSON, as they do on disk.
    private static Rig Restart(Rig first, string sections)
    {
        Rig second = new(sections) { Now = first.Now };
        DateTimeOffset time = DateTimeOffset.UnixEpoch + second.Now;
        IEnumerable<AlarmState> known = first.Engine.Alarms.States.Where(state => state.Since != default);
        second.Engine.Alarms.Restore(known.Select(state => AlarmJson.ReadState(state.Id, Json(state))), second.Now, time);
        second.Engine.RestoreMemory(first.Engine.SaveMemory(), second.Now, time);
        return second;
    }
}
