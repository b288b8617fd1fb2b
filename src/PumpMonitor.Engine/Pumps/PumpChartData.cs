namespace PumpMonitor.Engine.Pumps;

/// <summary>A point of a pump's curve, in SI units.</summary>
/// <param name="NpshRequired">NaN when the curve has none.</param>
public readonly record struct CurvePoint(double Flow, double Head, double NpshRequired, bool IsExtrapolated);

/// <summary>What a frame's numbers for one pump are drawn against, in SI units. What cannot be known now is empty, null or NaN.</summary>
public sealed record PumpChartData(string Pump)
{
    /// <summary>The preferred operating region, as parts of the best flow. It is common practice, and no maker's figure.</summary>
    public const double MinPreferred = 0.7, MaxPreferred = 1.2;

    /// <summary>The relative speed that the curve is drawn at: today's, or 1 for a stopped pump.</summary>
    public double Speed { get; init; } = double.NaN;

    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    /// <summary>The head that the system asks of this pump, while the others deliver their predicted flows.</summary>
    public IReadOnlyList<(double Flow, double Head)> System { get; init; } = [];

    /// <summary>A head from levels leaves out throttling and unknown friction, so it says nothing of the pump's condition.</summary>
    public bool HasDischargeGauge { get; init; }

    public double BestFlow { get; init; } = double.NaN;

    public double MinimumFlow { get; init; } = double.NaN;

    /// <summary>The NPSH available under which the pump's first cavitation alarm raises.</summary>
    public double NpshLimit { get; init; } = double.NaN;

    /// <summary>The ids of the pump's built-in alarms whose cause this frame shows, whether or not their delay has passed.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];

    /// <summary>Why no alarm would say that it cavitates; null when one would, or when it pumps a gas.</summary>
    public string? WhyUnwatched { get; init; }
}
