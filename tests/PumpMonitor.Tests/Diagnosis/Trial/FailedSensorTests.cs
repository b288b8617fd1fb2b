using PumpMonitor.Engine.Alarms;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>Each sensor of varied stations fails in turn.</summary>
public class FailedSensorTests
{
    private const int StationsOfEachKind = 3;

    public enum Failure
    {
        FromTheStart,
        WhileRunning,

        /// <summary>Between two runs, which may be at different speeds.</summary>
        WhileStopped,
    }

    public static TheoryData<Fitted> Kinds =>
    [
        Fitted.Everything,
        Fitted.Everything | Fitted.Contact,
        Fitted.OwnMeters,
        Fitted.OwnMeters | Fitted.Gauges,
        Fitted.OwnMeters | Fitted.Power,
        Fitted.Gauges,
        Fitted.Gauges | Fitted.Contact,
        Fitted.Power,
        Fitted.Gauges | Fitted.Power,
        Fitted.CommonMeter,
        Fitted.CommonMeter | Fitted.Gauges | Fitted.Power,
    ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_failed_sensor_is_never_worse_than_none_and_never_silent(Fitted fitted)
    {
        List<string> complaints = [];
        int found = 0;
        foreach (var (seed, run, dice) in Stations(fitted))
        {
            foreach (Sensor sensor in run.SensorsOfFirstPump)
            {
                Station smaller = run.Station.Without(sensor.Name);
                foreach (var (fault, failure) in Fault.Critical.SelectMany(fault => Enum.GetValues<Failure>().Select(failure => (fault, failure))))
                {
                    Observer failed = new(run, run.Station.Paper), without = new(run, smaller);
                    SilenceWatch silence = new(failed, run);
                    void Listen(TimeSpan elapsed, Reading[] readings)
                    {
                        silence.Listen(elapsed, readings);
                        without.Listen(elapsed, readings);
                    }

                    RunUntilFailed(run, sensor, failure, Listen);
                    fault.Inject(run, dice);
                    run.Hold(90, Listen);

                    string id = $"p1/{fault.Expected}";
                    bool isTold = failed.IsActive(id) || (IsSoleWitness(run, sensor) && failed.IsActive("p1/cannot_judge"));
                    found += without.IsActive(id) ? 1 : 0;
                    if ((without.IsActive(id) && !isTold) || silence.WasSilent)
                    {
                        complaints.Add($"Seed {seed}, {fault.Name}, {sensor.Name} failed {failure}, silent {silence.WasSilent}: "
                            + string.Join(", ", failed.Active.Select(alarm => alarm.Id)));
                    }
                }
            }
        }

        Assert.True(complaints.Count == 0, string.Join('\n', complaints));
        Assert.True(found > 0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_failed_sensor_raises_nothing_against_a_sound_pump(Fitted fitted)
    {
        List<string> complaints = [];
        foreach (var (seed, run, _) in Stations(fitted))
        {
            Baseline baseline = run.Learn();
            foreach (var (sensor, failure) in run.SensorsOfFirstPump.SelectMany(sensor => Enum.GetValues<Failure>().Select(failure => (sensor, failure))))
            {
                Observer failed = new(run, run.Station.Paper);
                failed.Engine.Use(baseline);
                SilenceWatch silence = new(failed, run);
                RunUntilFailed(run, sensor, failure, silence.Listen);
                foreach (double speed in (double[])[1, run.Station.MinSpeed, 0, 1])
                {
                    run.Drive(0, speed);
                    run.Hold(120, silence.Listen);
                }

                IEnumerable<AlarmEvent> wrong =
                    failed.Events.Where(each => each.State is { IsActive: true, Kind: not "cannot_judge" } && each.State.Part != sensor.Name);
                complaints.AddRange(wrong.DistinctBy(each => each.State.Id)
                    .Select(each => $"Seed {seed}, {sensor.Name} failed {failure}, {each.Time.Utc:mm:ss} {each.State.Id}: {each.State.Message}"));
                Assert.True(failed.IsActive($"{sensor.Name}/sensor_fault"));
                Assert.False(silence.WasSilent, $"Seed {seed}, {sensor.Name} failed {failure}");
            }
        }

        Assert.True(complaints.Count == 0, string.Join('\n', complaints));
    }

    private static IEnumerable<(int Seed, TrialRun Run, Dice Dice)> Stations(Fitted fitted) =>
        from seed in Enumerable.Range(3000 * (int)fitted, StationsOfEachKind)
        let dice = new Dice(seed)
        select (seed, new TrialRun(RandomStation.Draw(dice, fitted), dice), dice);

    private static bool IsSoleWitness(TrialRun run, Sensor sensor) =>
        run.Station.Paper.Sensors.Where(each => each.Name is "p1_on" or "p1_hz" or "p1_kw").SequenceEqual([sensor]);

    // With neither a speed nor a meter, a change of speed cannot be told from a change of flow. Only at full speed is the smaller station's alarm no accident.
    private static bool LeavesFlowUnknown(TrialRun run, Sensor sensor) => sensor.Name == "p1_hz" && !run.Station.Paper.Sensors.Any(each => each.Name == "p1_q");

    // It ends with the first pump running and the sensor dead.
    private static void RunUntilFailed(TrialRun run, Sensor sensor, Failure failure, Listener listener)
    {
        void Start()
        {
            run.DriveAtRandom(needsFirstPump: true);
            if (LeavesFlowUnknown(run, sensor))
            {
                run.Drive(0, 1);
            }
        }

        run.Restart(day: 1);
        if (failure != Failure.FromTheStart)
        {
            Start();
            run.Hold(45, listener);
        }

        if (failure == Failure.WhileStopped)
        {
            run.Drive(0, 0);
            run.Hold(20, listener);
        }

        run.Dead.Add(sensor.Name);
        if (failure != Failure.WhileRunning)
        {
            Start();
        }

        run.Hold(25, listener);
    }

    /// <summary>Notes whether a critical alarm of the first pump was ever blind for over a minute of running, with no word of it.</summary>
    private sealed class SilenceWatch(Observer observer, TrialRun run)
    {
        private int blindSeconds;

        public bool WasSilent { get; private set; }

        public void Listen(TimeSpan elapsed, Reading[] readings)
        {
            observer.Listen(elapsed, readings);
            bool isBlind = observer.Engine.Alarms.States.Any(alarm => alarm is { IsBlind: true, Severity: Severity.Critical, Part: "p1" });
            blindSeconds = isBlind && run.Controls[Control.Speed] > 0 ? blindSeconds + 1 : 0;
            WasSilent |= blindSeconds > 60 && !observer.IsActive("p1/cannot_judge");
        }
    }
}
