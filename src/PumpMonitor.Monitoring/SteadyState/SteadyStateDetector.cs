namespace PumpMonitor.Monitoring.SteadyState;

/// <summary>A speed and some flows, by which blocks of the same duty are known.</summary>
internal sealed class SteadyDuty(int flowCount)
{
    public double Speed { get; set; }

    public double[] Flows { get; } = new double[flowCount];
}

/// <summary>Tells whether some flows and a speed have held still, with no pump on them starting or stopping.</summary>
internal sealed class SteadyStateDetector
{
    // As a part of the greatest flow, and of the curve's speed.
    private const double FlowTolerance = 0.05;
    private const double SpeedTolerance = 0.015;

    private static readonly TimeSpan MinTimeAtDuty = TimeSpan.FromSeconds(9);
    private static readonly TimeSpan MinTimeAfterStartOrStop = TimeSpan.FromSeconds(30);

    private readonly Signal[] flows;
    private readonly Signal speed;
    private readonly Signal[] running;
    private readonly Reading unsteady;
    private readonly SteadyDuty duty;
    private TimeSpan lastStartOrStop;
    private TimeSpan? dutySince;

    /// <param name="running">Of the pumps whose starts and stops unsettle it.</param>
    public SteadyStateDetector(Graph graph, string part, Signal[] flows, Signal? speed, IEnumerable<Signal> running)
    {
        this.flows = flows;
        this.speed = speed ?? graph.Constant(1);
        this.running = [.. running];
        duty = new SteadyDuty(flows.Length);
        unsteady = Reading.Idle($"{part} is not running steadily");
        IsSteady = graph.Discrete(graph.Input(unsteady));
    }

    /// <summary>1 while steady, and otherwise idle.</summary>
    public Signal IsSteady { get; }

    /// <summary>Whether the last block agreed with those before it, for however short a time.</summary>
    public bool HoldsDuty { get; private set; }

    /// <summary>A bit for each pump that runs; -1 before the first sample.</summary>
    public long RunningPumps { get; private set; } = -1;

    /// <summary>What it reads in every sample.</summary>
    public IEnumerable<Signal> SampleInputs => running;

    /// <summary>What it reads in every block.</summary>
    public IEnumerable<Signal> Inputs => flows.Append(speed);

    /// <summary>A signal that is usable only while the given one is, and running is steady.</summary>
    public Signal WhileSteady(Graph graph, Signal condition) => graph.Discrete(graph.Derive(condition, IsSteady, (_, _) => 1));

    public SteadyDuty DutyOf(SignalValues block)
    {
        SteadyDuty copy = new(flows.Length);
        CopyDuty(block, copy);
        return copy;
    }

    public bool IsSameDuty(SignalValues block, SteadyDuty other)
    {
        double greatestFlow = 0;
        double greatestChange = 0;
        for (int i = 0; i < flows.Length; i++)
        {
            greatestFlow = Math.Max(greatestFlow, Math.Abs(other.Flows[i]));
            greatestChange = Math.Max(greatestChange, Math.Abs(block[flows[i]].Value - other.Flows[i]));
        }

        return greatestChange <= FlowTolerance * greatestFlow && Math.Abs(block[speed].Value - other.Speed) <= SpeedTolerance;
    }

    /// <summary>A start or a stop must not be averaged away, so every sample is looked at.</summary>
    public void OnSample(SignalValues signals, SampleClock clock)
    {
        long current = 0;
        for (int i = 0; i < running.Length; i++)
        {
            if (signals[running[i]].IsOn)
            {
                current ^= 1L << i;
            }
        }

        if (current != RunningPumps || clock.FollowsGap)
        {
            RunningPumps = current;
            lastStartOrStop = clock.Now;
            dutySince = null;
            HoldsDuty = false;
            signals[IsSteady] = unsteady;
        }
    }

    /// <returns>The reading of <see cref="IsSteady"/>.</returns>
    public Reading OnBlock(SignalValues block, TimeSpan now)
    {
        HoldsDuty = dutySince is not null && IsSameDuty(block, duty);
        if (!HoldsDuty)
        {
            dutySince = now;
            CopyDuty(block, duty);
        }

        return HoldsDuty && now - dutySince >= MinTimeAtDuty && now - lastStartOrStop >= MinTimeAfterStartOrStop ? 1 : unsteady;
    }

    private void CopyDuty(SignalValues block, SteadyDuty target)
    {
        target.Speed = block[speed].Value;
        for (int i = 0; i < flows.Length; i++)
        {
            target.Flows[i] = block[flows[i]].Value;
        }
    }
}
