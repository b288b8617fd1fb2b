using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>
/// The trial behind the figures in docs/diagnosis.md. It is short unless FULL_TRIAL is 1, and prints its tables.
/// A full one with UPDATE_GENERATED=1 also writes those of the faults into that page.
/// </summary>
public class TrialTests
{
    private const double FaultSeconds = 15 * 60;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly bool IsFull = Environment.GetEnvironmentVariable("FULL_TRIAL") == "1";

    [Fact]
    public void The_leading_alarm_names_at_least_95_percent_of_the_faults_that_exceed_twice_their_uncertainty()
    {
        Outcome[] all = [.. Enumerable.Range(500, Size(12, 300)).SelectMany(seed => TryEach(Fault.Steady, seed))];
        Outcome[] large = [.. all.Where(outcome => outcome.IsLarge)], small = [.. all.Where(outcome => !outcome.IsLarge)];
        int right = small.Count(outcome => outcome.IsRight), silent = small.Count(outcome => outcome.Leaders == "none");
        Publish("steady faults", $"**{Score(large)}, were right.**\n\n{Table(large)}\n\n"
            + $"Of {small.Length} smaller faults, {right} were named rightly, {silent} raised nothing and {small.Length - right - silent} got a wrong name.");
        Assert.All(Fault.Steady, fault => Assert.Contains(large, outcome => outcome.Fault == fault && outcome.IsRight));
        Assert.InRange(large.Average(outcome => outcome.IsRight ? 1 : 0), 0.95, 1);
    }

    [Fact]
    public void Glitches_do_not_keep_95_percent_of_the_faults_from_being_named()
    {
        Fault[] faults = [.. Fault.Steady.Select(fault => fault with { HasGlitches = true })];
        Outcome[] large = [.. Enumerable.Range(900, Size(6, 100)).SelectMany(seed => TryEach(faults, seed)).Where(outcome => outcome.IsLarge)];
        Report(Table(large));
        Publish("faults with glitches", $"With glitches, **{Score(large)}, were right.**");
        Assert.InRange(large.Average(outcome => outcome.IsRight ? 1 : 0), 0.95, 1);
    }

    [Fact]
    public void No_critical_fault_that_surges_or_meets_a_dead_sensor_goes_unannounced()
    {
        Outcome[] all = [.. Enumerable.Range(1100, Size(12, 200)).SelectMany(seed => TryEach(Fault.Ragged, seed))];
        Publish("ragged faults", $"**{Score(all)}, were right.**\n\n{Table(all)}");
        Assert.DoesNotContain(all, outcome => outcome.Leaders == "none");
        Assert.InRange(all.Average(outcome => outcome.IsRight ? 1 : 0), 0.9, 1);
    }

    [Theory]
    [InlineData(Fitted.Everything)]
    [InlineData(Fitted.OwnMeters | Fitted.Power)]
    [InlineData(Fitted.Gauges | Fitted.Power)]
    [InlineData(Fitted.CommonMeter | Fitted.Gauges)]
    public void A_healthy_station_raises_no_alarm(Fitted fitted)
    {
        foreach (int seed in Enumerable.Range(1000 * (int)fitted, Size(2, 3)))
        {
            Dice dice = new(seed);
            TrialRun run = new(RandomStation.Draw(dice, fitted), dice);
            List<AlarmEvent> alarmEvents = [];
            StationMonitor engine = Commissioned(run, run.Learn(), alarmEvents);
            run.Restart(day: 1);
            run.Glitches = new Dice(-seed);
            run.Operate(Size(4, 30 * 24) * 3600, longestHold: Size(600, 1800),
                (elapsed, readings) => engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings));
            Report($"{fitted}, seed {seed}: {engine.TakeFrame().Number("p1", TotalValues.Starts)} starts of p1");
            AlarmEvent? raised = alarmEvents.Find(alarmEvent => alarmEvent.State.IsActive);
            Assert.True(raised is null, $"{raised?.Time.Utc}: {raised?.State.Message}");
            Assert.True(engine.TakeFrame().Number("p1", TotalValues.Starts) >= 2);
        }
    }

    [Theory]
    [InlineData(Fitted.Gauges)]
    [InlineData(Fitted.Power)]
    [InlineData(Fitted.Gauges | Fitted.Power)]
    [InlineData(Fitted.WetWell)]
    [InlineData(Fitted.CommonMeter)]
    [InlineData(Fitted.CommonMeter | Fitted.Gauges)]
    public void An_estimated_flow_lies_within_its_uncertainty_at_least_93_percent_of_the_time(Fitted fitted)
    {
        (double Error, double HalfWidth)[] all = [.. Enumerable.Range(2000 * (int)fitted, Size(60, 500)).SelectMany(seed => Estimates(seed, fitted))];
        (double Error, double HalfWidth)[] given = [.. all.Where(each => !double.IsNaN(each.Error))];
        double within = given.Average(each => Math.Abs(each.Error) <= each.HalfWidth ? 1 : 0);
        Report($"| {fitted} | {all.Length} | {(double)given.Length / all.Length:P0} given | {within:P1} within | "
            + $"± {given.Select(each => each.HalfWidth).Order().ElementAt(given.Length / 2):P0} | "
            + $"{Math.Sqrt(given.Average(each => each.Error * each.Error)):P1} RMS |");
        Assert.InRange(within, 0.93, 1);
        Assert.True(given.Length > all.Length / 10);
    }

    private static int Size(int usually, int inFull) => IsFull ? inFull : usually;

    private static void Report(string figures) => TestContext.Current.TestOutputHelper!.WriteLine(figures);

    private static void Publish(string region, string figures)
    {
        Report(figures);
        if (IsFull && Environment.GetEnvironmentVariable("UPDATE_GENERATED") == "1")
        {
            Generated.CheckRegion("docs/diagnosis.md", region, figures);
        }
    }

    private static string Score(Outcome[] outcomes)
    {
        int right = outcomes.Count(outcome => outcome.IsRight);
        return $"{right} of {outcomes.Length}, or {100.0 * right / outcomes.Length:F1} %";
    }

    private static string Table(Outcome[] outcomes) => Generated.Table(
        ["Fault", "Should lead", "Cases", "Right", "Otherwise led", "Median time", "Longest"],
        outcomes.GroupBy(outcome => outcome.Fault.Name).OrderBy(own => own.First().Position).Select(own => Row([.. own])));

    private static string[] Row(Outcome[] own)
    {
        static string Code(string leaders) => leaders == "none" ? leaders : $"`{leaders}`";
        static string Time(double seconds) => seconds < 1000 ? $"{seconds} s" : $"{seconds / 60:F0} min";

        double[] times = [.. own.Where(outcome => outcome.IsRight).Select(outcome => outcome.Seconds).Order()];
        IEnumerable<string> wrong =
            own.Where(outcome => !outcome.IsRight).CountBy(outcome => outcome.Leaders).Select(each => $"{Code(each.Key)} {each.Value}");
        return
        [
            own[0].Fault.Name, Code(own[0].Fault.Expected), $"{own.Length}", $"{times.Length}", string.Join(", ", wrong),
            Time(times.ElementAtOrDefault(times.Length / 2)), Time(times.LastOrDefault()),
        ];
    }

    private static StationMonitor Commissioned(TrialRun run, Baseline baseline, List<AlarmEvent> alarmEvents)
    {
        StationMonitor engine = new(run.Station.Paper, Period, alarmEvents.Add);
        engine.Use(baseline);
        return engine;
    }

    private static IEnumerable<Outcome> TryEach(IEnumerable<Fault> faults, int seed)
    {
        Dice dice = new(seed);
        TrialRun run = new(RandomStation.Draw(dice, Fitted.Everything), dice);
        Baseline baseline = run.Learn();
        return [.. faults.Select((fault, position) => Try(fault, position, run, baseline, dice)).OfType<Outcome>()];
    }

    private static Outcome? Try(Fault fault, int position, TrialRun run, Baseline baseline, Dice dice)
    {
        List<AlarmEvent> alarmEvents = [];
        StationMonitor engine = Commissioned(run, baseline, alarmEvents);
        void Listen(TimeSpan elapsed, Reading[] readings) => engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings);

        run.Restart(day: Math.Round(dice.Between(1, 365)));
        run.Set(Control.LevelChange, dice.Between(-RandomStation.LevelSwing, RandomStation.LevelSwing));
        run.DriveAtRandom(needsFirstPump: true);
        run.Glitches = fault.HasGlitches ? dice : null;
        run.Hold(30, Listen);
        if (fault.HasDeadSensor)
        {
            run.Dead.Add(dice.Pick(run.SensorsOfFirstPump).Name);
        }

        run.Hold(60, Listen);
        DateTimeOffset onset = DateTimeOffset.UnixEpoch.AddSeconds(run.Second);
        if (fault.Inject(run, dice) is not { } size)
        {
            return null;
        }

        // A pump that cycles does so twenty times before the usual wait, and all through that.
        int halfCycle = (int)dice.Between(40, 90);
        bool cycles = fault.Expected == "short_cycling";
        for (int second = 0; second < (cycles ? 40 * halfCycle : 0) + FaultSeconds - 30; second++)
        {
            if (cycles)
            {
                run.Drive(0, second / halfCycle % 2);
            }

            run.Hold(1, Listen);
        }

        engine.TakeFrame();
        run.Hold(30, Listen);
        Frame last = engine.TakeFrame();
        AlarmState[] leaders = [.. engine.Alarms.States.Where(alarm => alarm is { IsActive: true, Cause: null } && !run.Dead.Contains(alarm.Part))];

        // With a sensor dead, it is no mistake to say also what cannot be judged.
        if (fault.HasDeadSensor && leaders.Any(alarm => alarm.Kind != "cannot_judge"))
        {
            leaders = Array.FindAll(leaders, alarm => alarm.Kind != "cannot_judge");
        }

        // A fault so great that its own value has no meaning any more counts as large.
        bool isLarge = fault.Key is null || size() > 2 * (UncertaintyOf(fault, last, run) ?? 0);
        string named = leaders is [] ? "none" : string.Join(" + ", leaders.Select(alarm => Word(alarm, fault)).Order());
        AlarmEvent? first = alarmEvents.Find(alarmEvent => alarmEvent.State.IsActive && Word(alarmEvent.State, fault) == fault.Expected);
        return new Outcome(fault, position, isLarge, named, ((first?.Time.Utc ?? onset) - onset).TotalSeconds);
    }

    private static double? UncertaintyOf(Fault fault, Frame frame, TrialRun run) => fault.Expected == "flow_mismatch"
        ? double.Hypot(frame.HalfWidth("total", MeasuredValues.Flow)!.Value,
            Math.Sqrt(run.Station.Paper.Pumps.Sum(pump => Math.Pow(frame.HalfWidth(pump.Name, MeasuredValues.Flow) ?? 0, 2))))
        : frame.HalfWidth("p1", fault.Key!);

    // A fault that expects plain cavitation needs the critical alarm. The others need either alarm, and the right cause.
    private static string Word(AlarmState alarm, Fault fault) =>
        fault.Expected == "cavitation" || !alarm.Kind.StartsWith("cavitation", StringComparison.Ordinal) ? alarm.Kind
        : "cavitation: " + alarm.Values.Where(value => value.Key.StartsWith("npsh_lost_to_", StringComparison.Ordinal))
            .OrderByDescending(value => value.Value).Select(value => value.Key.Split('_')[3]).FirstOrDefault();

    // Errors and half-widths as parts of the true flow; NaN where there is no estimate. Nothing is learned first.
    private static List<(double Error, double HalfWidth)> Estimates(int seed, Fitted fitted)
    {
        Dice dice = new(seed);
        TrialRun run = new(RandomStation.Draw(dice, fitted), dice);
        StationMonitor engine = new(run.Station.Paper, Period);
        List<(double, double)> found = [];
        void Look(TimeSpan elapsed, Reading[] readings)
        {
            engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings);
            if (elapsed.TotalSeconds % 30 is 25 or 29 && engine.TakeFrame() is var frame && elapsed.TotalSeconds % 30 == 29
                && run.Truth.Pumps[0] is { Flow: > 0 and var flow, Speed: var speed } && speed >= run.Station.MinSpeed
                && frame["p1", MeasuredValues.Flow]?.IsUsable != true)
            {
                found.Add(((frame.Number("p1", EstimateValues.EstimatedFlow) / 3600 / flow) - 1,
                    (frame.HalfWidth("p1", EstimateValues.EstimatedFlow) ?? 0) / 3600 / flow));
            }
        }

        run.Restart(day: 0);
        if (fitted == Fitted.WetWell)
        {
            run.Cycle(Size(2400, 7200), Look);
            return found;
        }

        for (int duty = 0; duty < 8; duty++)
        {
            // Without instruments of its own, a pump's share cannot see its own valve.
            run.Set(Control.Valve, fitted == Fitted.CommonMeter || dice.Chance(0.5) ? 1 : dice.Between(0.15, 0.8));
            run.DriveAtRandom(needsFirstPump: true);
            run.Hold(30, Look);
        }

        return found;
    }

    private sealed record Outcome(Fault Fault, int Position, bool IsLarge, string Leaders, double Seconds)
    {
        public bool IsRight => Leaders == Fault.Expected;
    }
}
