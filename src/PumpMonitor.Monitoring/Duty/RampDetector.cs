using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>Pauses an alarm during a drive's ramp. Every soft start and stop passes through speeds that deliver nothing, and that is no fault.</summary>
/// <param name="speed">Null for a pump whose speed is not known, which never ramps.</param>
internal sealed class RampDetector(Signal? speed) : IRemembers
{
    // A relative speed that changes faster than this each second is ramping.
    private const double MinRate = 0.005;

    private static readonly TimeSpan CheckEvery = TimeSpan.FromSeconds(1);

    // The slowest ramp gets from creeping to full speed in this time. A drive that moves for longer is hunting.
    private static readonly TimeSpan LongestRamp = TimeSpan.FromSeconds((1 - CurveEstimate.MinSpeed) / MinRate);

    private double lastSpeed = double.NaN;
    private TimeSpan sinceCheck;
    private TimeSpan pausedFor;
    private bool isRamping;

    /// <summary>The state as it is, or unknown if it finds a fault during a ramp. It must be given every sample's state.</summary>
    public ConditionState PauseDuringRamp(ConditionState state, SignalValues signals, TimeSpan interval)
    {
        FollowSpeed(signals, interval);
        bool isPaused = isRamping && state == ConditionState.Present;
        if (state == ConditionState.Absent || lastSpeed < CurveEstimate.MinSpeed)
        {
            pausedFor = TimeSpan.Zero;
        }
        else if (isPaused)
        {
            pausedFor += interval;
        }

        return isPaused && pausedFor <= LongestRamp ? ConditionState.Unknown : state;
    }

    public void Save(SavedMemory memory) => memory.SetDuration("paused_for_s", pausedFor);

    public void Restore(SavedMemory memory)
    {
        if (memory.IsRecent)
        {
            pausedFor = memory.GetDuration("paused_for_s") ?? pausedFor;
        }
    }

    private void FollowSpeed(SignalValues signals, TimeSpan interval)
    {
        sinceCheck += interval;
        if (sinceCheck >= CheckEvery)
        {
            double current = signals.ValueOf(speed);
            isRamping = Math.Abs(current - lastSpeed) > MinRate * sinceCheck.TotalSeconds;
            lastSpeed = current;
            sinceCheck = TimeSpan.Zero;
        }
    }
}
