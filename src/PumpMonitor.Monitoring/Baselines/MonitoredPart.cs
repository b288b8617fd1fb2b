using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.SteadyState;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>A pump or a measured pipe: something that a baseline can be learned for.</summary>
/// <param name="IsSound">Usable while it runs in a way that is fit to be a reference. Otherwise it has the reason.</param>
/// <param name="MarginLoss">Null unless it is a pump with an NPSH margin.</param>
internal sealed record MonitoredPart(string Name, SteadyStateDetector Steadiness, Signal IsSound, IReadOnlyList<Comparison> Comparisons, MarginLoss? MarginLoss)
{
    /// <summary>Null unless it is a pump whose head is compared and whose inlet pressure is known.</summary>
    public SuctionVacuum? Vacuum { get; init; }

    public IEnumerable<Signal> Inputs =>
    [
        IsSound,
        .. Steadiness.Inputs,
        .. Comparisons.SelectMany(comparison => comparison.Inputs),
        .. MarginLoss?.Inputs ?? [],
        .. Vacuum is null ? [] : new[] { Vacuum.InletPressure },
    ];

    public bool CanUseBaseline => Comparisons.Count > 0 || MarginLoss is not null;

    /// <summary>Whether it has alarms that wait for a baseline.</summary>
    public bool LacksBaseline => Comparisons.Count > 0 && !Comparisons.Any(comparison => comparison.HasBaseline);
}
