using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A pump's flow is under its <c>minimum_flow</c>.</summary>
internal sealed class LowFlowCondition(string pump, PumpFlow flow, Signal? speed, double minimum, double deadband) : IAlarmCondition
{
    private static readonly ValueDefinition Minimum = Keys.Flow with { Key = "minimum_flow_m3_h" };

    private readonly RampWatch ramp = new(speed);

    public static AlarmKind Kind { get; } =
        new("low_flow", Severity.Warning, PartKind.Pump, (section, _) => Read(section)) { Headline = "has too little flow" };

    public IEnumerable<Signal> Inputs => [flow.Working, flow.Firm, flow.Min, flow.Max, speed ?? flow.Max];

    public bool AppliesOnlyWhileRunning => true;

    public Verdict Judge(Reading[] signals, TimeSpan step) => ramp.Pausing(Threshold.Below(signals[flow.Max.Index].Value, minimum, deadband), signals, step);

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        string delivers = FlowWords.Delivers(pump, flow, signals), limit = $"its minimum of {FlowWords.Of(minimum)}";
        string message = active ? $"{delivers}, under {limit}. Look for a closed valve, a blockage or a lost prime." : $"{delivers}, against {limit}.";
        return (message, [FlowWords.Value(flow, signals), (Minimum, minimum)]);
    }

    private static ConditionMaker Read(Section? section)
    {
        Setting? setting = section?.Optional("deadband");
        Quantity deadband =
            (setting?.Quantity(Dimension.Percentage, Dimension.Flow) is { } stated ? setting.Require(stated, stated.Si >= 0, "zero or more") : null)
            ?? new Quantity(5, UnitTable.Get("%"));
        return (model, name) => (model.Flows.GetValueOrDefault(name), model.Station.PumpNamed(name).MinimumFlow) is ({ } flow, { } minimum)
            ? new LowFlowCondition(
                name, flow, model.Motions[name].Speed, minimum, deadband.Unit.Dimension == Dimension.Flow ? deadband.Si : deadband.Si * minimum)
            : null;
    }
}
