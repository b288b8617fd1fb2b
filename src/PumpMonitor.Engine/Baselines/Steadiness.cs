using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Baselines;

/// <summary>Whether some flows and a speed have held still, with no pump on them starting or stopping.</summary>
internal sealed class Steadiness
{
    private const double FlowTolerance = 0.05, SpeedTolerance = 0.015;

    private static readonly TimeSpan HeldFor = TimeSpan.FromSeconds(9), AfterStartOrStop = TimeSpan.FromSeconds(30);

    private readonly Signal[] flows, running;
    private readonly Signal speed;
    private readonly Reading unsteady;
    private readonly double[] anchor;
    private TimeSpan switchedAt;
    private TimeSpan? anchoredAt;

    public Steadiness(Graph graph, string part, Signal[] flows, Signal? speed, IEnumerable<Signal> running)
    {
        (this.flows, this.speed, this.running, anchor) = (flows, speed ?? graph.Constant(1), [.. running], new double[flows.Length + 1]);
        unsteady = Reading.Idle($"{part} is not running steadily");
        Gate = graph.Discrete(graph.Input(unsteady));
    }

    /// <summary>1 while steady, and else idle.</summary>
    public Signal Gate { get; }

    /// <summary>Whether the last block agreed with those before it, for however short a time.</summary>
    public bool IsLevel { get; private set; }

    /// <summary>A bit for each pump that runs.</summary>
    public long States { get; private set; } = -1;

    public IEnumerable<Signal> Running => running;

    public IEnumerable<Signal> Inputs => flows.Append(speed);

    /// <summary>The speed and flows of a block, by which <see cref="IsSameDuty"/> knows others like it.</summary>
    public double[] DutyOf(Reading[] block) => [block[speed.Index].Value, .. flows.Select(flow => block[flow.Index].Value)];

    public bool IsSameDuty(Reading[] block, ReadOnlySpan<double> duty)
    {
        double greatest = 0, change = 0;
        for (int i = 0; i < flows.Length; i++)
        {
            (greatest, change) = (Math.Max(greatest, Math.Abs(duty[i + 1])), Math.Max(change, Math.Abs(block[flows[i].Index].Value - duty[i + 1])));
        }

        return change <= FlowTolerance * greatest && Math.Abs(block[speed.Index].Value - duty[0]) <= SpeedTolerance;
    }

    /// <summary>A start or a stop must not be averaged away, so every sample is looked at.</summary>
    public void OnSample(Reading[] signals, TimeSpan now, bool followsGap)
    {
        long current = 0;
        for (int i = 0; i < running.Length; i++)
        {
            current ^= signals[running[i].Index].Value == 1 ? 1L << i : 0;
        }

        if (current != States || followsGap)
        {
            (States, switchedAt, anchoredAt, IsLevel, signals[Gate.Index]) = (current, now, null, false, unsteady);
        }
    }

    public Reading OnBlock(Reading[] block, TimeSpan now)
    {
        IsLevel = anchoredAt is not null && IsSameDuty(block, anchor);
        if (!IsLevel)
        {
            (anchoredAt, anchor[0]) = (now, block[speed.Index].Value);
            for (int i = 0; i < flows.Length; i++)
            {
                anchor[i + 1] = block[flows[i].Index].Value;
            }
        }

        return IsLevel && now - anchoredAt >= HeldFor && now - switchedAt >= AfterStartOrStop ? 1 : unsteady;
    }
}
