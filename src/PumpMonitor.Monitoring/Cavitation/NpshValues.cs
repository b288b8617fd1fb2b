using PumpMonitor.Engine.Days;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>The suction head that a pump has above boiling, and what it needs.</summary>
public static class NpshValues
{
    private const string Chart = "NPSH";

    // Below this relative speed, NPSH required falls more slowly than with the square of the speed.
    private const double MinSpeedForAffinity = 0.5;

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Available { get; } = Group.Add(new("npsh_available_m", ValueUnit.Metres)
    {
        Label = "NPSH available",
        Help = "From the suction gauge, or else from the source's level and pipes",
        Metric = "npsh_available_meters",
        Prominence = Prominence.Diagnostic,
        Trend = new(Chart, "Available"),
    });

    public static ValueDefinition Required { get; } = Group.Add(new("npsh_required_m", ValueUnit.Metres)
    {
        Label = "NPSH required",
        Help = "From the curve, at this flow and speed",
        Metric = "npsh_required_meters",
        Prominence = Prominence.Diagnostic,
        Trend = new(Chart, "Required"),
    });

    public static ValueDefinition Margin { get; } = Group.Add(new("npsh_margin_m", ValueUnit.Metres)
    {
        Label = "NPSH margin",
        Help = "Available less required",
        Daily = Statistic.Min,
        Metric = "npsh_margin_meters",
        Tiles = [new(PartKind.Pump, Rank: 20)],
    });

    public static ValueDefinition Ratio { get; } = Group.Add(new("npsh_ratio", ValueUnit.None)
    {
        Label = "NPSH ratio",
        Help = "Available over required",
        Metric = "npsh_ratio",
        Prominence = Prominence.Disabled,
    });

    /// <param name="limit">That of the pump's first cavitation alarm.</param>
    internal static void AddTo(StationModelBuilder model, PumpModel pump, NpshLimit limit)
    {
        Signal? required = AddRequired(model, pump);
        Signal? available = NpshAvailable.AddTo(model, pump, required, limit);
        model.Publish(pump.Name, Available, available);
        model.Publish(pump.Name, Required, required);
        model.Publish(pump.Name, Margin, model.Graph.DeriveIfKnown(available, required, (has, needs) => has - needs));
        model.Publish(pump.Name, Ratio, model.Graph.DeriveIfKnown(available, required, (has, needs) => has / needs));
    }

    private static Signal? AddRequired(StationModelBuilder model, PumpModel pump)
    {
        if (pump.Settings.Curve is not { NpshRequired: not null } curve)
        {
            return null;
        }

        Signal? cautious = pump.State.Speed is { } known ? model.Graph.Decide(known, NpshCondition.CautiousSpeed) : null;
        return DutyValues.OnCurve(model, pump with { State = pump.State with { Speed = cautious } }, pump.Flow?.Working, (flow, speed) =>
        {
            string whyExtrapolated = speed < MinSpeedForAffinity
                ? "below half speed a pump needs more NPSH than the affinity laws say"
                : "the flow is beyond the points of the pump's NPSH curve";
            return DutyValues.Qualified(curve.NpshRequiredAt(flow, speed)!.Value, whyExtrapolated);
        });
    }
}
