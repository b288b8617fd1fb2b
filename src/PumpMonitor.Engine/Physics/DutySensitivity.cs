using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Physics;

/// <summary>
/// How the duty points of pumps that share pipes move with a small change: one Newton step from the solved ones. That is exact to
/// first order, which is all that an error bar asks, and spares a whole search for each sensor.
/// </summary>
internal sealed class DutySensitivity
{
    private const double RelativeStep = 1e-6;

    private readonly PumpCurve[] curves;
    private readonly (Pipe Pipe, int[] Pumps)[] pipes;
    private readonly double gravity;
    private readonly double[] flows, surpluses, losses;

    // The slopes of the pumps' spare heads against their flows, as L and U.
    private readonly double[,] slopes;
    private Fluid solvedFluid;

    public DutySensitivity(StationPump[] pumps, double gravity)
    {
        (curves, this.gravity) = ([.. pumps.Select(pump => pump.Curve!)], gravity);
        pipes = [.. pumps.Index().SelectMany(pump => pump.Item.Pipes, (pump, pipe) => (pump.Index, pipe.Pipe))
            .GroupBy(each => each.Pipe, each => each.Index).Select(users => (users.Key, users.ToArray()))];
        (flows, surpluses, slopes) = (new double[pumps.Length], new double[pumps.Length], new double[pumps.Length, pumps.Length]);
        losses = new double[pipes.Length];
    }

    /// <param name="solved">Zero for a pump that is stopped or shut out, which then stays so.</param>
    public void LineariseAt(ReadOnlySpan<double> solved, ReadOnlySpan<double> speeds, in Fluid fluid)
    {
        solved.CopyTo(flows);
        solvedFluid = fluid;
        Array.Clear(slopes);
        for (int n = 0; n < pipes.Length; n++)
        {
            var (pipe, users) = pipes[n];
            double flow = FlowIn(users), step = RelativeStep * flow;
            losses[n] = pipe.AtFlow(flow, fluid, gravity).HeadLoss;
            double slope = flow > 0 ? (pipe.AtFlow(flow + step, fluid, gravity).HeadLoss - losses[n]) / step : 0;
            foreach (int i in users)
            {
                foreach (int j in users)
                {
                    slopes[i, j] += flows[i] > 0 && flows[j] > 0 ? slope : 0;
                }
            }
        }

        for (int i = 0; i < flows.Length; i++)
        {
            double step = RelativeStep * flows[i];
            slopes[i, i] += flows[i] > 0 ? (HeadOf(i, flows[i] - step, speeds[i]) - HeadOf(i, flows[i] + step, speeds[i])) / (2 * step) : 1;
        }

        for (int pivot = 0; pivot < flows.Length; pivot++)
        {
            for (int row = pivot + 1; row < flows.Length; row++)
            {
                slopes[row, pivot] /= slopes[pivot, pivot];
                for (int column = pivot + 1; column < flows.Length; column++)
                {
                    slopes[row, column] -= slopes[row, pivot] * slopes[pivot, column];
                }
            }
        }
    }

    /// <returns>The change of each pump's flow. It is not finite where level curves leave the shares open.</returns>
    public ReadOnlySpan<double> StepsFor(ReadOnlySpan<double> speeds, ReadOnlySpan<double> staticHeads, in Fluid fluid)
    {
        for (int i = 0; i < flows.Length; i++)
        {
            surpluses[i] = flows[i] > 0 ? HeadOf(i, flows[i], speeds[i]) - staticHeads[i] : 0;
        }

        for (int n = 0; n < pipes.Length; n++)
        {
            var (pipe, users) = pipes[n];
            double loss = fluid == solvedFluid ? losses[n] : pipe.AtFlow(FlowIn(users), fluid, gravity).HeadLoss;
            foreach (int i in users)
            {
                surpluses[i] -= flows[i] > 0 ? loss : 0;
            }
        }

        for (int row = 0; row < flows.Length; row++)
        {
            for (int column = 0; column < row; column++)
            {
                surpluses[row] -= slopes[row, column] * surpluses[column];
            }
        }

        for (int row = flows.Length - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < flows.Length; column++)
            {
                surpluses[row] -= slopes[row, column] * surpluses[column];
            }

            surpluses[row] /= slopes[row, row];
        }

        return surpluses;
    }

    private double HeadOf(int pump, double flow, double speed) => curves[pump].HeadAt(flow, speed).Value;

    private double FlowIn(int[] users)
    {
        double sum = 0;
        foreach (int i in users)
        {
            sum += flows[i];
        }

        return sum;
    }
}
