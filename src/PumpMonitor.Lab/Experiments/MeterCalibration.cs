using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A Venturi's, nozzle's or orifice's discharge coefficient: the reference flow over the flow that the engine gives with C = 1.</summary>
public sealed class MeterCalibration : Experiment
{
    private const double MinSpanOfDifferential = 2;
    private const double MaxPlausible = 1.05;
    private const double MinPlausible = 0.5;

    // One point may stray further than their mean.
    private const double MaxAtPoint = 1.2;
    private const double MinAtPoint = 0.4;

    private static readonly Standard[] Standards =
    [
        new("cast", "cast Venturi", (pipe, throat) => new VenturiTube(pipe, throat, VenturiFinish.Cast)),
        new("machined", "machined Venturi", (pipe, throat) => new VenturiTube(pipe, throat, VenturiFinish.Machined)),
        new("welded", "welded Venturi", (pipe, throat) => new VenturiTube(pipe, throat, VenturiFinish.Welded)),
        new("corner", "orifice with corner taps", (pipe, throat) => new OrificePlate(pipe, throat, OrificeTaps.Corner)),
        new("flange", "orifice with flange taps", (pipe, throat) => new OrificePlate(pipe, throat, OrificeTaps.Flange)),
        new("d_d2", "orifice with D and D/2 taps", (pipe, throat) => new OrificePlate(pipe, throat, OrificeTaps.DAndHalfD)),
        new("isa_nozzle", "ISA 1932 nozzle", (pipe, throat) => new IsaNozzle(pipe, throat)),
        new("long_radius_nozzle", "long-radius nozzle", (pipe, throat) => new LongRadiusNozzle(pipe, throat)),
    ];

    private static readonly Column OfStandard = new(new ValueDefinition("iso_5167_coefficient", ValueUnit.None), "C by ISO 5167");

    private readonly Size pipeDiameter;
    private readonly Size throatDiameter;
    private readonly Standard standard;

    private MeterCalibration(Apparatus apparatus, StationMeter meter)
        : base(apparatus, meter.Name)
    {
        Meter = meter;
        apparatus.Use(meter.Differential, meter.Pressure);
        apparatus.ReadFlow(null, meter);
        pipeDiameter = apparatus.AddSize("pipe_diameter", meter.PipeDiameter);
        throatDiameter = apparatus.AddSize("throat_diameter", meter.Throat!.ThroatDiameter);
        string own = meter.Throat switch
        {
            VenturiTube tube => $"{tube.Finish}".ToLowerInvariant(),
            OrificePlate plate => plate.Taps switch { OrificeTaps.Corner => "corner", OrificeTaps.Flange => "flange", _ => "d_d2" },
            IsaNozzle => "isa_nozzle",
            LongRadiusNozzle => "long_radius_nozzle",
            _ => Shape == ThroatShape.SquareEdged ? "corner" : "machined",
        };
        standard = apparatus.File.Optional("compare_with")?.OneOf(Standards, known => known.Name) ?? Array.Find(Standards, known => known.Name == own)!;
    }

    public static Column Coefficient { get; } = new(MeterValues.DischargeCoefficient, "Discharge coefficient C") { Brief = "C" };

    public static Column Exponent { get; } = new(new ValueDefinition("flow_exponent", ValueUnit.None), "Exponent of Q against Δp");

    public static Column FromStandard { get; } = new(new ValueDefinition("iso_5167_deviation_pct", ValueUnit.Percent), "Deviation from ISO 5167");

    /// <summary>As the station file has it.</summary>
    public StationMeter Meter { get; }

    public override IReadOnlyList<Column> Columns => [Column.Flow, Column.Differential, Column.Reynolds, Coefficient, OfStandard];

    public override IReadOnlyList<Column> Headline => [Column.Flow, Column.Reynolds, Coefficient];

    public override string Procedure => "Take about eight points, spread from the greatest flow down to a quarter of it.";

    public override IEnumerable<(string, string)> Facts =>
        [("Diameter ratio β", Digits.Of(Meter.Throat!.Beta)), ("Compared with", $"ISO 5167, {standard.Title}")];

    private ThroatShape Shape => Meter.Throat is OrificePlate ? ThroatShape.SquareEdged : (Meter.Throat as CalibratedMeter)?.Shape ?? ThroatShape.Contoured;

    public override Station Bench(Func<Size, double> sizes)
    {
        CalibratedMeter ideal = new(sizes(pipeDiameter), Math.Min(sizes(throatDiameter), 0.9999 * sizes(pipeDiameter)), 1, Shape);
        return Apparatus.Bench([Meter with { Throat = ideal, Cutoff = 0 }], [], []);
    }

    internal static MeterCalibration? Read(Apparatus apparatus)
    {
        IEnumerable<StationMeter> suitable = apparatus.Station.Meters.Where(meter => meter.Throat is not null);
        StationMeter? chosen = apparatus.Part("meter", suitable, meter => meter.Name, "a Venturi, nozzle or orifice");
        return chosen is null ? null : new MeterCalibration(apparatus, chosen);
    }

    internal override void Reduce(Readout at, Row row)
    {
        double ideal = at[Subject, MeasuredValues.Flow];
        if (at.Require(ideal > 0, $"{Subject}: there is no differential") && at.Require(at.Flow > 0, "there is no reference flow"))
        {
            row[Column.Flow] = at.Flow;
            row[Column.Differential] = at[Meter.Differential];
            row[Coefficient] = at.Flow / ideal;
            row[Column.Reynolds] = at[Subject, MeterValues.Reynolds] * row[Coefficient];
            row[OfStandard] = StandardMeter.DischargeCoefficientAt(row[Column.Reynolds]);
        }
    }

    internal override IEnumerable<Equation> Working(Readout at, Row row)
    {
        double throat = at[throatDiameter];
        double beta = Meter.Throat!.Beta;
        double differential = row[Column.Differential];
        double ideal = at.Flow / row[Coefficient];
        double velocity = Bore.Velocity(at.Flow, at[pipeDiameter]);
        double density = row[Column.Reynolds] * at.Fluid.DynamicViscosity / (velocity * at[pipeDiameter]);
        double expansibility = ideal / (Bore.Area(throat) * Math.Sqrt(2 * differential / (density * (1 - Math.Pow(beta, 4)))));
        yield return Equation.Of(
            "Ideal flow (ε is 1 for a liquid)", "Q₁ = ε (π d² / 4) √(2 Δp / (ρ (1 − β⁴)))",
            $"{expansibility} × (π × {throat}² / 4) × √(2 × {differential} / ({density} × (1 − {beta}⁴)))", ideal, "m³/s");
        yield return Equation.Of("Discharge coefficient", "C = Q / Q₁", $"{at.Flow} / {ideal}", row[Coefficient]);
        yield return Equation.MeanVelocity(at.Flow, at[pipeDiameter]);
        yield return Equation.Reynolds(velocity, at[pipeDiameter], new Fluid(density, at.Fluid.DynamicViscosity));
    }

    internal override IEnumerable<(string, Row)> OwnShifts(Row row) =>
        [("ISO 5167's own C", row.With(OfStandard, row[OfStandard] * (1 + (Reduction.Nudge * StandardUncertainty(row[Column.Reynolds])))))];

    internal override string? WhyImplausible(ReducedPoint point) => point.IsOutside(Coefficient, MinAtPoint, MaxAtPoint)
        ? "no real meter has such a C"
        : WhyTooFast(Bore.Velocity(point[Column.Flow], pipeDiameter.Value));

    internal override void Screen(IReadOnlyList<ReducedPoint> points) =>
        Outliers.Flag(points, "C", LogReynolds, row => row[Coefficient], points.Count >= 7 ? 1 : 0);

    internal override void Conclude(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        bool isSpread = points.Count >= 3
            && points.Max(point => point[Column.Differential]) >= MinSpanOfDifferential * points.Min(point => point[Column.Differential]);
        int degree = isSpread && points.Count >= 5 ? 1 : 0;
        Fit? fit = findings.HasEnough(points.Count, 3, "C") ? new Fit(points, LogReynolds, row => row[Coefficient], degree) : null;
        Fit PowerLaw(Func<Row, double> of) => new(points, row => Math.Log(row[Column.Differential]), row => Math.Log(of(row)), 1);
        Fit? law = isSpread ? PowerLaw(row => row[Column.Flow]) : null;
        findings.Plots.Add(() => new Plot("Discharge coefficient", Column.Reynolds, Coefficient, fit is null ? [] :
        [
            fit.Band("Fit, with its 95 % band", Math.Exp),
            Trace.Of($"ISO 5167, {standard.Title}", TraceKind.Reference, Math.Exp(fit.Xs.Min()), Math.Exp(fit.Xs.Max()), StandardMeter.DischargeCoefficientAt),
        ]));
        findings.Plots.Add(() => new Plot("Flow against differential", Column.Differential, Column.Flow, law is null ? [] :
        [
            Trace.Of(
                Apparatus.Station.Fluid.IsGas ? "Power law of Q itself, with its expansion" : "Power law", TraceKind.Fit,
                Math.Exp(law.Xs.Min()), Math.Exp(law.Xs.Max()), x => Math.Exp(law.Curve.At(Math.Log(x))), isLog: true),
        ])
        { IsLogX = true, IsLogY = true });
        if (fit is null)
        {
            return;
        }

        findings.Method.Add(
            "C is the mean of the points, each weighted by 1/(error bar)². The exponent is the slope of a weighted line through "
            + "ln (Q √ρ / ε) against ln Δp, so that neither a gas's expansion nor a change of density counts in it.");
        double reynolds = Math.Exp(fit.Curve.Centre);
        Finding mean = new(Coefficient, fit.Mean, $"over {ReynoldsRange(points, findings)}");
        if (findings.TryAdd(mean with { At = (Column.Reynolds, reynolds) }, "Use greater flows, or a finer instrument."))
        {
            CompareWithStandard(points, findings);
            Offer(fit, mean.Estimate, isSpread, findings);
        }

        if (law is null)
        {
            findings.Withheld.Add("The exponent needs a greatest differential of at least twice the least. Take points at other flows.");
        }
        else
        {
            // C √Δp is Q √ρ / ε, but for a constant.
            Estimate slope = PowerLaw(row => row[Coefficient] * Math.Sqrt(row[Column.Differential])).Of(line => line.Slope);
            string where = $"{(Apparatus.Station.Fluid.IsGas ? "of Q/ε, at one density; " : "")}0.5 when C is constant";
            findings.TryAdd(new Finding(Exponent, slope, where), "Take points over a wider range of flows.");
        }
    }

    private DifferentialMeter StandardMeter => field ??= standard.Make(pipeDiameter.Value, throatDiameter.Value);

    // It depends on the Reynolds number alone, so any liquid will do.
    private double StandardUncertainty(double reynolds)
    {
        Fluid liquid = new(1000, 1e-3);
        double flow = Bore.Flow(reynolds * liquid.KinematicViscosity / pipeDiameter.Value, pipeDiameter.Value);
        if (StandardMeter.DifferentialAt(flow, liquid) is not { HasValue: true, Value: > 0 and < double.PositiveInfinity and var differential })
        {
            return 0;
        }

        Result<MeterFlow> metered = StandardMeter.AtDifferential(differential, liquid);
        return metered.HasValue ? metered.Value.RelativeUncertainty ?? 0 : 0;
    }

    private void CompareWithStandard(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        Estimate deviation = new Fit(points, LogReynolds, row => (row[Coefficient] / row[OfStandard]) - 1, 0).Mean;
        findings.Results.Add(new Finding(FromStandard, deviation, $"{standard.Title}, with the standard's own uncertainty"));
        MeterLimits limits = points.Aggregate(MeterLimits.None, (all, point) => all | StandardMeter.LimitsExceededAt(point[Column.Reynolds]));
        if (limits != MeterLimits.None)
        {
            findings.Cautions.Add($"This test is {MeterLimitWords.Describe(StandardMeter, limits)}. The standard's C need not hold here.");
        }
    }

    private void Offer(Fit fit, Estimate mean, bool isSpread, Findings findings)
    {
        if (mean.Low > MaxPlausible || mean.High < MinPlausible)
        {
            findings.Cautions.Add("No real meter has such a C. Check the diameters, the readings' units and the reference flow.");
            return;
        }

        // A slope counts only if it is more than the instruments could have made, and large enough to matter.
        Estimate slope = fit.Of(line => line.Slope);
        double[] ends = [fit.Xs.Min(), fit.Xs.Max()];
        bool varies = Math.Abs(slope.Value) > slope.HalfWidth && Math.Abs(slope.Value) * (ends[1] - ends[0]) > Math.Max(0.005 * mean.Value, mean.HalfWidth);
        string value = !varies ? Digits.Of(mean.Value)
            : $"[{string.Join(", ", ends.Select(end => $"{{ reynolds: {Math.Exp(end):0}, value: {Digits.Of(fit.Curve.At(end))} }}"))}]";
        double worst = WorstError(fit, isSpread, varies ? fit.Curve.At : _ => mean.Value);
        if (varies)
        {
            findings.Cautions.Add("C changes with the Reynolds number, so the lines for the station file give it at both ends of the range.");
        }

        string accuracy = "";
        if (findings.HasEveryAccuracy)
        {
            accuracy = $"\naccuracy: {Digits.Plain(Math.Ceiling(1000 * worst) / 10)} %";
            findings.Method.Add(
                "The offered 'accuracy' holds over the whole range tested: it is the most by which the offered C departs from the points' trend, "
                + "plus the interval of a line through them there.");
        }

        findings.ForStation = ($"meters.{Subject}, for {ReynoldsRange(fit.Points, findings)}", $"discharge_coefficient: {value}{accuracy}");
    }

    /// <summary>How far an offered C may be from the true one anywhere in the range, as a part of it. The mean's interval holds only in the middle.</summary>
    private static double WorstError(Fit fit, bool isSpread, Func<double, double> offered)
    {
        Fit Of(int degree) => new(fit.Points, LogReynolds, row => row[Coefficient], isSpread ? degree : 0);
        Fit line = Of(1);
        Fit trend = fit.Points.Count >= 5 ? Of(2) : line;
        return ((double[])[fit.Xs.Min(), fit.Curve.Centre, fit.Xs.Max()])
            .Max(at => (Math.Abs(trend.Curve.At(at) - offered(at)) + line.At(at).HalfWidth) / offered(at));
    }

    private sealed record Standard(string Name, string Title, Func<double, double, DifferentialMeter> Make);
}
