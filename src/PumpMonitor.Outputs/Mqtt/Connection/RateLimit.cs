namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>Lets so many messages through each second. It serves one thread.</summary>
internal sealed class RateLimit(int maxEachSecond, TimeProvider time)
{
    private long secondBegan;
    private int thisSecond;

    public bool Allows()
    {
        if (time.GetElapsedTime(secondBegan) >= TimeSpan.FromSeconds(1))
        {
            secondBegan = time.GetTimestamp();
            thisSecond = 0;
        }

        return ++thisSecond <= maxEachSecond;
    }
}
