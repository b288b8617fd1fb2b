using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Tests.Service;

public class ScenarioTests
{
    private static readonly Station Booster = Yaml.BuiltIn("field-station");
    private static readonly string[] ForAnyStation = ["broken-wire", "burst", "cavitation", "lost-prime", "steady", "throttled", "tour", "worn"];

    [Fact]
    public async Task A_steady_plant_raises_no_alarm_and_gives_a_frame_each_second()
    {
        using Live live = new(Booster);
        await live.RunAsync(60);

        Assert.Equal(Enumerable.Range(1, 60), live.Frames.Select(frame => (int)frame.Seq));
        Assert.DoesNotContain(live.AlarmEvents, alarmEvent => alarmEvent.State.IsActive);

        // What is compared with a reference rests until there is one.
        bool Rests(Frame frame, ValueDefinition key) =>
            NeedsReference(key) || (frame.Seq <= 6 && key.Key.StartsWith("npsh_lost_to", StringComparison.Ordinal));
        Assert.All(live.Frames, frame => Assert.All(
            frame.Layout.Fields, field => Assert.Equal(Rests(frame, field.Definition) ? Status.Idle : Status.Good, frame[field].Status)));
    }

    [Fact]
    public async Task The_monitor_predicts_the_flow_that_the_plant_settles_at()
    {
        using Live live = new(Booster, "- { at: 0 s, speed: 90 %, level: 1 m, temperature: 40 degC, noise: 0 }");
        Frame frame = await live.RunAsync(2);

        Assert.Equal(3600 * live.Plant.Truth.Pumps[0].Flow, frame.Number("p1", PredictedDutyValues.Flow), 0.02);
        Assert.Equal(1, frame.Number("sump_level", MeasuredValues.Level), 0.001);
        Assert.Equal(90, frame.Number("p1", DutyValues.RelativeSpeed), 0.02);
    }

    [Fact]
    public async Task The_tour_raises_each_alarm_and_ends_with_none()
    {
        using Live live = new(Booster, "tour");
        Frame last = await live.RunAsync(189);

        string[] raised = [.. live.AlarmEvents.Where(alarmEvent => alarmEvent.Change == AlarmChange.Raised).Select(alarmEvent => alarmEvent.State.Id)];
        Assert.Equal(["p1/cavitation_risk", "p1/cavitation", "p1/low_flow", "suction/sensor_fault", "p1/cavitation_risk", "p1/cavitation"], raised);
        Assert.Empty(last.Alarms);
        Assert.Equal(1, last.Number("p1", TotalValues.Starts));
    }

    [Fact]
    public async Task Head_is_three_percent_under_the_curve_at_npsh_required()
    {
        using Live live = new(Booster, "- { at: 0 s, npsh_margin: 0 m, noise: 0 }");
        Frame frame = await live.RunAsync(2);

        Assert.Equal(0, frame.Number("p1", NpshValues.Margin), 0.01);
        Assert.Equal(0.97, frame.Number("p1", DutyValues.Head) / frame.Number("p1", DutyValues.CurveHead), 0.001);
    }

    [Theory]
    [InlineData("sensors: { q: { unit: l/min } }\npumps: { p: { flow: q, minimum_flow: 100 l/min } }")]
    [InlineData(
        "sensors: { dp: { range: [0 Pa, 500 Pa] } }\nfluid: { kind: air }\nmeters: { m: { type: pitot, pipe_diameter: 100 mm, profile_factor: "
        + "centreline, differential: dp } }")]
    [InlineData("sensors: { q: { unit: gpm }, dp: { unit: psi } }\npipes: { a: { flow: q, length: 9 m, diameter: 1 in, material: copper, differential: dp } }")]
    [InlineData("sensors: { q: { unit: m3/h }, a: { range: [2 barg, 6 barg] }, b: { unit: bara }, t: { unit: Nm }, n: { unit: rpm } }\n"
        + "pumps: { p: { flow: q, torque: t, speed: n, suction: { pressure: a, diameter: 0.1 m }, discharge: { pressure: b, diameter: 80 mm } } }")]
    [InlineData("sensors: { q: { unit: m3/h }, well: { unit: m }, on: {} }\n"
        + "pumps: { p: { flow: q, running: on, source: { level: well }, destination: { level: 30 m } }, next: { flow: p } }")]
    public async Task Any_station_runs_with_good_values_and_some_flow(string sections)
    {
        using Live live = new(Yaml.Station(sections));
        Frame frame = await live.RunAsync(15);

        Assert.All(frame.Layout.Fields,
            field => Assert.Equal(NeedsReference(field.Definition) ? Status.Idle : Status.Good, frame[field].Status));
        Assert.Empty(frame.Alarms);
        Assert.All(frame.Layout.Fields.Where(field => field.Definition == MeasuredValues.Flow), field => Assert.True(frame[field].Value > 0));
        Assert.All(ForAnyStation, name => Assert.NotEmpty(Scenario.Load(name, live.Station).About));
    }

    [Fact]
    public async Task A_scenario_gives_the_same_frames_every_time()
    {
        using Live first = new(Booster, "cavitation"), second = new(Booster, "cavitation");

        Assert.Equal((await first.RunAsync(12)).Values, (await second.RunAsync(12)).Values);
    }

    [Fact]
    public void A_wrong_scenario_names_each_line_and_remedy()
    {
        string text = "version: 1\nsteps:\n  - { at: 5, valve: 20 % }\n  - { at: 6 s, valv: 20 % }\n  - { at: 7 s, sensor: sucton, fault: open }";
        IReadOnlyList<Problem> problems = Assert.Throws<InputException>(() => Scenario.Parse("s.yaml", text, Booster)).Problems;

        Assert.Collection(
            problems.Select(problem => problem.ToString()),
            line => Assert.StartsWith("s.yaml:3:11: 'at': '5' has no unit", line),
            line => Assert.EndsWith("Did you mean 'valve'?", line),
            line => Assert.EndsWith("Did you mean 'suction'?", line));
    }

    private static bool NeedsReference(ValueDefinition value) =>
        BaselineValues.Group.Values.Contains(value) || UsualValues.Group.Values.Contains(value) || value == CyclingValues.UsualRunTime;
}
