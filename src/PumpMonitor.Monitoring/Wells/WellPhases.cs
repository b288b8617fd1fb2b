using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>Which pumps of a well run, as one bit for each.</summary>
internal sealed class WellPhases
{
    public const ulong Filling = 0;

    /// <summary>The level falls, and the pumps that could cause it have no sensor to say which.</summary>
    public const ulong UnnamedPump = 1UL << 61;

    /// <summary>A pump of the station delivers into the well, so what comes in is not its usual inflow.</summary>
    public const ulong Fed = 1UL << 62;

    public const ulong Unknown = 1UL << 63;

    private readonly Signal?[] running;
    private readonly Signal[] feeders;

    public WellPhases(StationModelBuilder model, StationWell well, IReadOnlyList<PumpModel> pumps)
    {
        bool IsToldByLevel(PumpModel pump) => pump.Settings.Source?.Well is not null && RunningRule.AllOf(model.Station, pump.Settings).Count == 0;
        Fall = pumps.Any(IsToldByLevel) ? model.FallOf(well) : null;
        running = [.. pumps.Select(pump => IsToldByLevel(pump) && pumps.Count > 1 ? (Signal?)null : pump.State.Running)];
        feeders = [.. model.Pumps.Where(pump => pump.Settings.Destination?.Level.Name == well.Level.Name).Select(pump => pump.State.Running)];
    }

    /// <summary>Null when every pump has a sensor of its own.</summary>
    public FallDetector? Fall { get; }

    public IEnumerable<Signal> Inputs => running.OfType<Signal>().Concat(feeders);

    /// <summary>The phase in which every pump runs.</summary>
    public ulong All => (1UL << running.Length) - 1;

    public static ulong Only(int pump) => 1UL << pump;

    public static bool IsPumping(ulong phase) => (phase & ~(Fed | Unknown)) != 0;

    public ulong PhaseIn(SignalValues signals)
    {
        ulong phase = Filling;
        bool hasUnnamedPumps = false;
        for (int i = 0; i < running.Length; i++)
        {
            hasUnnamedPumps |= running[i] is null;
            phase |= running[i] is { } signal ? BitOf(signals[signal], Only(i)) : 0;
        }

        if (hasUnnamedPumps && phase == Filling)
        {
            phase = BitOf(signals[Fall!.Falls], UnnamedPump);
        }

        foreach (Signal feeder in feeders)
        {
            phase |= BitOf(signals[feeder], Fed);
        }

        return (phase & Unknown) == 0 ? phase : Unknown;
    }

    private static ulong BitOf(Reading state, ulong bit)
    {
        if (!state.IsUsable)
        {
            return Unknown;
        }

        return state.IsOn ? bit : 0;
    }
}
