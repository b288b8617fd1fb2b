using PumpMonitor.Engine;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Web.Live;

/// <summary>What a sensor's chip gave, before scaling. The number is NaN when there is none.</summary>
public readonly record struct RawSignal(double Number, string Unit, string? Remedy);

/// <param name="Trouble">Why there is no connection; null also before the first attempt has ended.</param>
public readonly record struct BrokerState(bool IsConnected, string? Trouble, long FramesWaiting, long EventsWaiting, bool IsOff = false)
{
    /// <summary>The state of a station that uses no broker.</summary>
    public static BrokerState Off => default(BrokerState) with { IsOff = true };
}

/// <summary>All that the page shows of a running service.</summary>
public sealed record ServedStation(ILiveStation Live, DataFolder Folder)
{
    /// <summary>It is asked on the sampling thread with each frame, and answers in the order of the station's sensors.</summary>
    public required Func<RawSignal[]> Signals { get; init; }

    /// <summary>The clock that stamps the frames.</summary>
    public required Func<DateTimeOffset> WallClock { get; init; }

    /// <summary>Null before the first. It must not wait for the sampling thread, since it is how a stuck one is found.</summary>
    public required Func<TimeSpan?> SinceLastSample { get; init; }

    public required Func<BrokerState> Broker { get; init; }

    /// <summary>Null for a real station.</summary>
    public ISimulationControls? Simulation { get; init; }
}
