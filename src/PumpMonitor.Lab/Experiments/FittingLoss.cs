using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Lab.Statistics;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Lab.Experiments;

/// <summary>The loss coefficient and flow coefficient of a fitting or valve, less the friction of the straight pipe between its tappings.</summary>
public sealed class FittingLoss : Experiment
{
    // Kv is the flow of water of this density at this loss.
    private const double KvDensity = 1000;
    private const double KvPascals = 1e5;
    private const double CompressiblePart = 0.02;

    // From under a full-bore ball valve's, to over a fine restrictor's and a valve's that is all but shut.
    private const double MinK = 0.005;
    private const double MaxFixedK = 1e4;
    private const double MaxValveK = 1e6;

    private static readonly Column NetLoss = new(new ValueDefinition("fitting_head_loss_m", ValueUnit.Metres), "Loss in the fitting");

    private readonly StationPipe pipe;
    private readonly Measured? differential;
    private readonly Size diameter;
    private readonly Size length;
    private readonly Column? ofOpening;

    private FittingLoss(Apparatus apparatus, StationPipe pipe)
        : base(apparatus, pipe.Name)
    {
        this.pipe = pipe;
        Setting? straight = apparatus.File.Optional("straight_length");
        differential = apparatus.Read("differential", straight is null ? pipe.Differential : null, "valve_dp", Measurand.Differential);

        // A pipe's own differential spans all of it. Any other needs the distance between its tappings.
        straight ??= differential is null || differential == pipe.Differential ? null : apparatus.File.Required("straight_length", "0.2 m");
        apparatus.ReadFlow(PipeFriction.FlowThrough(apparatus.Station, pipe));
        diameter = apparatus.AddSize("diameter", pipe.Pipe.Diameter);
        length = apparatus.AddSize("straight_length", straight?.Amount("0 m", "1000 m") ?? pipe.Pipe.Length, "m");
        OutletDiameter = apparatus.File.Optional("outlet_diameter")?.Amount("0.1 mm", "15 m") is { } outlet
            ? apparatus.AddSize("outlet_diameter", outlet)
            : null;
        if (apparatus.File.Optional("opening")?.OneOf(["%", "percent", "deg", "turns"], word => word) is { } word)
        {
            Opening = apparatus.AddSetting("opening", BenchUnit.Get(word), "of the valve");
            ValueDefinition key = new($"opening_{(word is "%" or "percent" ? "pct" : word)}", new ValueUnit(Opening.Unit.Symbol, 1 / Opening.Unit.Scale));
            ofOpening = new Column(key, "Opening") { IsRough = true };
        }
    }

    public static Column Coefficient { get; } = new(new ValueDefinition("loss_coefficient", ValueUnit.None), "Loss coefficient K") { Brief = "K" };

    public static Column Kv { get; } = new(new ValueDefinition("kv_m3_h", new ValueUnit("m³/h at 1 bar", 3600)), "Kv");

    /// <summary>Null for a fitting that does not move.</summary>
    public Channel? Opening { get; }

    /// <summary>Null when it is the inlet's.</summary>
    public Size? OutletDiameter { get; }

    public override IReadOnlyList<Column> Columns => [.. ofOpening is null ? [] : new[] { ofOpening }, Column.Flow, Column.Reynolds, NetLoss, Coefficient, Kv];

    public override IReadOnlyList<Column> Headline => [.. ofOpening is null ? [] : new[] { ofOpening }, Column.Flow, Coefficient, Kv];

    public override string Procedure => Opening is null
        ? "Take about six points, spread from the greatest flow down to a third of it."
        : "At each opening, take two or three points at different flows. Move the valve in one direction only, so that its slack does not count.";

    public override IEnumerable<(string, string)> Facts => [("Roughness of the straight pipe", $"{Digits.Plain(1000 * pipe.Pipe.Roughness)} mm")];

    public override Station Bench(Func<Size, double> sizes) => Apparatus.Bench(
        [], [new StationPipe(Subject, new Pipe(sizes(length), sizes(diameter), pipe.Pipe.Roughness), Apparatus.BenchFlow, differential)], []);

    internal static FittingLoss? Read(Apparatus apparatus) =>
        apparatus.Part("pipe", apparatus.Station.Pipes, pipe => pipe.Name, "the pipe that the fitting stands in") is { } pipe
            ? new FittingLoss(apparatus, pipe)
            : null;

    internal override void Reduce(Readout at, Row row)
    {
        double velocity = at[Subject, MeterValues.Velocity];
        double drop = at[Subject, PipeValues.MeasuredHeadLoss];
        double friction = at[Subject, PipeValues.HeadLoss];
        if (!at.Require(at.Flow > 0, "there is no flow"))
        {
            return;
        }

        double loss = drop + Head.OfVelocity(velocity, at.Gravity) - Head.OfVelocity(OutletVelocity(at), at.Gravity) - friction;
        if (at.Require(loss > 0, "no loss is left for the fitting: the impulse lines may be swapped, the zero wrong, or the straight length too great"))
        {
            row[Column.Flow] = at.Flow;
            row[Column.Velocity] = velocity;
            row[Column.Reynolds] = at[Subject, MeterValues.Reynolds];
            row[NetLoss] = loss;
            row[Coefficient] = loss / Head.OfVelocity(velocity, at.Gravity);
            row[Kv] = at.Flow * Math.Sqrt(KvPascals / Head.ToPressure(loss, KvDensity, at.Gravity));
            at.UncertainIf(Apparatus.Station.Fluid.IsGas && at[differential!] > CompressiblePart * at.Atmosphere,
                "the air expands at this loss, and K does not allow for it");
            if (ofOpening is not null)
            {
                row[ofOpening] = at[Opening!];
            }
        }
    }

    internal override IEnumerable<Equation> Working(Readout at, Row row)
    {
        double velocity = row[Column.Velocity];
        double g = at.Gravity;
        double friction = at[Subject, PipeValues.HeadLoss];
        double loss = row[NetLoss];
        yield return Equation.MeanVelocity(at.Flow, at[diameter]);
        yield return Equation.Reynolds(velocity, at[diameter], at.Fluid);
        yield return Equation.Of(
            "Friction of the straight pipe", "hₚ = f (L / D) v² / 2g",
            $"{at[Subject, PipeValues.FrictionFactor]} × ({at[length]} / {at[diameter]}) × {velocity}² / (2 × {g})", friction, "m");
        yield return Equation.Of(
            "Loss in the fitting (v₂ is at its outlet)", "h = Δp / (ρ g) + (v² − v₂²) / 2g − hₚ",
            $"{at[differential!]} / ({at.Fluid.Density} × {g}) + ({velocity}² − {OutletVelocity(at)}²) / (2 × {g}) − {friction}", loss, "m");
        yield return Equation.Of("Loss coefficient", "K = 2 g h / v²", $"2 × {g} × {loss} / {velocity}²", row[Coefficient]);
        yield return Equation.Of(
            "Flow coefficient", "Kv = 3600 Q √(10⁵ Pa / (1000 kg/m³ × g h))",
            $"3600 × {at.Flow} × √(100 / ({g} × {loss}))", 3600 * row[Kv], "m³/h");
    }

    internal override string? WhyImplausible(ReducedPoint point) => point.IsOutside(Coefficient, MinK, Opening is null ? MaxFixedK : MaxValveK)
        ? "no real fitting has such a K"
        : WhyTooFast(point[Column.Velocity]);

    internal override void Screen(IReadOnlyList<ReducedPoint> points)
    {
        foreach (ReducedPoint[] same in ByOpening(points))
        {
            Outliers.Flag(same, "K", LogReynolds, row => row[Coefficient], same.Length >= 7 ? 1 : 0);
        }
    }

    internal override void Conclude(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        Column x = ofOpening ?? Column.Flow;
        findings.Plots.Add(() => new Plot("Loss coefficient", x, Coefficient, [Through(Coefficient, points, findings)]) { IsLogY = ofOpening is not null });
        findings.Plots.Add(() => new Plot("Flow coefficient", x, Kv, [Through(Kv, points, findings)]));
        if (!findings.HasEnough(points.Count, 3, "K"))
        {
            return;
        }

        findings.Method.Add(
            $"K and Kv are means of the points{(Opening is null ? "" : " at each opening")}, each weighted by 1/(error bar)². K is on the inlet's velocity.");
        double? scatter = ScatterWithinOpenings(points);
        bool LacksScatter(ReducedPoint[] same) => same is [{ Jitters: [] }] && scatter is null;

        // A lone point shows no scatter of its own, so it is given that of the other openings.
        Estimate MeanOf(ReducedPoint[] same, Column column, double power) => same is [var lone]
            ? Estimate.Of(same, rows => rows[0][column], power * lone[column] * scatter ?? 0)
            : new Fit(same, LogReynolds, row => row[column], 0).Mean;
        foreach (ReducedPoint[] same in ByOpening(points))
        {
            (Column, double)? opening = ofOpening is null ? null : (ofOpening, same[0][ofOpening]);
            string where = ofOpening is null
                ? $"over {ReynoldsRange(same, findings)}"
                : $"at {Digits.Plain(Opening!.Unit.FromSi(same[0][ofOpening]))} {Opening.Unit.Symbol}";
            where += LacksScatter(same) ? ", without scatter" : "";
            Estimate k = MeanOf(same, Coefficient, 1);
            Finding found = new(Coefficient, k, where) { At = opening, IsOneOfSeries = opening is not null };
            if (findings.TryAdd(found, "Use greater flows, or a finer instrument."))
            {
                findings.Results.Add(found with { Column = Kv, Estimate = MeanOf(same, Kv, 0.5) });
                CautionIfVarying(same, k, where, findings);
            }
        }

        if (ByOpening(points).Any(LacksScatter))
        {
            findings.Cautions.Add(
                "No opening has two points, so nothing shows the scatter or a slip. The intervals are too narrow, and no K is offered to the station. "
                + "Take a second point at each opening.");
            return;
        }

        if (ByOpening(points).Any(same => same.Length == 1))
        {
            findings.Cautions.Add("Where an opening has one point, a slip cannot be seen, nor how well that setting repeats. Take a second point there.");
        }

        if (findings.Results.Where(result => result.Column == Coefficient).MinBy(result => result.Estimate.Value) is { } open)
        {
            findings.ForStation = (
                $"pipes.{Subject}, in place of the fittings that stand between the tappings",
                $"fittings: [{Digits.Of(open.Estimate.Value, 3)}]{(Opening is null ? "" : $"   # {open.Where}")}");
        }
    }

    private static void CautionIfVarying(ReducedPoint[] points, Estimate mean, string where, Findings findings)
    {
        if (points.Length < 4)
        {
            return;
        }

        Fit line = new(points, LogReynolds, row => row[Coefficient], 1);
        Estimate slope = line.Of(curve => curve.Slope);
        if (Math.Abs(slope.Value) > slope.HalfWidth && Math.Abs(slope.Value) * (line.Xs.Max() - line.Xs.Min()) > 2 * mean.HalfWidth)
        {
            findings.Cautions.Add(
                $"K {where} {(slope.Value > 0 ? "rises" : "falls")} with the flow by more than its interval. Read it from the table, at your flow.");
        }
    }

    /// <summary>The 95 % half-width of one point's K, as a part of it; null when no opening has two points.</summary>
    private double? ScatterWithinOpenings(IReadOnlyList<ReducedPoint> points) =>
        Spread.WithinGroups([.. ByOpening(points).Select(same => same.Select(point => Math.Log(point[Coefficient])).ToArray())]);

    private Trace? Through(Column column, IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        Finding[] results = [.. findings.Results.Where(result => result.Column == column)];
        if (results.Length == 0)
        {
            return null;
        }

        if (ofOpening is not null)
        {
            return new Trace("Mean at each opening", TraceKind.Fit, [.. results.Select(result => (result.At!.Value.Value, result.Estimate.Value))]);
        }

        Estimate mean = results[0].Estimate;
        double minFlow = points.Min(point => point[Column.Flow]);
        double maxFlow = points.Max(point => point[Column.Flow]);
        return new Trace("Mean, with its 95 % band", TraceKind.Fit, [(minFlow, mean.Value), (maxFlow, mean.Value)])
        {
            HalfWidths = [mean.HalfWidth, mean.HalfWidth],
        };
    }

    private double OutletVelocity(Readout at) => Bore.Velocity(at.Flow, at[OutletDiameter ?? diameter]);

    private IEnumerable<ReducedPoint[]> ByOpening(IReadOnlyList<ReducedPoint> points) =>
        points.GroupBy(point => ofOpening is null ? 0 : Math.Round(point[ofOpening], 6)).OrderBy(same => same.Key).Select(same => same.ToArray());
}
