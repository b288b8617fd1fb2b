using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Health;

/// <summary>A point of a pump's curve, in SI units.</summary>
/// <param name="NpshRequired">NaN when the curve has none.</param>
public readonly record struct CurvePoint(double Flow, double Head, double NpshRequired, bool IsExtrapolated);

/// <summary>A flow that is outside the limits of the pump's <c>off_bep</c> or <c>run_out</c>.</summary>
/// <param name="Action">What that alarm would advise.</param>
public sealed record FlowOutsideLimits(bool IsHigh, string Action);

/// <summary>What a frame's numbers for one pump are drawn and judged against, in SI units. What cannot be known now is empty, null or NaN.</summary>
public sealed record PumpChartData(Station Station, StationPump Settings, PumpCoverage Coverage)
{
    public string Pump => Settings.Name;

    /// <summary>The relative speed that the curve is drawn at: today's, or 1 for a stopped pump.</summary>
    public double Speed { get; init; } = double.NaN;

    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    /// <summary>The head that the system asks of this pump, while the others deliver their predicted flows.</summary>
    public IReadOnlyList<(double Flow, double Head)> System { get; init; } = [];

    public double BestFlow { get; init; } = double.NaN;

    /// <summary>The flows between which <c>off_bep</c> does not raise, or the common preferred range when that alarm is off.</summary>
    public (double From, double To) PreferredFlows { get; init; } = (double.NaN, double.NaN);

    public double MinimumFlow => Settings.MinimumFlow ?? double.NaN;

    /// <summary>The NPSH available under which the pump's first cavitation alarm raises.</summary>
    public double NpshLimit { get; init; } = double.NaN;

    /// <summary>The ids of the pump's built-in alarms whose cause this frame shows, whether or not their delay has passed.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];

    public FlowOutsideLimits? FlowOutsideLimits { get; init; }

    /// <summary>Why its alarms can never vouch for it; null when they can. A pump with no NPSH data is judged on what it has.</summary>
    public string? WhyUnwatched { get; init; }
}
