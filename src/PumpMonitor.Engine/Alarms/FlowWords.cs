using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Flows in alarm messages. An estimate is given as the range that it is.</summary>
internal static class FlowWords
{
    public static string Of(double flow) => $"{Figure(flow)} m³/h";

    public static string Delivers(string pump, PumpFlow flow, Reading[] signals) => IsEstimated(flow, signals)
        ? $"{pump} delivers an estimated {Figure(signals[flow.Min.Index].Value)} to {Of(signals[flow.Max.Index].Value)}"
        : $"{pump} delivers {Of(signals[flow.Working.Index].Value)}";

    public static (ValueDefinition, double) Value(PumpFlow flow, Reading[] signals) =>
        IsEstimated(flow, signals) ? (Keys.EstimatedFlow, signals[flow.Firm.Index].Value) : (Keys.Flow, signals[flow.Working.Index].Value);

    private static bool IsEstimated(PumpFlow flow, Reading[] signals) => signals[flow.Min.Index].Value < signals[flow.Max.Index].Value;

    private static string Figure(double flow) =>
        (flow * Keys.Flow.PerSi) is var shown && Math.Abs(shown) >= 100 ? $"{shown:F0}" : $"{Math.Round(shown, 4) + 0.0:G3}";
}
