namespace PumpMonitor.Engine.Signals;

/// <summary>Tells the time between samples from a gap in them. A gap is over ten times the usual step.</summary>
public sealed class SampleClock
{
    private const int GapFactor = 10;

    // The usual step is the median of these, so it follows a log that changes its rate.
    private readonly TimeSpan[] recentSteps = new TimeSpan[15];
    private readonly TimeSpan neverAGap;
    private int oldest;
    private bool hasStarted;

    /// <param name="neverAGap">For a log that has a row only when something changes: steps up to this long are no gap.</param>
    internal SampleClock(TimeSpan expectedStep, TimeSpan neverAGap)
    {
        Array.Fill(recentSteps, expectedStep);
        this.neverAGap = neverAGap;
    }

    /// <summary>The time of the current sample, on the monotonic clock.</summary>
    public TimeSpan Now { get; private set; }

    /// <summary>The time since the sample before; zero across a gap, in which nothing is known.</summary>
    public TimeSpan Step { get; private set; }

    /// <summary>The time since the sample before, gap or not.</summary>
    public TimeSpan SinceLast { get; private set; }

    public bool FollowsGap => Step != SinceLast;

    internal void Advance(TimeSpan now)
    {
        TimeSpan interval = hasStarted ? now - Now : TimeSpan.Zero;
        ArgumentOutOfRangeException.ThrowIfLessThan(interval, TimeSpan.Zero, nameof(now));
        Now = now;
        SinceLast = interval;
        Step = IsGap(interval) ? TimeSpan.Zero : interval;
        hasStarted = true;
        if (interval > TimeSpan.Zero)
        {
            recentSteps[oldest] = interval;
            oldest = (oldest + 1) % recentSteps.Length;
        }
    }

    public bool IsGap(TimeSpan interval)
    {
        int farShorterSteps = 0;
        foreach (TimeSpan step in recentSteps)
        {
            if (interval.Ticks > (double)GapFactor * step.Ticks)
            {
                farShorterSteps++;
            }
        }

        return farShorterSteps > recentSteps.Length / 2 && interval > neverAGap;
    }
}
