using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>A pump turns with no liquid in it. <see cref="NoFlowDecision"/> has the rules.</summary>
public sealed class DryRunAlarm : AlarmCondition
{
    private readonly NoFlowDetector detector;
    private readonly NoFlowReport report;

    private DryRunAlarm(StationModel model, NoFlowDetector detector)
    {
        this.detector = detector;
        report = new NoFlowReport(model, detector);
    }

    public static BuiltInAlarm Definition { get; } = new("dry_run")
    {
        Severity = Severity.Critical,
        OnDelay = TimeSpan.FromSeconds(5),
        Headline = Headline.Is("running dry"),
        When = "It runs dry or has lost its prime: [no flow](#no-flow), and too little head or power",
        Highlights = [MeasuredValues.Flow, EstimateValues.EstimatedFlow],
        Precedence = 40,
        Explains = () =>
        [
            new(LowFlowAlarm.Definition, DutyAlarms.OffBep, DutyAlarms.RunOut, InstrumentAlarms.MeterFault),
            new(BaselineAlarms.PumpWear, BaselineAlarms.GasOrCavitation, BaselineAlarms.EfficiencyLoss, BaselineAlarms.LowOutput, BaselineAlarms.PipeBurst),
            new(LoadAlarms.Underload, LongRunAlarm.Definition, WellAlarms.HighLevel, LowPressureAlarm.Definition),

            // A pump that is dry for another reason may only seem to cavitate.
            new(CavitationAlarms.Cavitation, CavitationAlarms.Risk)
            {
                IfFollower = alarm => !CavitationCauses.IsStarved(alarm),
                When = "unless lost suction head shows that to come first",
            },
        ],
        CreateCondition = Create,
    };

    public override IEnumerable<Signal> Inputs => detector.Inputs;

    public override IEnumerable<Signal> MessageInputs => report.Inputs;

    public override Signal? OnlyWhileRunning => detector.Pump.State.Running;

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval) => detector.ConditionIn(signals, interval) switch
    {
        PumpCondition.Dry => ConditionState.Present,
        PumpCondition.Blocked => ConditionState.Superseded,
        PumpCondition.Creeping => ConditionState.NotApplicable,
        PumpCondition.BarelyDelivering => ConditionState.InDeadband,
        PumpCondition.BlockedOrDry or PumpCondition.Unknown => ConditionState.Unknown,
        _ => ConditionState.Absent,
    };

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        AlarmMessage message = new(
            $"{detector.Pump.Name} is running dry or has lost its prime{report.DescribeReadings(signals, units)}.",
            $"Stop it before its seal fails. {DescribeRemedy()}");
        if (!report.IsMetered(signals) && detector.Signs.Load is null && detector.Pump.InWell is null)
        {
            message = message.Append("A burst main looks the same.");
        }
        else if (detector.Pump is { Usual.Sources.Head: null, InWell: null } && detector.Pump.Usual.Sources.Load is { } load
            && (load.IsCurrent || detector.Pump.Usual.LevelOfLoad() != LoadLevel.Empty))
        {
            message = message.Append("A blocked pump can draw as little.");
        }

        return report.WithDoubtAboutMeter(message, signals, units);
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"{detector.Pump.Name} is not running dry.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) => report.Values(signals);

    private static DryRunAlarm? Create(AlarmContext context) =>
        NoFlowDetector.Create(context.Model, context.Pump) is { CanTellDry: true } detector && !context.Station.Fluid.IsGas
            ? new DryRunAlarm(context.Model, detector)
            : null;

    private string DescribeRemedy() => detector.Pump switch
    {
        { InWell.Verdict: PumpCondition.Dry } => "Check the float or switch that should have stopped it.",
        { Tank: not null } => "Let the well recover, and check its level and the pump's intake.",
        _ => "Check the suction level, the foot valve and the suction line for air, and prime it.",
    };
}
