using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>Learns how long a pump's runs last. It knows after ten, and goes on to the end of the first day, so as to see the busy hours too.</summary>
internal sealed class UsualRuns : Learner
{
    private const double TimesTheLongest = 4;

    // Runs that vary widely, as when people start them, now and then last far longer than any of the first few.
    private const double StandardDeviations = 15;

    private readonly RunTimer timer;
    private readonly Observations seconds = new();
    private TimeSpan watched;

    public UsualRuns(StationModelBuilder model, string pump, RunTimer timer)
        : base(model.Station, pump)
    {
        this.timer = timer;
        TypicalSeconds = model.Graph.Discrete(model.Graph.Input(StillLearning));
    }

    public Signal TypicalSeconds { get; }

    /// <summary>The seconds after which a run is far longer than usual; NaN until that is known.</summary>
    public double Limit { get; private set; } = double.NaN;

    public override IEnumerable<Signal> Inputs => [];

    public override IEnumerable<Signal> Outputs => [TypicalSeconds];

    public override void Update(SignalValues signals, SampleClock clock)
    {
        bool isLearning = watched < Day || seconds.Count < Runs;
        watched += isLearning ? clock.Step : TimeSpan.Zero;
        if (isLearning && timer is { HasJustEnded: true, WasLastRunSound: true } && !(timer.LastRun.TotalSeconds > Limit))
        {
            seconds.Add(timer.LastRun.TotalSeconds);
            FindLimit();
        }

        signals[TypicalSeconds] = seconds.Count < Runs ? StillLearning : seconds.Median;
    }

    public override void Forget()
    {
        watched = TimeSpan.Zero;
        seconds.Clear();
        FindLimit();
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        memory.SetDuration("watched_s", watched);
        seconds.Save(memory, "runs_s");
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        watched = memory.GetDuration("watched_s") ?? TimeSpan.Zero;
        seconds.Restore(memory, "runs_s");
        FindLimit();
    }

    private void FindLimit() => Limit = seconds.Count < Runs
        ? double.NaN
        : Math.Max(TimesTheLongest * seconds.Max, seconds.Median + (StandardDeviations * seconds.StandardDeviation));
}
