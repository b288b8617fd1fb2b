using PumpMonitor.Hydraulics;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Keeps the verdicts on a pump to what its curve's points say. A curve's continuation is a guess, and a sound pump does not follow it.</summary>
internal sealed class CurveReach(Graph graph, string pump, Signal flow, Signal speed)
{
    private readonly Reading beyondPoints = BeyondPoints(pump);

    public static Reading BeyondPoints(string pump) => Reading.Idle($"{pump} runs beyond the points of its curve", QualityReasons.Extrapolated);

    /// <summary>The gate, but idle beyond the curve's points.</summary>
    public Signal WhileOn(Curve curve, Signal gate) =>
        graph.Discrete(graph.Derive(gate, flow, speed, (_, delivered, n) => n > 0 && curve.Covers(delivered / n) ? 1 : beyondPoints));

    /// <summary>0 within the curve's points and 1 past the last. It is idle before the first.</summary>
    public Signal IsPastEnd(Curve curve) => graph.Discrete(graph.Derive(flow, speed, (delivered, n) =>
    {
        if (n > 0 && curve.Covers(delivered / n))
        {
            return 0;
        }

        return delivered > n * curve.LastX ? 1 : beyondPoints;
    }));

    /// <summary>The curve's head at this flow and speed. Past the last point it is that point's, which is the most that the pump could make.</summary>
    public Signal HeldHead(Curve head) => graph.Derive(flow, speed, (delivered, n) => n > 0 ? n * n * head.HeldAt(delivered / n) : beyondPoints);
}
