using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Lab.Statistics;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A Pitot tube moved across a round pipe: the velocity profile, the flow, and the profile factor of the axis.</summary>
public sealed class Traverse : Experiment
{
    private const double MinRuleError = 0.003;
    private const double MaxOfferedError = 0.1;
    private const double MaxAxisDeparture = 0.03;
    private const double Significance = 0.05;

    private static readonly Column Radius = new(new ValueDefinition("relative_radius", ValueUnit.None), "Position r/R") { IsRough = true };
    private static readonly Column PointVelocity = new(MeterValues.PointVelocity, "Velocity");
    private static readonly Column Area = new(new ValueDefinition("area_m2", new ValueUnit("m²")), "Area");

    private readonly StationMeter meter;
    private readonly Size diameter;
    private readonly Size coefficient;
    private readonly TraverseRule planned;

    private Traverse(Apparatus apparatus, StationMeter meter)
        : base(apparatus, meter.Name)
    {
        this.meter = meter;
        apparatus.Use(meter.Differential, meter.Pressure);
        diameter = apparatus.AddSize("pipe_diameter", meter.PipeDiameter);
        coefficient = apparatus.AddSize("coefficient", meter.Pitot!.Coefficient, null);
        var (_, min, max, of) = apparatus.File.Optional("rule")?.Choice(TraverseRule.Kinds.Select(kind => (kind.Word, kind))) ?? TraverseRule.Kinds[0];
        planned = of(apparatus.File.Optional("points_per_radius")?.WholeNumber(min, max) ?? 4);
        Depth = apparatus.AddSetting("depth", apparatus.Units.OfSize, "of the probe's tip, from the near inside wall");
        Depths = PitotTraverse.InsertionDepths([0, .. planned.Radii], meter.PipeDiameter);
    }

    public static Column MeanVelocity { get; } = new(MeterValues.Velocity, "Mean velocity");

    public static Column ProfileFactor { get; } = new(new ValueDefinition("profile_factor", ValueUnit.None), "Profile factor");

    public Channel Depth { get; }

    /// <summary>Where to put the probe: the rule's positions, and the axis.</summary>
    public IReadOnlyList<double> Depths { get; }

    public override IReadOnlyList<Column> Columns => [Radius, Column.Differential, PointVelocity];

    public override IReadOnlyList<Column> Headline => [Radius, PointVelocity];

    public override string Procedure =>
        $"Hold the flow steady. Put the probe's tip at each of these depths from the near inside wall ({planned.Name}, and the axis): {Listed(Depths)}.";

    public override IEnumerable<(string, string)> Facts => [($"Planned depths ({planned.Name}, and the axis)", Listed(Depths))];

    public override Station Bench(Func<Size, double> sizes) =>
        Apparatus.Bench([meter with { Pitot = new PitotMeter(sizes(diameter), 1, sizes(coefficient)), Cutoff = 0 }], [], []);

    public override (Channel, double)? NextSetting(IReadOnlyList<Point> taken) => Depths
        .Where(depth => !taken.Any(point => point.Use != PointUse.Dropped
            && Math.Abs((point.Readings.GetValueOrDefault(Depth.Name)?.Mean ?? -1) - depth) <= TraverseRule.Near * diameter.Value / 2))
        .Select(depth => ((Channel, double)?)(Depth, depth))
        .FirstOrDefault();

    internal static Traverse? Read(Apparatus apparatus) =>
        apparatus.Part("meter", apparatus.Station.Meters.Where(meter => meter.Pitot is not null), meter => meter.Name, "a meter of type 'pitot'") is { } meter
            ? new Traverse(apparatus, meter)
            : null;

    internal override void Reduce(Readout at, Row row)
    {
        // The depths were set by the stated bore, so its tolerance moves only the area.
        double radius = (2 * at[Depth] / diameter.Value) - 1;
        row[Radius] = Math.Abs(radius) < 1e-9 ? 0 : radius;
        row[PointVelocity] = at[Subject, MeterValues.PointVelocity];
        row[Column.Differential] = at[meter.Differential];
        row[Column.Reynolds] = at[Subject, MeterValues.Reynolds];
        row[Area] = Bore.Area(at[diameter]);
        at.Require(Math.Abs(radius) < 1, $"its depth is not inside the pipe, which is {diameter.Format(diameter.Value)} across");
        at.Require(row[PointVelocity] > 0, $"{Subject}: there is no differential");
    }

    internal override IEnumerable<Equation> Working(Readout at, Row row)
    {
        double density = row[Column.Reynolds] * at.Fluid.DynamicViscosity / (row[PointVelocity] * at[diameter]);
        double differential = row[Column.Differential];
        double expansibility = row[PointVelocity] / (at[coefficient] * Math.Sqrt(2 * differential / density));
        yield return Equation.Of("Position", "r/R = 2 y / D − 1", $"2 × {at[Depth]} / {at[diameter]} − 1", row[Radius]);
        yield return Equation.Of(
            "Velocity at the tip (ε is 1 for a liquid)", "u = C ε √(2 Δp / ρ)",
            $"{at[coefficient]} × {expansibility} × √(2 × {differential} / {density})", row[PointVelocity], "m/s");
    }

    internal override string? WhyImplausible(ReducedPoint point) => WhyTooFast(point[PointVelocity]);

    internal override void Screen(IReadOnlyList<ReducedPoint> points) =>
        Outliers.FlagWithEnds(points, "velocity", LogDistance, row => row[PointVelocity], IsLaminar(points) ? 3 : 2);

    internal override void Conclude(IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        double[] radii = [.. points.Select(point => point[Radius])];
        TraverseRule? rule = TraverseRule.FollowedBy(radii, planned);
        bool isLaminar = IsLaminar(points);
        bool hasAxis = radii.Any(radius => TraverseRule.IsOn(0, radius));
        Result<double> MeanOf(IEnumerable<double> velocities) =>
            rule?.MeanVelocity([.. radii.Zip(velocities)]) ?? PitotTraverse.Integrate(radii.Zip(velocities), isLaminar ? 1 : 7);
        double Mean(Row[] rows) => MeanOf(rows.Select(row => row[PointVelocity])).Value;
        double Axis(Row[] rows) => rows.Where((_, i) => TraverseRule.IsOn(0, radii[i])).Average(row => row[PointVelocity]);

        Row[] values = [.. points.Select(point => point.Values)];
        bool isEnough = points.Count > 0 && MeanOf(radii.Select(_ => 1.0)).HasValue;
        Trace[] Lines()
        {
            string label = isLaminar ? "Parabola with that mean" : "1/7 power law with that mean";
            int exponent = isLaminar ? 0 : 7;
            return
            [
                new Trace("Mean velocity", TraceKind.Fit, [(-1, Mean(values)), (1, Mean(values))]),
                Trace.Of(label, TraceKind.Reference, -0.995, 0.995, radius => Mean(values) * Shape(exponent, radius)),
            ];
        }

        findings.Plots.Add(() => new Plot("Velocity profile", Radius, PointVelocity, isEnough ? Lines() : []) { Spans = [(-1, 0), (1, 0)] });
        if (!isEnough)
        {
            findings.Withheld.Add("The flow needs readings at three radii or more, from inside half the pipe's radius to outside 0.7 of it.");
            return;
        }

        TraverseProfile profile = new([.. points.Select(point => (point[Radius], point[PointVelocity]))], isLaminar);
        if (profile.PeaksAtWall)
        {
            findings.Withheld.Add(
                "The velocity is greater at the wall than in the middle, as in no settled flow. A depth is measured from the near wall, and is not a radius. "
                + "If the depths are right, move away from the bend or valve.");
            return;
        }

        // What these positions would make of ideal profiles is the error of the method itself.
        double ruleError = (isLaminar ? [0] : (int[])[5, 7, 10]).Max(n => Math.Abs(MeanOf(radii.Select(r => Shape(n, r))).Value - 1));
        Row[] WithOneNudged(int i) =>
        [
            .. values[..i], new Row { [PointVelocity] = values[i][PointVelocity] + (Reduction.Nudge * profile.Scatter), [Area] = values[i][Area] },
            .. values[(i + 1)..],
        ];
        Estimate Of(Func<Row[], double> calculate) => Estimate
            .Of(points, calculate, Spread.RootSumSquare(values.Select((_, i) => (calculate(WithOneNudged(i)) - calculate(values)) / Reduction.Nudge)))
            .With("integration", Math.Max(MinRuleError, ruleError) * calculate(values))
            .With("lopsided profile", profile.Lopsidedness / 2 * calculate(values));

        double[] missing = rule?.Missing(radii) ?? [];
        string method = rule switch
        {
            null => "integrated between the readings and out to the wall",
            _ when missing.Length == 0 => $"{rule.Name}, {rule.Radii.Count} points a radius",
            _ => $"{rule.Name}, with only {(2 * rule.Radii.Count) - missing.Length} of its {2 * rule.Radii.Count} positions",
        };
        findings.Method.Add(
            $"The mean velocity is {(rule is null ? method : $"the plain mean over the radii ({method})")}; the flow is that times the area. "
            + "The profile factor is the mean over the velocity on the axis. "
            + "'Integration' is the error that the same positions make on ideal profiles, and at least 0.3 %. "
            + "'Lopsided profile' is half the difference between the two sides.");
        if (!findings.TryAdd(new Finding(Column.Flow, Of(rows => Mean(rows) * rows[0][Area]), method), "Use a greater flow, or a finer instrument."))
        {
            return;
        }

        findings.Results.Add(new Finding(MeanVelocity, Of(Mean)));
        findings.Working.Add(Equation.Of(
            "Flow", "Q = ū π D² / 4", $"{Mean(values)} × π × {diameter.Value}² / 4", Mean(values) * values[0][Area], "m³/s"));
        Caution(profile, rule, missing, findings);
        if (!hasAxis)
        {
            findings.Withheld.Add($"The profile factor needs a reading on the axis, at a depth of {diameter.Format(diameter.Value / 2)}.");
            return;
        }

        double reynolds = Mean(values) * points.Average(point => point[Column.Reynolds] / point[PointVelocity]);
        Estimate ratio = WithAxisUncertainty(Of(rows => Mean(rows) / Axis(rows)), points, findings);
        Finding factor = new(ProfileFactor, ratio, $"for the probe on the axis, at Re {findings.Units.Bare(Column.Reynolds, reynolds)}");
        if (findings.TryAdd(factor with { At = (Column.Reynolds, reynolds) }, "Use a greater flow, or a finer instrument."))
        {
            findings.Working.Add(Equation.Of("Profile factor", "k = ū / u₀", $"{Mean(values)} / {Axis(values)}", factor.Estimate.Value));
            if (profile.IsLopsided || factor.Estimate.HalfWidth > MaxOfferedError * factor.Estimate.Value)
            {
                findings.Cautions.Add(
                    $"The profile factor is not offered to the station: {(profile.IsLopsided ? "the profile is lopsided" : "it is uncertain by over 10 %")}.");
                return;
            }

            findings.ForStation = ($"meters.{Subject}, with the probe back on the axis", $"profile_factor: {Digits.Of(factor.Estimate.Value, 3)}");
        }
    }

    // Against ln of the distance from the wall, both sides of a sound profile lie on one gentle curve.
    private static double LogDistance(Row row) => Math.Log(1 - Math.Abs(row[Radius]));

    /// <summary>The profile factor rests wholly on the axis, where one reading has no twin on the other side to check it.</summary>
    private static Estimate WithAxisUncertainty(Estimate factor, IReadOnlyList<ReducedPoint> points, Findings findings)
    {
        if (points.Index().Where(each => TraverseRule.IsOn(0, each.Item[Radius])).ToArray() is not [var (index, axis)])
        {
            return factor;
        }

        Fit profile = new(points, LogDistance, row => row[PointVelocity], IsLaminar(points) ? 3 : 2);
        double part = profile.DepartureOf(index, Significance) / axis[PointVelocity] ?? 0;
        if (part is not (> MaxAxisDeparture or < -MaxAxisDeparture))
        {
            return factor;
        }

        findings.Cautions.Add(
            $"The one reading on the axis is {Digits.Of(100 * Math.Abs(part), 2)} % from the other points' curve, and the profile factor's interval "
            + "allows for that. Take a second there.");
        return factor.Reaching("axis off the others' curve", part / (1 - part) * factor.Value);
    }

    /// <summary>An ideal profile whose mean is 1: u ∝ y^(1/n), or a parabola for n = 0.</summary>
    private static double Shape(int n, double radius) =>
        n == 0 ? 2 * (1 - (radius * radius)) : (n + 1) * ((2 * n) + 1) / (2.0 * n * n) * Math.Pow(1 - Math.Abs(radius), 1.0 / n);

    // A laminar flow is twice as fast on its axis as on average.
    private static bool IsLaminar(IReadOnlyList<ReducedPoint> points) => points.All(point => point[Column.Reynolds] <= 2 * Friction.LaminarLimit);

    private string Listed(IEnumerable<double> depths) => $"{string.Join(", ", depths.Select(Depth.Rounded))} {Depth.Unit.Symbol}";

    private void Caution(TraverseProfile profile, TraverseRule? rule, double[] missing, Findings findings)
    {
        if (profile.IsOneSided)
        {
            findings.Cautions.Add("Only one side of the pipe was read. The results hold only if the profile is symmetrical.");
        }
        else if (missing.Length > 0)
        {
            findings.Cautions.Add(
                $"The rule lacks a sound reading at {Listed(missing.Select(radius => (1 + radius) * diameter.Value / 2))}, so the other side's stands in. "
                + "Take a point there.");
        }

        if (profile.IsLopsided)
        {
            findings.Cautions.Add(
                $"The two sides differ by {Digits.Of(100 * profile.Lopsidedness, 2)} %. Traverse a second diameter, or move away from the bend.");
        }

        if (rule is null)
        {
            findings.Cautions.Add(
                "The depths are not those of a whole rule, so the profile is integrated, and a law is assumed from the last reading to the wall.");
        }
    }
}
