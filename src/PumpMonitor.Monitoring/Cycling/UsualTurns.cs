using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>Learns how often a pump gets its turn among those of its well or set, and counts the turns that it has missed.</summary>
internal sealed class UsualTurns(Station station, string pump, RunTimer own, RunTimer[] others) : Learner(station, pump)
{
    private const int TurnsToLearn = 8;

    // The others must have started this many times for each pump of the group, and more than twice as often as they ever did between its turns.
    private const int MinStartsForEachPump = 4;

    private int turns;
    private int longestWait;

    public override IEnumerable<Signal> Inputs => [];

    public override IEnumerable<Signal> Outputs => [];

    /// <summary>How often the others have started since it last ran.</summary>
    public int StartsOfOthers { get; private set; }

    /// <summary>False for a standby pump, which never had a regular turn.</summary>
    public bool HasLostTurn => turns >= TurnsToLearn && StartsOfOthers >= Math.Max(MinStartsForEachPump * (others.Length + 1), (2 * longestWait) + 2);

    public override void Update(SignalValues signals, SampleClock clock)
    {
        if (own.HasJustStarted && StartsOfOthers > 0 && turns < TurnsToLearn)
        {
            turns++;
            longestWait = Math.Max(longestWait, StartsOfOthers);
        }

        // While it is not known whether it runs, no turn can be held against it.
        if (own.HasJustStarted || signals[own.Seconds] is not { Value: 0 })
        {
            StartsOfOthers = 0;
            return;
        }

        foreach (RunTimer other in others)
        {
            StartsOfOthers += other.HasJustStarted ? 1 : 0;
        }
    }

    public override void Forget()
    {
        turns = 0;
        longestWait = 0;
        StartsOfOthers = 0;
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        memory.SetNumber("turns", turns);
        memory.SetNumber("longest_wait", longestWait);
        memory.SetNumber("starts_of_others", StartsOfOthers);
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        turns = (int)(memory.GetNumber("turns") ?? 0);
        longestWait = (int)(memory.GetNumber("longest_wait") ?? 0);
        StartsOfOthers = (int)(memory.GetNumber("starts_of_others") ?? 0);
    }
}
