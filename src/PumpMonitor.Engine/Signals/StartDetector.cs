namespace PumpMonitor.Engine.Signals;

/// <summary>Tells a pump's starts from glitches of its running signal. A pump found running at the first sample was not seen to start.</summary>
public sealed class StartDetector
{
    /// <summary>With samples this close together, a state that lasts for only one of them is a glitch.</summary>
    internal static readonly TimeSpan LongestGlitch = TimeSpan.FromSeconds(1.5);

    private bool? wasOn;
    private bool isStopped;

    /// <summary>It must be given every sample.</summary>
    /// <returns>Whether this one shows that the pump has started.</returns>
    public bool Update(Reading running, SampleClock clock)
    {
        if (!running.IsUsable)
        {
            return false;
        }

        bool mayBeGlitch = wasOn is { } before && before != running.IsOn && clock.SinceLast <= LongestGlitch;
        wasOn = running.IsOn;
        if (mayBeGlitch)
        {
            return false;
        }

        bool hasStarted = isStopped && running.IsOn;
        isStopped = running.IsOff;
        return hasStarted;
    }
}
