using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A pump's flow from its speed and its head or power, by its curve and the affinity laws.</summary>
internal sealed class CurveEstimate
{
    /// <summary>Below this relative speed the affinity laws and the sensors' errors swamp an estimate.</summary>
    public const double MinSpeed = 0.3;

    // How far a motor may lie from its stated efficiency at full load.
    private const double MotorTolerance = 0.05;

    // The error of the affinity laws for each unit of relative speed away from the curve's. Bearings and seals make that of the power greater.
    private const double HeadAffinityError = 0.1;
    private const double PowerAffinityError = 0.2;

    // The band goes this far beyond the curve's last flow, but stops at this part of its highest head, since less is what a dry pump makes.
    private const double MaxBeyondLastPoint = 1.25;
    private const double MinPartOfHighestHead = 0.15;

    // A pump that is beyond the shut-off end of its band delivers at most this part of its nominal flow.
    private const double MaxFlowPastShutOff = 0.05;

    private readonly PumpStateSignals state;
    private readonly Curve curve;
    private readonly CurveBand band;
    private readonly double nominalFlow;
    private readonly double tolerance;
    private readonly bool isOfPower;
    private readonly bool isElectrical;
    private readonly string tooSlow;
    private readonly string beyondPoints;
    private readonly string offCurve;
    private readonly string twoFlows;
    private readonly string tooFlat;
    private readonly string speedHasMoved;

    private CurveEstimate(PumpModel pump, bool isOfPower, bool isElectrical, double resistance)
    {
        this.isOfPower = isOfPower;
        this.isElectrical = isElectrical;
        tolerance = double.Hypot(pump.Settings.CurveTolerance, isElectrical ? MotorTolerance : 0);
        state = pump.State;
        curve = isOfPower ? pump.Curve!.Power! : pump.Settings.Curve!.Head;
        nominalFlow = pump.Curve!.NominalFlow;
        band = new CurveBand(curve, EndFlowOf(pump), tolerance, resistance);

        string quantity = isOfPower ? "power" : "head";
        tooSlow = $"{pump.Name} runs too slowly for its flow to be estimated";
        beyondPoints = $"the flow of {pump.Name} from its {quantity} is beyond the points of its curve";
        offCurve = $"the flow of {pump.Name} is ambiguous: no point of its curve has this {quantity}";
        twoFlows = $"the flow of {pump.Name} is ambiguous: its curve has this {quantity} at two flows";
        tooFlat = $"the flow of {pump.Name} is ambiguous: its {quantity} curve is too flat here";
        speedHasMoved = $"the flow of {pump.Name} is not known: its speed sensor is bad, and its {quantity} does not fit its last good speed";
    }

    /// <param name="resistance">The head that is measured is the pump's less this × flow².</param>
    public static CurveEstimate ByHead(PumpModel pump, double resistance) => new(pump, isOfPower: false, isElectrical: false, resistance);

    public static CurveEstimate ByPower(PumpModel pump, bool isElectrical) => new(pump, isOfPower: true, isElectrical, resistance: 0);

    /// <param name="measured">The head or the power.</param>
    /// <returns>The signals of a <see cref="FlowRange"/>.</returns>
    public Signal[] AddTo(StationModelBuilder model, string errorName, Signal measured) =>
        model.Graph.Decide([measured, state.Speed!.Value, state.Running, model.AddError(errorName)], FlowRange.SignalCount, Calculate);

    /// <summary>The highest flow that the curve itself gives.</summary>
    public double FlowAt(double value, double speed) => speed * band.Match(AtRatedSpeed(value, speed)).Flow;

    private static double EndFlowOf(PumpModel pump)
    {
        Curve head = pump.Settings.Curve!.Head;
        CurveFacts facts = pump.Curve!;
        double farthest = MaxBeyondLastPoint * head.LastX;
        Result<double> atLowHead = Roots.Find(
            flow => head.At(flow) - (MinPartOfHighestHead * facts.HighestHead), facts.NominalFlow, Math.Max(facts.NominalFlow, farthest));
        return atLowHead.HasValue ? atLowHead.Value : farthest;
    }

    // Head goes with the square of the speed, and power with its cube.
    private double AtRatedSpeed(double value, double speed) => value / (isOfPower ? speed * speed * speed : speed * speed);

    private BandMatch Match(double measured, double speed)
    {
        // The band already holds the tolerance. The affinity laws' error is independent of it, so the two add as squares.
        double affinityError = (isOfPower ? PowerAffinityError : HeadAffinityError) * (1 - speed);
        double value = AtRatedSpeed(measured, speed);
        double allowance = Math.Abs(value) * (double.Hypot(tolerance, affinityError) - tolerance);

        // A motor at part load only ever gives less to its shaft than its stated efficiency says.
        double motorLoss = isElectrical ? AtRatedSpeed(MotorLoss.ExtraPowerAt(measured, fullLoad: curve.At(nominalFlow)), speed) : 0;
        return band.Match(value, minValue: value - allowance - motorLoss, maxValue: value + allowance);
    }

    private void Calculate(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        double measured = input.NextValue();
        Reading speed = input.Next();
        Reading running = input.Next();
        double error = input.NextValue();
        FlowRange range = running.IsOff
            ? FlowRange.Exactly(0)
            : Estimate(Reading.Worst(inputs), measured, speed.Value, isSpeedAssumed: speed.Has(QualityReasons.StandIn)).OffBy(error);
        range.WriteTo(outputs);
    }

    private FlowRange Estimate(Reading quality, double measured, double speed, bool isSpeedAssumed)
    {
        if (!quality.IsUsable)
        {
            return FlowRange.Exactly(quality);
        }

        if (speed < MinSpeed)
        {
            return FlowRange.Exactly(Reading.Bad(tooSlow));
        }

        BandMatch match = Match(measured, speed);
        bool isOutsideBand = double.IsNaN(match.Min);
        if (isOutsideBand && isSpeedAssumed)
        {
            return FlowRange.Exactly(Reading.Bad(speedHasMoved, QualityReasons.StandIn | QualityReasons.Ambiguous));
        }

        bool isPastShutOff = isOutsideBand && match.Flow == 0;
        if (isOutsideBand)
        {
            match = match with { Min = 0, Max = isPastShutOff ? MaxFlowPastShutOff * nominalFlow : band.EndFlow };
        }

        double flow = match.Crossings > 1 ? (match.Min + match.Max) / 2 : match.Flow;
        Reading centre = (quality with { Value = speed * flow }).UncertainIf(isOutsideBand || !curve.Covers(flow), beyondPoints, QualityReasons.Extrapolated);
        FlowRange range = FlowRange.Between(centre, speed * match.Min, speed * match.Max);

        // The band's end is no estimate, however little of the band is left there.
        if (match.Crossings == 0 && flow == band.EndFlow)
        {
            return range with { Spread = speed * band.EndFlow, Ambiguity = offCurve };
        }

        if (isOutsideBand && !isPastShutOff)
        {
            return range with { Ambiguity = offCurve };
        }

        if (match.Crossings > 1)
        {
            return range with { Ambiguity = twoFlows };
        }

        return range.Spread > FlowRange.MaxUsefulSpread * speed * nominalFlow ? range with { Ambiguity = tooFlat } : range;
    }
}
