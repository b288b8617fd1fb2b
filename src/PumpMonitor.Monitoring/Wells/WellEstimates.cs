using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>Puts a well's inflow and its time to overflow into the frames, or else the reason why there is none.</summary>
internal sealed class WellEstimates : ITracker
{
    private readonly WellBalance balance;
    private readonly Reading notSeen;
    private readonly Reading stuck;
    private readonly Reading notRising;

    public WellEstimates(StationModelBuilder model, WellBalance balance)
    {
        this.balance = balance;
        string name = balance.Well.Name;
        notSeen = Reading.Bad($"the inflow to {name} is not known until its pumps have stood still for a while", QualityReasons.Ambiguous);
        stuck = Reading.Bad($"the level of {name} seems to be stuck", QualityReasons.Frozen);
        notRising = Reading.Idle($"{name} is not seen to rise");
        Inflow = new TrackedEstimate(model, $"{name}'s inflow", notSeen);
        TimeToOverflow = new TrackedEstimate(model, $"{name}'s rise", notRising);
    }

    public TrackedEstimate Inflow { get; }

    public TrackedEstimate TimeToOverflow { get; }

    public IEnumerable<Signal> Inputs => [];

    public IEnumerable<Signal> Outputs => [.. Inflow.Outputs, .. TimeToOverflow.Outputs];

    public void Update(SignalValues signals, SampleClock clock)
    {
        Reading level = balance.Usual.IsLevelStuck ? stuck : signals[balance.LevelSignal];
        Inflow.Set(signals, level.IsUsable ? balance.Inflow : Rate.Unknown, level.IsUsable ? notSeen : level);
        TimeToOverflow.Set(signals, level.IsUsable ? balance.TimeToOverflow : Rate.Unknown, level.IsUsable ? notRising : level);
    }
}
