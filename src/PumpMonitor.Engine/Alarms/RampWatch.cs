using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Tells a drive's ramp. Every soft start and stop passes through speeds that deliver nothing, and that is no fault.</summary>
internal sealed class RampWatch(Signal? speed)
{
    private const double MinPerSecond = 0.005;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // The slowest ramp gets from creeping to full speed in this time. A drive that moves for longer is hunting.
    private static readonly TimeSpan LongestRamp = TimeSpan.FromSeconds((1 - CurveEstimate.MinSpeed) / MinPerSecond);

    private double speedThen = double.NaN;
    private TimeSpan since, paused;
    private bool isRamping;

    /// <summary>The verdict, unless it finds a fault during a ramp. It must be given every sample's.</summary>
    public Verdict Pausing(Verdict verdict, Reading[] signals, TimeSpan step)
    {
        if (speed is { } signal && (since += step) >= Interval)
        {
            double now = signals[signal.Index].Value;
            (isRamping, speedThen, since) = (Math.Abs(now - speedThen) > MinPerSecond * since.TotalSeconds, now, TimeSpan.Zero);
        }

        bool isPaused = isRamping && verdict == Verdict.Present;
        paused = verdict == Verdict.Gone || speedThen < CurveEstimate.MinSpeed ? TimeSpan.Zero : paused + (isPaused ? step : TimeSpan.Zero);
        return isPaused && paused <= LongestRamp ? Verdict.Unknown : verdict;
    }
}
