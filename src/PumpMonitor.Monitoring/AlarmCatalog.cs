using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.SelfChecks;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring;

/// <summary>Every built-in kind of alarm. A part's alarms are listed in this order.</summary>
public static class AlarmCatalog
{
    public static IReadOnlyList<BuiltInAlarm> All { get; } =
    [
        CavitationAlarms.Risk,
        CavitationAlarms.Cavitation,
        DryRunAlarm.Definition,
        DeadHeadAlarm.Definition,
        LowFlowAlarm.Definition,
        DutyAlarms.RunOut,
        DutyAlarms.OffBep,
        ShortCyclingAlarm.Definition,
        LongRunAlarm.Definition,
        UnevenDutyAlarm.Definition,
        LoadAlarms.Underload,
        LoadAlarms.Overload,
        ReverseFlowAlarm.Definition,
        RunningMismatchAlarm.Definition,
        BaselineAlarms.BaselineMismatch,
        BaselineAlarms.PumpWear,
        BaselineAlarms.GasOrCavitation,
        BaselineAlarms.EfficiencyLoss,
        BaselineAlarms.SuctionBlockage,
        BaselineAlarms.DischargeBlockage,
        BaselineAlarms.PipeBurst,
        BaselineAlarms.LowOutput,
        FlowMismatchAlarm.Definition,
        CannotJudgeAlarm.Definition,
        WellAlarms.HighLevel,
        WellAlarms.HighInflow,
        WellAlarms.LevelStuck,
        NoPumpStartsAlarm.Definition,
        LowPressureAlarm.Definition,
        TankAlarms.Leak,
        TankAlarms.Waterlogged,
        SetAlarms.LowSuction,
        InstrumentAlarms.SensorFault,
        InstrumentAlarms.MeterFault,
        MonitorAlarms.StorageFault,
        MonitorAlarms.PublishRefused,
        MonitorAlarms.OutputFault,
        MonitorAlarms.DataLoss,
    ];
}
