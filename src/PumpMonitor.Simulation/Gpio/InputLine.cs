using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Simulation.Gpio;

/// <summary>An input with the kernel's queue of numbered edges. Garbled, it picks up interference.</summary>
public abstract class InputLine : GpioLine
{
    private const double InterferenceHertz = 50_000;

    public IGpioInput Connect(TimeProvider time) => new Requested(this, Request(), time);

    protected abstract bool IsHigh { get; }

    /// <summary>The edges, whole or not, in the seconds since the call before.</summary>
    protected abstract double EdgesIn(double seconds);

    private sealed class Requested(InputLine line, int request, TimeProvider time) : IGpioInput
    {
        private readonly long openedAt = time.GetTimestamp();
        private double takenAt;
        private double total;

        public bool IsHigh()
        {
            line.Use(request);
            Span<byte> level = [(byte)(line.IsHigh ? 1 : 0)];
            line.Deliver(level);
            return (level[0] & 1) == 1;
        }

        public int TakeEdges(Span<Edge> edges)
        {
            line.Use(request);
            double now = time.GetElapsedTime(openedAt).TotalSeconds;
            double seconds = now - takenAt;
            double added = line.EdgesIn(seconds) + (line.Fault == DeviceFault.Garbled ? InterferenceHertz * seconds : 0);
            long last = (long)(total + added);
            int count = (int)Math.Min(last - (long)total, Math.Min(edges.Length, Edge.QueueLength));
            for (int i = 0; i < count; i++)
            {
                long number = last - count + 1 + i;
                edges[i] = new Edge((long)(1e9 * (takenAt + (seconds * (number - total) / added))), unchecked((uint)number));
            }

            takenAt = now;
            total += added;
            return count;
        }

        public void Dispose()
        {
            // The line outlives its requests.
        }
    }
}
