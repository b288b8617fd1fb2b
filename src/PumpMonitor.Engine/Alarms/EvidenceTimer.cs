namespace PumpMonitor.Engine.Alarms;

/// <summary>
/// Counts how long a condition has held of late. Time without it counts back at half the rate, so a condition that lets up now and then
/// still adds up, while one that holds for under a third of the time never does.
/// </summary>
/// <param name="forgetAfter">A break of this length wipes the count.</param>
internal sealed class EvidenceTimer(TimeSpan forgetAfter)
{
    private TimeSpan breakLength;

    /// <summary>Counted from the first sample with the condition, so that one sample alone is no time at all. Null when there is no evidence.</summary>
    public TimeSpan? Held { get; set; }

    public void AddPresent(TimeSpan interval)
    {
        Held = Held is null ? TimeSpan.Zero : Held + interval;
        breakLength = TimeSpan.Zero;
    }

    public void AddAbsent(TimeSpan interval)
    {
        Held -= interval / 2;
        breakLength += interval;
        if (Held <= -interval || breakLength >= forgetAfter)
        {
            Held = null;
        }
    }
}
