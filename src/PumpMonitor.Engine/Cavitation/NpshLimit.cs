using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Cavitation;

/// <summary>The NPSH available that a pump should have. Its <c>cavitation_risk</c> alarm sets the two signals, so the headroom agrees with it.</summary>
internal sealed record NpshLimit(Signal Ratio, Signal Margin)
{
    public static NpshLimit Add(Graph graph) => new(graph.Input(AlarmSettings.DefaultNpshRatio), graph.Input(AlarmSettings.DefaultNpshMargin));

    public static double Of(double required, double ratio, double margin) => Math.Max(ratio * required, required + margin);
}
