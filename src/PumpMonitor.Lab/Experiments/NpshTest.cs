using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Lab.Statistics;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A pump's head at one flow while its NPSH available is lowered, and the NPSH at which it has lost 3 %.</summary>
public sealed class NpshTest : PumpExperiment
{
    private const double Remaining = 0.97;
    private const double MaxFlowChange = 0.03;
    private const double ClearOfCavitation = 1.5;

    private static readonly Column Available = new(NpshValues.Available, "NPSH available") { Brief = "NPSH" };
    private static readonly Column RatedAvailable = new(new ValueDefinition("rated_npsh_available_m", ValueUnit.Metres), "NPSH available at rated speed");

    private NpshTest(Apparatus apparatus, StationPump pump)
        : base(apparatus, pump)
    {
        apparatus.NeedsAtmosphere = true;
        if (!apparatus.Station.Fluid.HasVapourPressure)
        {
            apparatus.File.Refuse("An NPSH test needs a liquid with a 'vapour_pressure'. Give it under 'fluid' in the station file.");
        }
    }

    public static Column Required { get; } = new(NpshValues.Required, "NPSH at 3 % head drop");

    public static Column FromCatalogue { get; } = new(new ValueDefinition("npsh_deviation_m", ValueUnit.Metres), "NPSH against the catalogue");

    public static Column FullHead { get; } = new(new ValueDefinition("full_head_m", ValueUnit.Metres), "Head without cavitation");

    public override IReadOnlyList<Column> Columns => [Column.Flow, Head, Available, .. Pump.Speed is null ? [] : new[] { Speed, RatedHead, RatedAvailable }];

    public override IReadOnlyList<Column> Headline => [Column.Flow, Available, Head];

    public override string Procedure =>
        "Take three points with ample NPSH. Then lower the suction pressure in steps, smaller ones once the head begins to fall, until it has lost over 3 %. "
        + "Bring the flow back to its first value with the discharge valve before each point. Cavitation harms a pump: do not linger.";

    internal static NpshTest? Read(Apparatus apparatus) => PumpOf(apparatus) is { } pump ? new NpshTest(apparatus, pump) : null;

    internal override void Reduce(Readout at, Row row)
    {
        if (!ReduceDuty(at, row) || !at.Require(at.Flow > 0, "there is no flow"))
        {
            return;
        }

        double npsh = at[Subject, NpshValues.Available];
        if (at.Require(npsh > 0, "the NPSH available is not above zero: check the suction gauge, the barometer and the temperature"))
        {
            row[Available] = npsh;
            row[RatedAvailable] = npsh / (row[Speed] * row[Speed]);
        }
    }

    internal override IEnumerable<Equation> Working(Readout at, Row row) =>
    [
        .. DutyWorking(at, row),
        Equation.Of(
            "NPSH available (z₀ is the pump's elevation)", "NPSH = H₁ + (pₐ − pᵥ) / (ρ g) − z₀",
            $"{SuctionHead(at)} + ({at.Atmosphere} − {at.Fluid.VapourPressure!.Value.Pascals}) / ({at.Fluid.Density} × {at.Gravity}) − {Pump.Elevation}",
            row[Available], "m"),
        Equation.Of("NPSH at rated speed", "NPSHᵣ = NPSH / n²", $"{row[Available]} / {row[Speed]}²", row[RatedAvailable], "m"),
    ];

    internal override void Screen(IReadOnlyList<ReducedPoint> points)
    {
        ReducedPoint[] falling = Falling(points);
        if (falling.Length < 3)
        {
            return;
        }

        double flow = Spread.Median(falling.Take(Math.Max(3, falling.Length / 2)).Select(point => point[RatedFlow]));
        double full = FirstHead(falling);
        foreach (ReducedPoint point in falling.Where(point => Math.Abs((point[RatedFlow] / flow) - 1) > MaxFlowChange))
        {
            point.Suspicion = $"its flow is {Digits.Of(100 * Math.Abs((point[RatedFlow] / flow) - 1), 2)} % from the test's, which alone changes the head";
        }

        // A slip upwards would move the 3 % point to a lower NPSH, which is the unsafe side.
        foreach (ReducedPoint point in falling.Where(point => falling.Length > 4 && point[RatedHead] > full / Remaining))
        {
            point.Suspicion ??= "its head is over 3 % above that without cavitation";
        }

        ReducedPoint[] sound = [.. falling.Where(point => point.Suspicion is null)];
        foreach (ReducedPoint point in sound[..Math.Max(0, Array.FindLastIndex(sound, point => point[RatedHead] >= 0.99 * full))]
            .Where(point => point[RatedHead] < Remaining * full))
        {
            point.Suspicion = "its head is over 3 % down, yet at a lower NPSH the head is whole";
        }
    }

    internal override void Conclude(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        List<Trace?> traces = [];
        findings.Plots.Add(() => new Plot("Head against NPSH available", RatedAvailable, RatedHead, traces));
        ReducedPoint[] falling = Falling(points);
        if (!findings.HasEnough(falling.Length, 4, "The 3 % point"))
        {
            return;
        }

        int Crossing(double head) => Array.FindLastIndex(falling, point => point[RatedHead] >= Remaining * head);
        double roughly = falling[Crossing(FirstHead(falling))][RatedAvailable];
        int plateau = falling.Count(point => point[RatedAvailable] >= ClearOfCavitation * roughly);
        double FullOf(Row[] rows) => rows[..plateau].Average(row => row[RatedHead]);
        Row[] values = [.. falling.Select(point => point.Values)];
        int above = Crossing(plateau >= 2 ? FullOf(values) : FirstHead(falling));
        if (above == falling.Length - 1 || plateau < 2)
        {
            findings.Withheld.Add(above == falling.Length - 1
                ? $"The head has not fallen by 3 % down to {findings.Units.Text(RatedAvailable, falling[^1][RatedAvailable])} of NPSH. Lower it further."
                : $"The head without cavitation needs two points above {findings.Units.Text(RatedAvailable, ClearOfCavitation * roughly)} of NPSH.");
            return;
        }

        double full = FullOf(values);
        double perPoint = Readings.Average.OfRepeats([.. values[..plateau].Select(row => row[RatedHead])]).HalfWidth * Math.Sqrt(plateau);
        if (perPoint / Math.Sqrt(plateau) > (1 - Remaining) * full)
        {
            findings.Withheld.Add("The head scatters too much to show a drop of 3 %. Take more points with ample NPSH, and hold the flow more closely.");
            return;
        }

        double Required3(Row[] rows) => double.Lerp(
            rows[above][RatedAvailable], rows[above + 1][RatedAvailable],
            (rows[above][RatedHead] - (Remaining * FullOf(rows))) / (rows[above][RatedHead] - rows[above + 1][RatedHead]));
        var high = falling[above];
        var low = falling[above + 1];
        double required = Required3(values);
        double gap = high[RatedAvailable] - low[RatedAvailable];
        double perHead = gap / (high[RatedHead] - low[RatedHead]);
        double flow = values[..plateau].Average(row => row[RatedFlow]);
        double flowChange = Math.Max(Math.Abs(high[RatedFlow] - flow), Math.Abs(low[RatedFlow] - flow));

        // The head's scatter may all be the suction gauge's, which moves a point's NPSH as well.
        Estimate npsh = Estimate.Of(falling, Required3, perPoint * (1 + (perHead * Math.Sqrt(1 + (1.0 / plateau)))))
            .With("gap between the points", Math.Max(high[RatedAvailable] - required, required - low[RatedAvailable]))
            .With("flow not held", perHead * HeadPerFlow(flow, full) * flowChange);

        double max = falling[0][RatedAvailable];
        traces.Add(new Trace("Head without cavitation", TraceKind.Fit, [(low[RatedAvailable], full), (max, full)]));
        traces.Add(new Trace("3 % less, and where it is reached", TraceKind.Reference,
            [(max, Remaining * full), (required, Remaining * full), (required, falling.Min(point => point[RatedHead]))]));
        findings.Method.Add(
            $"The head without cavitation is the mean of the {plateau} points with most NPSH. The 3 % point lies on the straight line between points "
            + $"{high.Point.Number} and {low.Point.Number}; 'gap between the points' is its distance to the further of them.");
        string where = $"at {findings.Units.Text(RatedFlow, flow)} and rated speed";
        if (findings.TryAdd(
            new Finding(Required, npsh, where) { At = (RatedFlow, flow) }, $"Take a point between points {high.Point.Number} and {low.Point.Number}."))
        {
            findings.Results.Add(new Finding(FullHead, Estimate.Of(falling, FullOf, perPoint / Math.Sqrt(plateau)), where) { At = (RatedFlow, flow) });
            findings.Working.Add(Equation.Of(
                "The 3 % point, between points a and b", "NPSH₃ = NPSHa − (NPSHa − NPSHb) (Ha − 0.97 H₀) / (Ha − Hb)",
                $"{high[RatedAvailable]} − {gap} × ({high[RatedHead]} − 0.97 × {full}) / ({high[RatedHead]} − {low[RatedHead]})",
                required, "m"));
            Offer(npsh, flow, findings);
            if (low == falling[^1])
            {
                findings.Cautions.Add($"Only point {low.Point.Number} shows the drop, so a slip in it cannot be seen. Take it twice, or one at a lower NPSH.");
            }
        }
    }

    private static ReducedPoint[] Falling(IReadOnlyList<ReducedPoint> points) => [.. points.OrderByDescending(point => point[RatedAvailable])];

    private static double FirstHead(ReducedPoint[] falling) => Spread.Median(falling.Take(3).Select(point => point[RatedHead]));

    // Without a catalogue, the head is taken to change by the same percentage as the flow: few centrifugal pumps are steeper.
    private double HeadPerFlow(double flow, double head) => Pump.Curve is { } curve
        ? (curve.HeadAt(0.99 * flow, CatalogueSpeed).Value - curve.HeadAt(1.01 * flow, CatalogueSpeed).Value) / (0.02 * flow)
        : head / flow;

    private void Offer(Estimate npsh, double flow, Findings findings)
    {
        if (Pump.Curve?.NpshRequiredAt(flow, CatalogueSpeed) is { IsExtrapolated: false, Value: var stated })
        {
            findings.Results.Add(
                new Finding(FromCatalogue, npsh with { Value = npsh.Value - stated }, $"which gives {findings.Units.Text(Required, stated)} at that flow"));
        }

        findings.ForStation = (
            $"pumps.{Subject}.curve.points, in place of any 'npsh_required' near that flow",
            $"- {{ flow: {Digits.Of(3600 * flow / CatalogueSpeed)} m3/h, npsh_required: {Digits.Of(npsh.Value / (CatalogueSpeed * CatalogueSpeed), 3)} m }}");
    }
}
