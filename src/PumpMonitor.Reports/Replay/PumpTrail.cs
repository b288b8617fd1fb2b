using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Reports.Replay;

/// <summary>Where one pump ran over a log: an even sample of its duty points, and its worst moment.</summary>
internal sealed class PumpTrail(Part pump)
{
    private const int MaxPoints = 600;

    private long seen;
    private long stride = 1;
    private double minMargin = double.NaN;

    public Part Pump => pump;

    public List<(double Flow, double Head, double NpshAvailable)> Points { get; private set; } = [];

    /// <summary>The frame with the least NPSH margin; without any margin, the last in which it ran. Null if it never did.</summary>
    public Frame? Worst { get; private set; }

    public void Add(Frame frame)
    {
        double Number(ValueDefinition key) => pump[key] is { } field ? frame[field].Value : double.NaN;
        if (Number(RunningValues.Running) != 1)
        {
            return;
        }

        if (double.IsNaN(minMargin) || Number(NpshValues.Margin) < minMargin)
        {
            (Worst, minMargin) = (frame, Number(NpshValues.Margin));
        }

        if (seen++ % stride == 0)
        {
            double flow = double.IsNaN(Number(MeasuredValues.Flow)) ? Number(EstimateValues.EstimatedFlow) : Number(MeasuredValues.Flow);
            Points.Add((flow, Number(DutyValues.Head), Number(NpshValues.Available)));
        }

        if (Points.Count > MaxPoints)
        {
            (Points, stride) = ([.. Points.Where((_, i) => i % 2 == 0)], 2 * stride);
        }
    }
}
