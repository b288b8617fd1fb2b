namespace PumpMonitor.Engine.Estimates;

/// <summary>An estimated flow and the flows that fit the evidence as well, in m³/s. It fills four signals.</summary>
/// <param name="Centre">The likeliest flow, with the quality of the evidence.</param>
/// <param name="Spread">From the centre to the farther end.</param>
/// <param name="Ambiguity">Why the centre is no better than any other flow of the range; null when it is.</param>
internal readonly record struct FlowRange(Reading Centre, double Spread, double Min, double Max, string? Ambiguity = null)
{
    public const int Signals = 4, CentreAt = 0, SpreadAt = 1, MinAt = 2, MaxAt = 3;

    /// <summary>An estimate that could be off by more than this part of the pump's usual flow is ambiguous.</summary>
    public const double WidestUseful = 0.35;

    public static FlowRange Exactly(Reading flow) => new(flow, 0, flow.Value, flow.Value);

    public static FlowRange Between(Reading centre, double min, double max, string? ambiguity = null) =>
        new(centre, Math.Max(centre.Value - min, max - centre.Value), min, max, ambiguity);

    public static FlowRange In(ReadOnlySpan<Reading> signals) => new(
        signals[CentreAt], signals[SpreadAt].Value, signals[MinAt].Value, signals[MaxAt].Value,
        signals[CentreAt].IsUsable ? signals[SpreadAt].Reason : null);

    /// <summary>The flow that may be published: none while it is ambiguous.</summary>
    public Reading Firm => Ambiguity is null ? Centre : Reading.Bad(Ambiguity);

    /// <param name="error">In half-widths: zero except while uncertainty is being propagated.</param>
    public FlowRange OffBy(double error) => this with { Centre = Centre with { Value = Centre.Value + (error * Spread) } };

    public void WriteTo(Span<Reading> signals)
    {
        if (!Centre.IsUsable)
        {
            signals[..Signals].Fill(Centre);
            return;
        }

        (signals[CentreAt], signals[MinAt], signals[MaxAt]) = (Centre, Min, Max);
        signals[SpreadAt] = ((Reading)Spread).UncertainIf(Ambiguity is not null, Ambiguity!, QualityReasons.Ambiguous);
    }
}
