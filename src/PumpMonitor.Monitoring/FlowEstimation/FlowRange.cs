namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>An estimated flow and the flows that fit the evidence as well, in m³/s.</summary>
/// <param name="Centre">The likeliest flow, with the quality of the evidence.</param>
/// <param name="Spread">From the centre to the farther end.</param>
/// <param name="Ambiguity">Why the centre is no better than any other flow of the range; null when it is better.</param>
internal readonly record struct FlowRange(Reading Centre, double Spread, double Min, double Max, string? Ambiguity = null)
{
    /// <summary>In the graph it fills this many signals, in the order of its parameters. The ambiguity is the quality of the spread.</summary>
    public const int SignalCount = 4;

    /// <summary>An estimate that could be off by more than this part of the pump's nominal flow is ambiguous.</summary>
    public const double MaxUsefulSpread = 0.35;

    /// <summary>The flow that may be published: none while it is ambiguous.</summary>
    public Reading Firm => Ambiguity is null ? Centre : Reading.Bad(Ambiguity, QualityReasons.Ambiguous);

    public static FlowRange Exactly(Reading flow) => new(flow, 0, flow.Value, flow.Value);

    public static FlowRange Between(Reading centre, double min, double max, string? ambiguity = null) =>
        new(centre, Math.Max(centre.Value - min, max - centre.Value), min, max, ambiguity);

    /// <summary>Reads the range at the start of these readings.</summary>
    public static FlowRange Read(ReadOnlySpan<Reading> readings)
    {
        InputReader input = new(readings);
        Reading centre = input.Next();
        Reading spread = input.Next();
        return new FlowRange(centre, spread.Value, Min: input.NextValue(), Max: input.NextValue(), centre.IsUsable ? spread.Reason : null);
    }

    /// <param name="error">In half-widths. It is zero except while uncertainty is being propagated.</param>
    public FlowRange OffBy(double error) => this with { Centre = Centre with { Value = Centre.Value + (error * Spread) } };

    public void WriteTo(Span<Reading> readings)
    {
        if (!Centre.IsUsable)
        {
            readings[..SignalCount].Fill(Centre);
            return;
        }

        readings[0] = Centre;
        readings[1] = Ambiguity is null ? Spread : Reading.Uncertain(Spread, Ambiguity, QualityReasons.Ambiguous);
        readings[2] = Min;
        readings[3] = Max;
    }
}
