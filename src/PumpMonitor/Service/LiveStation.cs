using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors;
using PumpMonitor.Sensors.Calibration;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Storage;

namespace PumpMonitor.Service;

/// <summary>A running station's engine, which the sampling loop and operators' commands take turns at.</summary>
internal sealed partial class LiveStation : ILiveStation
{
    private readonly StationEngine engine;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly Lock gate = new();
    private readonly Reading[] readings;
    private readonly double[] counted;
    private readonly Sample[] uncorrected;
    private readonly HashSet<string> announced = [];
    private readonly long startedAt;
    private (string Id, bool IsCritical)[] active = [];
    private TimeSpan? frameDue;
    private long samples;
    private long sampledAtTicks = -1;

    public LiveStation(Station station, Run run, TimeProvider time, ILogger logger)
    {
        (Station, this.time, this.logger, startedAt) = (station, time, logger, time.GetTimestamp());
        engine = new StationEngine(station, station.Sampling.Period, Announce, run, Faults);
        (readings, counted, uncorrected) =
            (new Reading[station.Sensors.Count], new double[station.Sensors.Count], [.. station.Sensors.Select(_ => Sample.NotYet)]);
        foreach (string pump in engine.PumpsNotWatchedForCavitation)
        {
            LogUnwatched(pump);
        }
    }

    public Station Station { get; }

    public MonitorFaults Faults { get; } = new();

    public List<IStationOutput> Outputs { get; } = [];

    /// <summary>Restores and guards the totals. It must be among the outputs too.</summary>
    public Recorder? Recorder { get; set; }

    public AlarmOutputs? Relays { get; set; }

    public Corrections? Corrections { get; set; }

    public Func<WallTime>? WallClock { get; set; }

    public FrameLayout Layout => engine.Layout;

    public IReadOnlyList<AlarmState> Alarms
    {
        get
        {
            lock (gate)
            {
                return [.. engine.Alarms.States];
            }
        }
    }

    /// <summary>The latest sample of each sensor before any correction, and how many there have been.</summary>
    public (long Count, Sample[] Samples) Uncorrected
    {
        get
        {
            lock (gate)
            {
                return (samples, [.. uncorrected]);
            }
        }
    }

    public TimeSpan Elapsed => time.GetElapsedTime(startedAt);

    /// <summary>Null before the first. It takes no lock, so it answers also when sampling is stuck.</summary>
    public TimeSpan? SinceLastSample => Volatile.Read(ref sampledAtTicks) is >= 0 and var ticks ? Elapsed - TimeSpan.FromTicks(ticks) : null;

    public WallTime Now => WallClock?.Invoke() ?? time.GetUtcNow();

    /// <summary>One sample of every sensor, and a frame if it ends an interval.</summary>
    public void Take(TimeSpan elapsed, WallTime now, IReadOnlyList<Sample> sample)
    {
        lock (gate)
        {
            for (int i = 0; i < readings.Length; i++)
            {
                (uncorrected[i], readings[i], counted[i]) = (sample[i], Corrections?.Apply(i, sample[i].Reading) ?? sample[i].Reading, sample[i].Counted);
            }

            samples++;
            Volatile.Write(ref sampledAtTicks, Elapsed.Ticks);
            Recorder?.RestoreInto(engine, elapsed, now);
            engine.Sample(elapsed, now, readings, counted);
            Recorder?.FollowTotals(engine, elapsed);
            Relays?.Show(active);

            // A sample stands for the period that follows it, and timers are not exact.
            TimeSpan covered = elapsed + (1.5 * Station.Sampling.Period), interval = Station.Sampling.PublishEvery;
            if (covered > (frameDue ??= elapsed + interval))
            {
                frameDue += interval * (1 + Math.Floor((covered - frameDue.Value) / interval));
                Frame frame = Recorder?.Publishable(engine.TakeFrame()) ?? engine.TakeFrame();
                Outputs.ForEach(output => output.Take(frame));
            }
        }
    }

    /// <returns>What of it cannot serve, and the parts that are left without one.</returns>
    public (IReadOnlyList<string> Misfits, string[] Without) Use(Baseline baseline)
    {
        lock (gate)
        {
            return (engine.Use(baseline), [.. engine.PartsWithoutBaseline]);
        }
    }

    public Result<string> Execute(AlarmCommand command)
    {
        lock (gate)
        {
            return engine.Alarms.Execute(command, Elapsed, Now);
        }
    }

    private void Announce(AlarmEvent alarmEvent)
    {
        foreach (IStationOutput output in Outputs.Where(output => !alarmEvent.IsOfRemovedAlarm || output == Recorder))
        {
            output.Take(alarmEvent);
        }

        active = [.. engine.Alarms.States.Where(alarm => alarm.IsActive).Select(alarm => (alarm.Id, alarm.Severity == Severity.Critical))];
        AlarmState state = alarmEvent.State;
        bool isFirstSight = announced.Add(state.Id);
        if (alarmEvent.Change == AlarmChange.Raised || (isFirstSight && state.IsActive))
        {
            LogRaised(state.Id, state.Cause is null ? state.SeverityWord : $"{state.SeverityWord}, from {state.Cause}", state.Message);
        }
        else if (alarmEvent.Change is { } change)
        {
            LogChanged(change, state.Id, change == AlarmChange.Cleared ? $": {state.Message}" : ".");
        }
    }

    [LoggerMessage(LogLevel.Warning, "Cavitation is not watched for {Pump}. 'pumpmonitor check' says why.")]
    private partial void LogUnwatched(string pump);

    [LoggerMessage(LogLevel.Information, "ALARM {Id} ({Severity}): {Message}")]
    private partial void LogRaised(string id, string severity, string message);

    [LoggerMessage(LogLevel.Information, "{Change} {Id}{Detail}")]
    private partial void LogChanged(AlarmChange change, string id, string detail);
}
