using PumpMonitor.Engine.Frames;
using PumpMonitor.Sensors.Clock;

namespace PumpMonitor.Service;

/// <summary>The clock that stamps frames and events.</summary>
internal interface IWallClock
{
    WallTime Now { get; }
}

/// <summary>The system's time, and the kernel's word on whether it is synchronised.</summary>
internal sealed class SystemWallClock(TimeProvider time) : IWallClock
{
    public WallTime Now => new(time.GetUtcNow(), SystemClock.IsSynchronised());
}
