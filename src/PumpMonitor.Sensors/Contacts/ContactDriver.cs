using PumpMonitor.Sensors.Gpio;

namespace PumpMonitor.Sensors.Contacts;

/// <summary>Reads the level, and watches the edges between reads for chatter, which would count as starts of the pump.</summary>
internal sealed class ContactDriver(IGpioInput line, ContactWiring wiring, TimeProvider time) : IDriver
{
    private const double ChangesForgivenPerSecond = 4, ChangesThatAreChatter = 8;

    private readonly Edge[] edges = new Edge[Edge.QueueLength];
    private long readAt = time.GetTimestamp();
    private double recentChanges;

    public void Read(Span<Sample> samples)
    {
        double forgiven = ChangesForgivenPerSecond * time.GetElapsedTime(readAt).TotalSeconds;
        readAt = time.GetTimestamp();
        recentChanges = Math.Clamp(recentChanges + line.TakeEdges(edges) - forgiven, 0, 1.5 * ChangesThatAreChatter);
        bool isHigh = line.IsHigh();
        double state = isHigh == wiring.IsOnWhenHigh ? 1 : 0;
        Reading on = recentChanges > ChangesThatAreChatter ? Reading.Bad("the contact chatters, or its wire picks up interference") : state;
        samples[0] = new Sample(on, isHigh ? 1 : 0, "level");
    }

    public void Dispose() => line.Dispose();
}
