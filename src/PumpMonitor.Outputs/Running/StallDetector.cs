namespace PumpMonitor.Outputs.Running;

/// <summary>Tells when a call into an output does not return, or its background work has stopped showing signs of life.</summary>
internal sealed class StallDetector(OutputThread thread)
{
    private const int MaxSecondsInCall = 10;

    // This is twice what OutputHealth.KeepAlive asks for.
    private const int MaxSecondsSilent = 120;

    private long? lastCall;
    private int secondsInCall;
    private long lastSignsOfLife;
    private int secondsSilent;

    /// <summary>Call it once a second.</summary>
    /// <returns>Null while all is well.</returns>
    public OutputFailure? Check()
    {
        long? call = thread.CurrentCall;
        secondsInCall = call is not null && call == lastCall ? secondsInCall + 1 : 0;
        lastCall = call;

        long signsOfLife = thread.Health.SignsOfLife;
        bool isExpected = signsOfLife > 0 && thread.HasBackgroundWork;
        secondsSilent = isExpected && signsOfLife == lastSignsOfLife ? secondsSilent + 1 : 0;
        lastSignsOfLife = signsOfLife;

        return secondsInCall >= MaxSecondsInCall || secondsSilent >= MaxSecondsSilent ? OutputFailure.Stalled : null;
    }
}
