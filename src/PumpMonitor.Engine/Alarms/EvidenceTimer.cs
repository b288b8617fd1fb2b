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
        Held = Held + interval > TimeSpan.Zero ? Held + interval : TimeSpan.Zero;
        breakLength = TimeSpan.Zero;
    }

    public void AddAbsent(TimeSpan interval) => CountBack(interval / 2, interval);

    /// <summary>A value that hovers at its limit is not surging, so it must be beyond the limit for most of the time.</summary>
    public void AddNearLimit(TimeSpan interval) => CountBack(interval, interval);

    private void CountBack(TimeSpan amount, TimeSpan interval)
    {
        Held -= amount;
        breakLength += interval;
        if (Held <= -interval || breakLength >= forgetAfter)
        {
            Held = null;
        }
    }
}
