using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>
/// Holds the times that a tank takes to fill against the shortest usual one. An open tap only ever makes a filling longer,
/// so a shorter one means that the tank holds less.
/// </summary>
internal sealed class TankRuns(Station station, TankBalance tank) : Learner(station, tank.Part)
{
    private const int RecentRuns = 5;
    private const int ShortRuns = 3;
    private const double PartOfShortestUsual = 0.6;

    // A pump can deliver half as much again as its nameplate says, so physics alone must allow more.
    private const double PartOfExpected = 0.35;

    private readonly Observations usualSeconds = new();
    private readonly List<double> recentSeconds = new(RecentRuns + 1);
    private double highestOfRun = double.NaN;

    public override IEnumerable<Signal> Inputs => [];

    public override IEnumerable<Signal> Outputs => [];

    public bool IsWaterlogged => CountUnder(Limit) >= ShortRuns;

    /// <summary>Whether none of its recent fillings was short.</summary>
    public bool IsSound => CountUnder(Limit) == 0;

    public double RecentSeconds => Statistics.Median([.. recentSeconds]);

    /// <summary>The shortest usual filling, or else the one that the sizes of the tank and the pump give. NaN without either.</summary>
    public double ExpectedSeconds => usualSeconds.Count >= Runs ? usualSeconds.Quantile(0.1) : SecondsByNameplate;

    private double SecondsByNameplate => tank.Drawdown / tank.RatedFlow;

    private double Limit => double.MaxNumber(usualSeconds.Count >= Runs ? PartOfShortestUsual * ExpectedSeconds : 0, PartOfExpected * SecondsByNameplate);

    public override void Update(SignalValues signals, SampleClock clock)
    {
        highestOfRun = double.MaxNumber(highestOfRun, tank.Pressure);
        for (int i = 0; i < tank.Pumps.Count; i++)
        {
            RunTimer runs = tank.Pumps[i].Runs;
            highestOfRun = runs.HasJustStarted ? double.NaN : highestOfRun;

            // A run that ended far short of the cut-out was stopped by something else.
            if (runs.HasJustEnded && !(highestOfRun < (tank.CutIn + tank.CutOut) / 2))
            {
                Add(runs.LastRun.TotalSeconds, runs.WasLastRunSound);
            }
        }
    }

    public override void Forget()
    {
        usualSeconds.Clear();
        recentSeconds.Clear();
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        usualSeconds.Save(memory, "usual_s");
        memory.SetNumbers("recent_s", recentSeconds);
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        usualSeconds.Restore(memory, "usual_s");
        recentSeconds.Clear();
        recentSeconds.AddRange(memory.GetNumbers("recent_s").Take(RecentRuns));
    }

    private void Add(double seconds, bool isSound)
    {
        if (isSound && usualSeconds.Count < Runs && !(seconds < Limit))
        {
            usualSeconds.Add(seconds);
        }

        recentSeconds.Add(seconds);
        if (recentSeconds.Count > RecentRuns)
        {
            recentSeconds.RemoveAt(0);
        }
    }

    private int CountUnder(double limit)
    {
        int count = 0;
        foreach (double seconds in recentSeconds)
        {
            count += seconds < limit ? 1 : 0;
        }

        return count;
    }
}
