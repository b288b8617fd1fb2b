using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>Times a pump's runs. One sample that says "stopped" does not end a run, since a tachometer can miss its pulses.</summary>
internal sealed class RunTimer(StationModelBuilder model, PumpModel pump) : ITracker, IRemembers
{
    // A shorter run is a test of the starter, or a bouncing contact.
    private static readonly TimeSpan MinRun = TimeSpan.FromSeconds(5);

    private readonly Signal running = pump.State.Running;
    private readonly TimeSpan startUp = MonitorPlan.StartUp + pump.Settings.PrimingTime;
    private readonly WatchedAlarms alarms = model.Alarms;
    private TimeSpan sinceStart;
    private int stoppedSamples;
    private bool isInRun;
    private bool isRunSound;

    /// <summary>False for a pump that is only assumed to run.</summary>
    public bool CanStop { get; } = model.Graph.ConstantOf(pump.State.Running) is null;

    /// <summary>The seconds of this run; zero while it is stopped.</summary>
    public Signal Seconds { get; } = model.Graph.Discrete(model.Graph.Input(0));

    public TimeSpan ThisRun { get; private set; }

    public TimeSpan LastRun { get; private set; }

    /// <summary>Whether it runs, and is past its inrush and its priming.</summary>
    public bool HasStartedUp { get; private set; }

    /// <summary>True for one sample.</summary>
    public bool HasJustStarted { get; private set; }

    /// <summary>True for one sample.</summary>
    public bool HasJustEnded { get; private set; }

    /// <summary>Whether the last run was seen from its start to its end, and raised no critical alarm.</summary>
    public bool WasLastRunSound { get; private set; }

    public IEnumerable<Signal> Inputs => [running];

    public IEnumerable<Signal> Outputs => [Seconds];

    public void Update(SignalValues signals, SampleClock clock)
    {
        Reading state = signals[running];
        HasJustStarted = false;
        HasJustEnded = false;
        isRunSound &= state.IsUsable && !clock.FollowsGap && !alarms.HasCriticalRaised(pump.Name);
        if (state.IsOn)
        {
            OnRunning(clock);
        }
        else if (state.IsOff)
        {
            OnStopped(clock);
        }

        HasStartedUp = state.IsOn && sinceStart >= startUp;
        signals[Seconds] = state.IsUsable ? state.Value * ThisRun.TotalSeconds : state;
    }

    public void Save(SavedMemory memory) => memory.SetDuration("run_s", ThisRun);

    public void Restore(SavedMemory memory)
    {
        if (memory.IsRecent && memory.GetDuration("run_s") is { } earlier && stoppedSamples == 0)
        {
            ThisRun += earlier;
        }
    }

    private void OnRunning(SampleClock clock)
    {
        if (isInRun)
        {
            ThisRun += clock.Step;
            sinceStart = stoppedSamples > 0 ? TimeSpan.Zero : sinceStart + clock.SinceLast;
        }
        else
        {
            HasJustStarted = stoppedSamples > 0;
            isRunSound = HasJustStarted;
            isInRun = true;
            sinceStart = TimeSpan.Zero;
        }

        stoppedSamples = 0;
    }

    private void OnStopped(SampleClock clock)
    {
        stoppedSamples = Math.Min(stoppedSamples + 1, 2);
        if (isInRun && stoppedSamples == 1)
        {
            ThisRun += clock.Step;
            return;
        }

        if (isInRun)
        {
            HasJustEnded = true;
            LastRun = ThisRun;
            WasLastRunSound = isRunSound && LastRun >= MinRun;
        }

        isInRun = false;
        ThisRun = TimeSpan.Zero;
    }
}
