using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Lab.Statistics;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A straight pipe's Darcy friction factor from its loss, and the roughness at which Colebrook's equation gives it.</summary>
public sealed class PipeFriction : Experiment
{
    // The edge of the Moody chart.
    private const double MaxRoughness = 0.05;

    // Above that of corrugated hose.
    private const double MaxFactor = 0.3;

    private static readonly double[] MoodyRoughnesses = [0, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, MaxRoughness];
    private static readonly Column HeadLoss = new(PipeValues.MeasuredHeadLoss, "Head loss");

    private readonly StationPipe pipe;
    private readonly Measured? differential;
    private readonly Size diameter;
    private readonly Size length;

    private PipeFriction(Apparatus apparatus, StationPipe pipe)
        : base(apparatus, pipe.Name)
    {
        this.pipe = pipe;
        differential = apparatus.Read("differential", pipe.Differential, "loss_dp", Measurand.Differential);
        apparatus.ReadFlow(FlowThrough(apparatus.Station, pipe));
        diameter = apparatus.AddSize("diameter", pipe.Pipe.Diameter);
        length = apparatus.AddSize("length", pipe.Pipe.Length, "m");
    }

    public static Column Factor { get; } = new(PipeValues.FrictionFactor, "Friction factor f") { Brief = "f" };

    public static Column Roughness { get; } = new(new ValueDefinition("roughness_mm", new ValueUnit("mm", 1000)), "Roughness");

    public static Column RelativeRoughness { get; } = new(new ValueDefinition("relative_roughness", ValueUnit.None), "Relative roughness");

    public static Column LaminarProduct { get; } = new(new ValueDefinition("laminar_f_re", ValueUnit.None), "f × Re in laminar flow");

    public override IReadOnlyList<Column> Columns => [Column.Flow, Column.Velocity, HeadLoss, Column.Reynolds, Factor];

    public override IReadOnlyList<Column> Headline => [Column.Flow, Column.Reynolds, Factor];

    public override string Procedure => "Take about eight points over as wide a range of flows as you can. The greatest flows tell the roughness best.";

    public override IEnumerable<(string, string)> Facts =>
    [
        ("Roughness in the station file", $"{Digits.Plain(1000 * pipe.Pipe.Roughness)} mm"),
        ("Fittings between the tappings, ΣK", Digits.Plain(pipe.Pipe.LossCoefficient)),
    ];

    public override (string, Func<Row, string>)? Label => ("regime", row => $"{Friction.RegimeAt(row[Column.Reynolds])}".ToLowerInvariant());

    public override Station Bench(Func<Size, double> sizes) => Apparatus.Bench(
        [], [new StationPipe(Subject, new Pipe(sizes(length), sizes(diameter), 0, pipe.Pipe.LossCoefficient), Apparatus.BenchFlow, differential)], []);

    /// <summary>The pipe's own flow, or that of the one pump that feeds it.</summary>
    internal static Measured? FlowThrough(Station station, StationPipe pipe) => pipe.Flow
        ?? (station.Pumps.Where(pump => pump.Pipes.Contains(pipe)).Select(pump => station.LeadOf(pump).Flow).Distinct().ToArray() is [var only] ? only : null);

    internal static PipeFriction? Read(Apparatus apparatus) =>
        apparatus.Part("pipe", apparatus.Station.Pipes.Where(pipe => pipe.Pipe.Length > 0), pipe => pipe.Name, "a pipe") is { } pipe
            ? new PipeFriction(apparatus, pipe)
            : null;

    internal override void Reduce(Readout at, Row row)
    {
        row[Column.Flow] = at.Flow;
        row[Column.Velocity] = at[Subject, MeterValues.Velocity];
        row[Column.Reynolds] = at[Subject, MeterValues.Reynolds];
        row[HeadLoss] = at[Subject, PipeValues.MeasuredHeadLoss];
        if (at.Require(at.Flow > 0, "there is no flow") && row[HeadLoss] - FittingLoss(at, row) is var loss
            && at.Require(loss > 0, "no loss is left for friction: the impulse lines may be swapped, or the zero wrong"))
        {
            row[Factor] = Friction.FactorOfLoss(loss, at[length], at[diameter], row[Column.Velocity], at.Gravity);
        }
    }

    internal override IEnumerable<Equation> Working(Readout at, Row row)
    {
        double velocity = row[Column.Velocity];
        double sum = pipe.Pipe.LossCoefficient;
        yield return Equation.MeanVelocity(at.Flow, at[diameter]);
        yield return Equation.Reynolds(velocity, at[diameter], at.Fluid);
        yield return Equation.Of("Head loss", "h = Δp / (ρ g)", $"{at[differential!]} / ({at.Fluid.Density} × {at.Gravity})", row[HeadLoss], "m");
        yield return Equation.Of(
            "Darcy friction factor", "f = (2 g h / v² − ΣK) D / L",
            $"(2 × {at.Gravity} × {row[HeadLoss]} / {velocity}² − {sum}) × {at[diameter]} / {at[length]}", row[Factor]);
    }

    internal override string? WhyImplausible(ReducedPoint point)
    {
        double reynolds = point[Column.Reynolds];
        double laminar = Friction.Poiseuille(reynolds);
        double smoothest = reynolds < Friction.TurbulentLimit ? laminar : Friction.Colebrook(reynolds, 0);
        return point.IsOutside(Factor, smoothest / 2, Math.Max(2 * laminar, MaxFactor))
            ? "no real pipe has such an f at this Reynolds number"
            : WhyTooFast(point[Column.Velocity]);
    }

    internal override void Screen(IReadOnlyList<ReducedPoint> points)
    {
        Outliers.Flag(In(FlowRegime.Laminar, points), "f", LogReynolds, Product, 0);
        if (In(FlowRegime.Turbulent, points) is [_, ..] turbulent)
        {
            double median = RoughnessAt(roughness => Spread.Median(turbulent.Select(point => Excess(point.Values, roughness))));
            Outliers.Flag(turbulent, "f", LogReynolds, row => Math.Exp(Excess(row, median)), 0);
        }
    }

    internal override void Conclude(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        ReducedPoint[] laminar = In(FlowRegime.Laminar, points);
        ReducedPoint[] turbulent = In(FlowRegime.Turbulent, points);
        if (laminar.Length > 0 && findings.HasEnough(laminar.Length, 3, "f × Re", "laminar"))
        {
            findings.TryAdd(new Finding(LaminarProduct, new Fit(laminar, LogReynolds, Product, 0).Mean, "64 in theory"), "Use a finer instrument.");
        }

        if (points.Count > laminar.Length + turbulent.Length)
        {
            findings.Cautions.Add("Points between Re 2300 and 4000 are transitional. No law holds there, so they are plotted and not fitted.");
        }

        double? fitted = findings.HasEnough(turbulent.Length, 3, "The roughness", "turbulent") ? FitRoughness(turbulent, findings) : null;
        double[] span = [1000, 1e6, .. points.Select(point => point[Column.Reynolds])];
        double min = span.Min();
        double max = span.Max();
        Trace Colebrook(string label, TraceKind kind, double roughness, double from, double to) =>
            Trace.Of(label, kind, from, to, reynolds => Friction.Colebrook(reynolds, roughness), isLog: true);
        findings.Plots.Add(() => new Plot("Moody chart; the grey lines are Colebrook's, by ε/D", Column.Reynolds, Factor,
        [
            .. MoodyRoughnesses.Select(roughness =>
                Colebrook(roughness == 0 ? "smooth" : $"{roughness}", TraceKind.Guide, roughness, Friction.TurbulentLimit, 3 * max)),
            Trace.Of("Laminar, 64/Re", TraceKind.Reference, min, Friction.LaminarLimit, Friction.Poiseuille, isLog: true),
            fitted is { } own ? Colebrook("Fitted roughness", TraceKind.Fit, own, Friction.TurbulentLimit, max) : null,
        ])
        { IsLogX = true, IsLogY = true, Spans = [(min, 0.01), (max, 0.08)] });
        if (turbulent.Length > 1)
        {
            var from = turbulent.Min(point => point[Column.Reynolds]);
            var to = turbulent.Max(point => point[Column.Reynolds]);
            findings.Plots.Add(() => new Plot("The points close up", Column.Reynolds, Factor,
            [
                Colebrook("Smooth pipe", TraceKind.Reference, 0, from, to),
                fitted is { } own ? Colebrook("Fitted roughness", TraceKind.Fit, own, from, to) : null,
            ]));
        }
    }

    private static ReducedPoint[] In(FlowRegime regime, IReadOnlyList<ReducedPoint> points) =>
        [.. points.Where(point => Friction.RegimeAt(point[Column.Reynolds]) == regime)];

    private static double Product(Row row) => row[Factor] * row[Column.Reynolds];

    /// <summary>How far a point lies above Colebrook's line for a relative roughness, as ln of the ratio.</summary>
    private static double Excess(Row row, double roughness) => Math.Log(row[Factor] / Friction.Colebrook(row[Column.Reynolds], roughness));

    /// <summary>The relative roughness at which an excess vanishes, or the nearest on the chart.</summary>
    private static double RoughnessAt(Func<double, double> excess)
    {
        if (excess(0) <= 0)
        {
            return 0;
        }

        return excess(MaxRoughness) >= 0 ? MaxRoughness : Roots.Find(excess, 0, MaxRoughness).Value;
    }

    private double FittingLoss(Readout at, Row row) => LocalLoss.HeadLoss(pipe.Pipe.LossCoefficient, row[Column.Velocity], at.Gravity);

    // f hardly depends on the roughness of a nearly smooth pipe, so the interval is found for f and then turned into roughness.
    private double? FitRoughness(ReducedPoint[] points, Findings findings)
    {
        double rough = RoughnessAt(roughness => Spread.Median(points.Select(point => Excess(point.Values, roughness))));
        Fit fit = new(points, LogReynolds, row => Excess(row, rough), 0);
        double MeanExcess(double roughness) => points.Select((point, i) => fit.Weights[i] * Excess(point.Values, roughness)).Sum() / fit.Weights.Sum();

        Estimate excess = fit.Mean;
        double reynolds = Math.Exp(fit.Curve.Centre);
        double factor = Friction.Colebrook(reynolds, rough) * Math.Exp(excess.Value);
        double spread = excess.HalfWidth;
        findings.Method.Add(
            "The roughness ε is the one at which Colebrook's equation, 1/√f = −2 log₁₀(ε/3.7D + 2.51/(Re √f)), passes through the "
            + "weighted middle of the turbulent points. Its interval is that of f, read back through the same equation, so it shares the budget of f.");
        Finding found = new(
            Factor, new Estimate(factor, [.. excess.Budget.Select(part => (part.Cause, part.HalfWidth * factor))]),
            $"at Re {findings.Units.Bare(Column.Reynolds, reynolds)}, turbulent; tested over {ReynoldsRange(points, findings)}");
        if (!findings.TryAdd(found with { At = (Column.Reynolds, reynolds) }, "Use greater flows, a longer pipe or a finer instrument."))
        {
            return null;
        }

        if (MeanExcess(0) + spread < 0 || MeanExcess(MaxRoughness) + spread > 0)
        {
            findings.Withheld.Add(
                $"No roughness fits: the points lie {(MeanExcess(0) < 0 ? "below the line of a smooth pipe" : "at or above the top of the Moody chart")}. "
                + "Check the diameter (f goes as its fifth power), the length, the zeros and the flow.");
            return null;
        }

        double best = RoughnessAt(MeanExcess);
        double low = RoughnessAt(e => MeanExcess(e) - spread);
        double high = RoughnessAt(e => MeanExcess(e) + spread);
        string where = low == 0 ? "these points cannot tell the pipe from a smooth one" : "";
        foreach (var (column, scale) in (ReadOnlySpan<(Column, double)>)[(Roughness, diameter.Value), (RelativeRoughness, 1)])
        {
            findings.Results.Add(new Finding(column, new Estimate(low == 0 ? double.NaN : best * scale, []) { Bounds = (low * scale, high * scale) }, where));
        }

        findings.ForStation = low == 0
            ? null
            : ($"pipes.{Subject}, in place of its 'roughness' or 'material'", $"roughness: {Digits.Of(1000 * best * diameter.Value, 3)} mm");
        return low == 0 ? null : best;
    }
}
