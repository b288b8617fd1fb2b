using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Estimates;

/// <summary>A pump's flow from its speed and its head or power, by its curve and the affinity laws.</summary>
internal sealed class CurveEstimate
{
    /// <summary>Below this relative speed the affinity laws and the sensors' errors swamp an estimate.</summary>
    public const double MinSpeed = 0.3;

    // A motor's efficiency changes with its load.
    private const double MotorTolerance = 0.05;

    private readonly Curve curve;
    private readonly CurveBand band;
    private readonly double nominalFlow;
    private readonly int exponent;
    private readonly string tooSlow, beyondPoints, offCurve, twoFlows, flat;

    /// <param name="exponent">Of the speed, in the affinity law.</param>
    private CurveEstimate(StationPump pump, CurveFacts facts, string quantity, Curve curve, int exponent, double tolerance, double resistance)
    {
        (this.curve, nominalFlow, this.exponent) = (curve, facts.NominalFlow, exponent);
        band = new CurveBand(curve, EndOf(pump.Curve!.Head, facts), tolerance, resistance);
        tooSlow = $"{pump.Name} runs too slowly for its flow to be estimated";
        beyondPoints = $"the flow of {pump.Name} from its {quantity} is beyond the points of its curve";
        offCurve = $"the flow of {pump.Name} is ambiguous: no point of its curve has this {quantity}";
        twoFlows = $"the flow of {pump.Name} is ambiguous: its curve has this {quantity} at two flows";
        flat = $"the flow of {pump.Name} is ambiguous: its {quantity} curve is too flat here";
    }

    /// <param name="resistance">The head that is measured is the pump's less this × flow².</param>
    public static CurveEstimate ByHead(StationPump pump, CurveFacts facts, double resistance) =>
        new(pump, facts, "head", pump.Curve!.Head, 2, pump.CurveTolerance, resistance);

    public static CurveEstimate ByPower(StationPump pump, CurveFacts facts, bool isElectrical) =>
        new(pump, facts, "power", facts.Power!, 3, double.Hypot(pump.CurveTolerance, isElectrical ? MotorTolerance : 0), 0);

    /// <returns>The signals of a <see cref="FlowRange"/>.</returns>
    public Signal[] Add(StationModel model, string errorName, Signal measured, PumpMotion motion) =>
        model.Graph.Decide([measured, motion.Speed!.Value, motion.Running, model.AddError(errorName)], FlowRange.Signals, (x, results) =>
            (PumpMotion.IsStopped(x[2]) ? FlowRange.Exactly(0) : Estimate(Reading.Worst(x), x[0].Value, x[1].Value).OffBy(x[3].Value)).WriteTo(results));

    /// <summary>The highest flow that the curve itself gives.</summary>
    public double FlowAt(double value, double speed) => speed * band.FlowsAt(AtRatedSpeed(value, speed)).Flow;

    // The band goes a little beyond the last point, but never near no head, which is what a dry pump has.
    private static double EndOf(Curve head, CurveFacts facts) =>
        Roots.Find(flow => head.At(flow) - (0.15 * facts.HighestHead), facts.NominalFlow, Math.Max(facts.NominalFlow, 1.25 * head.LastX)) is { HasValue: true } end
            ? end.Value
            : 1.25 * head.LastX;

    private double AtRatedSpeed(double value, double speed) => value / (speed * speed * (exponent == 3 ? speed : 1));

    private FlowRange Estimate(Reading quality, double value, double speed)
    {
        if (!quality.IsUsable || speed < MinSpeed)
        {
            return FlowRange.Exactly(quality.IsUsable ? Reading.Bad(tooSlow) : quality);
        }

        var (flow, roots, min, max) = band.FlowsAt(AtRatedSpeed(value, speed));
        bool isOff = double.IsNaN(min), isPastShutOff = isOff && flow == 0;
        (min, max) = isPastShutOff ? (0, 0.05 * nominalFlow) : isOff ? (0, band.End) : (min, max);
        flow = roots > 1 ? (min + max) / 2 : flow;
        Reading centre = (quality with { Value = speed * flow }).UncertainIf(isOff || !curve.Covers(flow), beyondPoints, QualityReasons.Extrapolated);
        FlowRange range = FlowRange.Between(centre, speed * min, speed * max);

        // The band's end is no estimate, however little of the band is left there.
        bool isPastEnd = roots == 0 && flow == band.End;
        return range with
        {
            Spread = isPastEnd ? speed * band.End : range.Spread,
            Ambiguity = isPastEnd || (isOff && !isPastShutOff) ? offCurve
                : roots > 1 ? twoFlows
                : range.Spread > FlowRange.WidestUseful * speed * nominalFlow ? flat : null,
        };
    }
}
