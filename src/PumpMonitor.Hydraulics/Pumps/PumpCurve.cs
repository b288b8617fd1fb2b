namespace PumpMonitor.Hydraulics;

/// <summary>
/// A centrifugal pump's curves against flow in m³/s, at its rated speed. At a relative speed n the affinity laws apply:
/// read at Q/n, then head and NPSH required × n², power × n³.
/// </summary>
public sealed class PumpCurve
{
    /// <summary>A pump with the curves given.</summary>
    /// <param name="head">Metres.</param>
    /// <param name="efficiency">A fraction.</param>
    /// <param name="shaftPower">Watts.</param>
    /// <param name="npshRequired">Metres, at a 3 % drop in head.</param>
    public PumpCurve(Curve head, Curve? efficiency = null, Curve? shaftPower = null, Curve? npshRequired = null)
    {
        ArgumentNullException.ThrowIfNull(head);
        Head = Checked(head, double.PositiveInfinity, nameof(head)).NeverRisingAfterLast();
        Efficiency = efficiency is null ? null : Checked(efficiency, 1, nameof(efficiency));
        ShaftPower = shaftPower is null ? null : Checked(shaftPower, double.PositiveInfinity, nameof(shaftPower));
        NpshRequired = npshRequired is null ? null : Checked(npshRequired, double.PositiveInfinity, nameof(npshRequired));

        // Without an efficiency curve, QH/P peaks at the same flow whatever the density.
        (double X, double Y)[]? merit = efficiency?.Points.ToArray()
            ?? shaftPower?.Points.Where(point => point.Y > 0).Select(point => (point.X, point.X * Head.At(point.X) / point.Y)).ToArray();
        if (merit is { Length: > 0 } && merit.Max(point => point.Y) is > 0 and var best)
        {
            double flow = merit.Where(point => point.Y == best).Average(point => point.X);
            BestEfficiencyFlow = flow > 0 ? new CurveReading(flow, flow <= merit[0].X || flow >= merit[^1].X) : null;
        }

        Droops = head.Points.Zip(head.Points.Skip(1)).Any(pair => pair.Second.Y > pair.First.Y);
    }

    /// <summary>Metres, at rated speed. It never rises after its last point: one that ends upwards continues level.</summary>
    public Curve Head { get; }

    /// <summary>A fraction, if known.</summary>
    public Curve? Efficiency { get; }

    /// <summary>Watts at rated speed, if known.</summary>
    public Curve? ShaftPower { get; }

    /// <summary>Metres at rated speed, if known.</summary>
    public Curve? NpshRequired { get; }

    /// <summary>
    /// The flow of the most efficient point at rated speed, if efficiency or power is known. It counts as extrapolated when it is
    /// the first or last point, since the true peak may lie beyond.
    /// </summary>
    public CurveReading? BestEfficiencyFlow { get; }

    /// <summary>Whether the head rises with flow anywhere, so that one head can mean two flows.</summary>
    public bool Droops { get; }

    /// <summary>The head, in metres.</summary>
    public CurveReading HeadAt(double flow, double relativeSpeed = 1) => Scaled(Head, flow, relativeSpeed, relativeSpeed * relativeSpeed)!.Value;

    /// <summary>The efficiency as a fraction; null without that curve.</summary>
    public CurveReading? EfficiencyAt(double flow, double relativeSpeed = 1) => Scaled(Efficiency, flow, relativeSpeed, 1);

    /// <summary>The shaft power in watts, with the liquid that the curve was measured in; null without that curve.</summary>
    public CurveReading? ShaftPowerAt(double flow, double relativeSpeed = 1) => Scaled(ShaftPower, flow, relativeSpeed, Math.Pow(relativeSpeed, 3));

    /// <summary>
    /// The NPSH required, in metres; null without that curve. Beyond the points it never falls below the end value.
    /// Below half speed it counts as extrapolated, because the n² law is then optimistic.
    /// </summary>
    public CurveReading? NpshRequiredAt(double flow, double relativeSpeed = 1)
    {
        double square = relativeSpeed * relativeSpeed;
        return Scaled(NpshRequired, flow, relativeSpeed, square) switch
        {
            { IsExtrapolated: true } beyond => beyond with { Value = Math.Max(beyond.Value, square * NpshRequired!.HeldAt(flow / relativeSpeed)) },
            { } within => within with { IsExtrapolated = relativeSpeed < 0.5 },
            null => null,
        };
    }

    private static CurveReading? Scaled(Curve? curve, double flow, double relativeSpeed, double factor)
    {
        double ratedFlow = Guard.Finite(flow) / Guard.Positive(relativeSpeed);
        return curve is null ? null : new CurveReading(factor * curve.At(ratedFlow), !curve.Covers(ratedFlow));
    }

    private static Curve Checked(Curve curve, double max, string name) =>
        curve.Points.All(point => point.X >= 0 && point.Y >= 0 && point.Y <= max)
            ? curve
            : throw new ArgumentException("A pump's curves hold no negative flow or value, and an efficiency is a fraction up to 1.", name);
}
