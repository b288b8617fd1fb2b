using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring;

/// <summary>Every value that a frame can hold. A part's values stand in a frame in this order.</summary>
public static class ValueCatalog
{
    private static readonly ValueGroup[] Groups =
    [
        RunningValues.Group,
        MeasuredValues.Group,
        MeterValues.Group,
        PipeValues.Group,
        EstimateValues.Group,
        DutyValues.Group,
        PredictedDutyValues.Group,
        NpshValues.Group,
        EfficiencyValues.Group,
        MarginLossValues.Group,
        HeadroomValues.Group,
        BaselineValues.Group,
        CyclingValues.Group,
        UsualValues.Group,
        WellValues.Group,
        TankValues.Group,
        SetValues.Group,
        TotalValues.Group,
        EnergyValues.Group,
    ];

    public static IReadOnlyList<ValueDefinition> All { get; } = [.. Groups.SelectMany(group => group.Values)];

    /// <summary>A key that is not known, as from a later release, gives a value with no unit.</summary>
    public static ValueDefinition Named(string key) => All.FirstOrDefault(value => value.Key == key) ?? new ValueDefinition(key, ValueUnit.None);
}
