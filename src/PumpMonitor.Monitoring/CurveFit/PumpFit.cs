namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>What a fit found for one pump.</summary>
/// <param name="FlowFactor">For the curve as the station file states it, whatever factor the file has now.</param>
/// <param name="Tolerance">A fraction.</param>
public sealed record PumpFit(string Pump, double FlowFactor, double Tolerance)
{
    /// <summary>A word for the estimate that was fitted, such as "head". Null for a fit that is taken from other pumps.</summary>
    public string? Source { get; init; }

    /// <summary>The steady rows that it rests on.</summary>
    public int Rows { get; init; }

    /// <summary>The steady rows that were left out of the factor, since they lie far from the others.</summary>
    public int Outliers { get; init; }

    /// <summary>The median error of the flow with the station file as it is, as a part of the meter's reading.</summary>
    public double ErrorBefore { get; init; } = double.NaN;

    /// <summary>The same after the fit. Each row is judged by a fit that did not see it.</summary>
    public double Error { get; init; } = double.NaN;

    /// <summary>The error that 95 % of those rows stay within.</summary>
    public double Error95 { get; init; } = double.NaN;

    /// <summary>The pumps with the same curve whose fit this one takes; empty when it has its own.</summary>
    public IReadOnlyList<string> TakenFrom { get; init; } = [];

    /// <summary>What the user should know of it, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <param name="Reason">Completes "It is not fitted, since ...".</param>
public sealed record UnfittedPump(string Pump, string Reason);

/// <summary>Each pump of the station stands in one of the two lists.</summary>
public sealed record StationFit(IReadOnlyList<PumpFit> Fitted, IReadOnlyList<UnfittedPump> Unfitted);
