using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>The pump that an alarm rests with.</summary>
/// <param name="StartUp">How long after each start its values mean little.</param>
/// <param name="Speed">An alarm that reads this waits longer while its sensor has failed. Null when it is not known.</param>
public sealed record GatingPump(string Name, Signal Running, TimeSpan StartUp, Signal? Speed);

/// <summary>
/// Holds an alarm back while its pump stands or starts up. A pump that is faulty in run after run, each too short to raise the alarm,
/// must not hide behind that: the evidence of such runs is carried over, and in the end the start-up is not waited for.
/// </summary>
internal sealed class RunningGate(GatingPump pump)
{
    // A sound run can begin and end against a closed valve, so only one that is faulty for this part of its time is carried over.
    private const double MinFaultyPart = 0.75;

    // The start-up is no longer waited for after this many of its lengths have been faulty.
    private const int StartUpsToCarry = 2;

    // A row of a slow log may average running with standing, so it proves no more than this.
    private static readonly TimeSpan MaxForOneSample = TimeSpan.FromSeconds(5);

    private bool wasOn;
    private TimeSpan? startedAt;
    private TimeSpan judgedInRun;
    private TimeSpan faultyInRun;
    private TimeSpan faultyInEarlierRuns;
    private bool hasRaisedInRun;

    public GatingPump Pump => pump;

    public bool IsStopped { get; private set; }

    /// <summary>Whether the last runs were faulty and ended before the alarm could raise.</summary>
    public bool CarriesEvidence => faultyInEarlierRuns > TimeSpan.Zero;

    /// <returns>Whether the alarm applies in this sample.</returns>
    public bool Update(Reading running, ConditionState state, bool isRaised, SampleClock clock)
    {
        // A lone sample that says "stopped" must not clear an alarm, and lone ones that say "running" must not add up to one.
        bool mayBeGlitch = wasOn != running.IsOn && clock.SinceLast <= StartDetector.LongestGlitch;
        wasOn = running.IsOn;
        IsStopped = running.IsOff && !mayBeGlitch;
        if (IsStopped && startedAt is not null)
        {
            EndRun(hasRaisedInRun || isRaised);
        }

        if (!running.IsOn)
        {
            return false;
        }

        startedAt ??= clock.Now;
        hasRaisedInRun |= isRaised;
        if (!mayBeGlitch && state is not (ConditionState.Unknown or ConditionState.NotApplicable))
        {
            TimeSpan time = clock.Step < MaxForOneSample ? clock.Step : MaxForOneSample;
            judgedInRun += time;
            faultyInRun += state is ConditionState.Present or ConditionState.Superseded ? time : TimeSpan.Zero;
        }

        return clock.Now - startedAt >= pump.StartUp || (!mayBeGlitch && faultyInEarlierRuns >= StartUpsToCarry * pump.StartUp);
    }

    private void EndRun(bool hasRaised)
    {
        bool isCarried = !hasRaised && faultyInRun >= MinFaultyPart * judgedInRun;
        faultyInEarlierRuns = isCarried ? faultyInEarlierRuns + faultyInRun : TimeSpan.Zero;
        startedAt = null;
        judgedInRun = TimeSpan.Zero;
        faultyInRun = TimeSpan.Zero;
        hasRaisedInRun = false;
    }
}
