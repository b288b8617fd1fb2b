using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Reports.Summaries;

/// <summary>How far one way of finding a pump's flow lies from its meter, over the rows in which it ran steadily.</summary>
public sealed class EstimateCheck(Field estimate, string source, Field measured, Field running)
{
    private const double SteadyWithin = 0.05;

    private long steadyRows;
    private double sum;
    private double sumOfSquares;

    public Field Estimate => estimate;

    /// <summary>A word for what the estimate rests on, such as "head".</summary>
    public string Source => source;

    /// <summary>Those that had an estimate.</summary>
    public long Rows { get; private set; }

    /// <summary>The part of the steady rows that had none, or an ambiguous one.</summary>
    public double Missed => 1 - ((double)Rows / steadyRows);

    /// <summary>As a part of the measured flow.</summary>
    public double MeanError => sum / Rows;

    public double RmsError => Math.Sqrt(sumOfSquares / Rows);

    internal static IEnumerable<EstimateCheck> Of(Part pump)
    {
        if (pump[MeasuredValues.Flow] is not { } flow || pump[RunningValues.Running] is not { } state)
        {
            yield break;
        }

        foreach (var (value, source) in EstimateValues.Methods)
        {
            if (pump[value] is { } field)
            {
                yield return new EstimateCheck(field, source, flow, state);
            }
        }
    }

    // A row that holds a start or a stop is a mean of unlike things.
    internal void Add(Frame? before, Frame now)
    {
        double flow = now[measured].Value;
        double flowBefore = before?[measured].Value ?? 0;
        bool isSteady = now[running].Value == 1 && flow > 0 && Math.Abs(flowBefore - flow) <= SteadyWithin * flow;
        if (!isSteady)
        {
            return;
        }

        steadyRows++;
        if (now[estimate].IsUsable)
        {
            double error = (now[estimate].Value / flow) - 1;
            Rows++;
            sum += error;
            sumOfSquares += error * error;
        }
    }
}
