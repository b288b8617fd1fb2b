using System.Text;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>The trial behind the figures in docs/diagnosis.md. It is short unless FULL_TRIAL is 1, and prints its tables.</summary>
public class TrialTests
{
    private const double FaultSeconds = 15 * 60;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    [Fact]
    public void The_leading_alarm_names_at_least_95_percent_of_the_faults_that_exceed_twice_their_uncertainty()
    {
        Outcome[] all = [.. Enumerable.Range(500, Size(12, 300)).SelectMany(TryEachFault)];
        Outcome[] large = [.. all.Where(outcome => outcome.IsLarge)];
        StringBuilder table = new("| Fault | Should lead | Cases | Right | Otherwise | Median, s | Longest, s | Small: right, silent, wrong |\n");
        foreach (Fault fault in Fault.All)
        {
            Outcome[] own = [.. large.Where(outcome => outcome.Fault == fault)], small = [.. all.Where(outcome => outcome.Fault == fault && !outcome.IsLarge)];
            double[] times = [.. own.Where(outcome => outcome.IsRight).Select(outcome => outcome.Seconds).Order()];
            string wrong = string.Join(
                ", ", own.Where(outcome => !outcome.IsRight).CountBy(outcome => outcome.Leaders).Select(each => $"{each.Value} {each.Key}"));
            table.Append($"| {fault.Name} | {fault.Expected} | {own.Length} | {times.Length} | {wrong} | "
                + $"{times.ElementAtOrDefault(times.Length / 2)} | {times.LastOrDefault()} | ")
                .Append($"{small.Count(each => each.IsRight)}, {small.Count(each => each.Leaders == "none")}, "
                    + $"{small.Count(each => !each.IsRight && each.Leaders != "none")} |\n");
        }

        Report($"{table}{large.Count(outcome => outcome.IsRight)} of {large.Length} right");
        Assert.All(Fault.All, fault => Assert.Contains(large, outcome => outcome.Fault == fault && outcome.IsRight));
        Assert.InRange(large.Average(outcome => outcome.IsRight ? 1 : 0), 0.95, 1);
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
            StationMonitor engine = Commissioned(run, Learn(run), alarmEvents);
            run.Restart(day: 1);
            run.Operate(Size(4, 30 * 24) * 3600, longestHold: Size(600, 1800),
                (elapsed, readings) => engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings));
            Report($"{fitted}, seed {seed}: {engine.TakeFrame().Number("p1", TotalValues.Starts)} starts of p1");
            Assert.Empty(alarmEvents.Where(alarmEvent => alarmEvent.State.IsActive).Select(alarmEvent => $"{alarmEvent.Time.Utc}: {alarmEvent.State.Message}"));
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

    private static int Size(int usually, int inFull) => Environment.GetEnvironmentVariable("FULL_TRIAL") == "1" ? inFull : usually;

    private static void Report(string figures) => TestContext.Current.TestOutputHelper!.WriteLine(figures);

    // An hour of ordinary running on the first day.
    private static Baseline Learn(TrialRun run)
    {
        BaselineLearner learner = new(run.Station.Paper, Period);
        run.Restart(day: 0);
        run.Operate(3600, longestHold: 300, (elapsed, readings) => learner.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings));
        return learner.Results.Aggregate(Baseline.None, (baseline, lesson) => baseline.With(lesson.Part, lesson.Points));
    }

    private static StationMonitor Commissioned(TrialRun run, Baseline baseline, List<AlarmEvent> alarmEvents)
    {
        StationMonitor engine = new(run.Station.Paper, Period, alarmEvents.Add);
        engine.Use(baseline);
        return engine;
    }

    private static IEnumerable<Outcome> TryEachFault(int seed)
    {
        Dice dice = new(seed);
        TrialRun run = new(RandomStation.Draw(dice, Fitted.Everything), dice);
        Baseline baseline = Learn(run);
        return [.. Fault.All.Select(fault => Try(fault, run, baseline, dice)).OfType<Outcome>()];
    }

    private static Outcome? Try(Fault fault, TrialRun run, Baseline baseline, Dice dice)
    {
        List<AlarmEvent> alarmEvents = [];
        StationMonitor engine = Commissioned(run, baseline, alarmEvents);
        void Listen(TimeSpan elapsed, Reading[] readings) => engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, readings);

        run.Restart(day: Math.Round(dice.Between(1, 365)));
        run.Set(Control.LevelChange, dice.Between(-RandomStation.LevelSwing, RandomStation.LevelSwing));
        run.DriveAtRandom(needsFirstPump: true);
        run.Hold(90, Listen);
        DateTimeOffset onset = DateTimeOffset.UnixEpoch.AddSeconds(run.Second);
        if (fault.Inject(run, dice) is not { } size)
        {
            return null;
        }

        for (int cycle = 0, seconds = (int)dice.Between(40, 90); cycle < (fault.Expected == "short_cycling" ? 40 : 0); cycle++)
        {
            run.Drive(0, cycle % 2);
            run.Hold(seconds, Listen);
        }

        run.Hold(FaultSeconds - 30, Listen);
        engine.TakeFrame();
        run.Hold(30, Listen);
        Frame last = engine.TakeFrame();
        AlarmState[] leaders = [.. engine.Alarms.States.Where(alarm => alarm is { IsActive: true, Cause: null })];

        // A fault so great that its own value has no meaning any more counts as large.
        bool isLarge = fault.Key is null || size() > 2 * (UncertaintyOf(fault, last, run) ?? 0);
        string named = leaders is [] ? "none" : string.Join(" + ", leaders.Select(Word).Order());
        AlarmEvent? first = alarmEvents.Find(alarmEvent => alarmEvent.State.IsActive && Word(alarmEvent.State) == fault.Expected);
        return new Outcome(fault, isLarge, named, ((first?.Time.Utc ?? onset) - onset).TotalSeconds);
    }

    private static double? UncertaintyOf(Fault fault, Frame frame, TrialRun run) => fault.Expected == "flow_mismatch"
        ? double.Hypot(frame.HalfWidth("total", MeasuredValues.Flow)!.Value,
            Math.Sqrt(run.Station.Paper.Pumps.Sum(pump => Math.Pow(frame.HalfWidth(pump.Name, MeasuredValues.Flow) ?? 0, 2))))
        : frame.HalfWidth("p1", fault.Key!);

    private static string Word(AlarmState alarm) => !alarm.Kind.StartsWith("cavitation", StringComparison.Ordinal) ? alarm.Kind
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

    private sealed record Outcome(Fault Fault, bool IsLarge, string Leaders, double Seconds)
    {
        public bool IsRight => Leaders == Fault.Expected;
    }
}
