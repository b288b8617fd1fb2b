using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Logs.Summaries;

/// <summary>How far one way of finding a pump's flow lies from its meter, over the rows in which it ran steadily.</summary>
public sealed class EstimateCheck(Field estimate, Field measured, Field running)
{
    private const double SteadyWithin = 0.05;

    private long steadyRows;
    private double sum;
    private double sumOfSquares;

    public Field Estimate => estimate;

    /// <summary>Those that had an estimate.</summary>
    public long Rows { get; private set; }

    /// <summary>The part of the steady rows that had none, or an ambiguous one.</summary>
    public double Missed => 1 - ((double)Rows / steadyRows);

    /// <summary>As a part of the measured flow.</summary>
    public double MeanError => sum / Rows;

    public double RmsError => Math.Sqrt(sumOfSquares / Rows);

    internal static IEnumerable<EstimateCheck> Of(Part pump) => pump[Keys.Flow] is { } flow && pump[Keys.Running] is { } state
        ? Keys.Methods.Append(Keys.PredictedFlow).Select(key => pump[key]).OfType<Field>().Select(field => new EstimateCheck(field, flow, state))
        : [];

    // A row that holds a start or a stop is a mean of unlike things.
    internal void Add(Frame? before, Frame now)
    {
        double flow = now[measured].Value;
        if (now[running].Value == 1 && flow > 0 && Math.Abs((before?[measured].Value ?? 0) - flow) <= SteadyWithin * flow)
        {
            steadyRows++;
            if (now[estimate].IsUsable && (now[estimate].Value / flow) - 1 is var error)
            {
                (Rows, sum, sumOfSquares) = (Rows + 1, sum + error, sumOfSquares + (error * error));
            }
        }
    }
}
