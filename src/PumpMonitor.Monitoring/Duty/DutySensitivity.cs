using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>
/// How the duty points of pumps that share pipes move with a small change: one Newton step from the solved ones. That is exact to
/// first order, which is all that an error bar asks, and spares a whole search for each sensor.
/// </summary>
internal sealed class DutySensitivity
{
    // As a part of the flow, for finding a slope.
    private const double RelativeStep = 1e-6;

    private readonly PumpCurve[] curves;
    private readonly SharedPipe[] pipes;
    private readonly double gravity;
    private readonly double[] flows;
    private readonly double[] solvedLosses;
    private readonly double[] steps;

    // How much more head each pump lacks for more flow from each pump. It is kept as its L and U factors.
    private readonly double[,] slopes;
    private Fluid solvedFluid;

    public DutySensitivity(StationPump[] pumps, double gravity)
    {
        this.gravity = gravity;
        curves = [.. pumps.Select(pump => pump.Curve!)];
        pipes =
        [
            .. pumps.Index()
                .SelectMany(pump => pump.Item.Pipes, (pump, pipe) => (pump.Index, pipe.Pipe))
                .GroupBy(use => use.Pipe, use => use.Index)
                .Select(users => new SharedPipe(users.Key, [.. users])),
        ];
        flows = new double[pumps.Length];
        solvedLosses = new double[pipes.Length];
        steps = new double[pumps.Length];
        slopes = new double[pumps.Length, pumps.Length];
    }

    /// <param name="solvedFlows">Zero for a pump that is stopped or shut out, which then stays so.</param>
    public void LineariseAt(ReadOnlySpan<double> solvedFlows, ReadOnlySpan<double> speeds, in Fluid fluid)
    {
        solvedFlows.CopyTo(flows);
        solvedFluid = fluid;
        Array.Clear(slopes);
        AddSlopesOfPipes(fluid);
        AddSlopesOfCurves(speeds);
        Factorise();
    }

    /// <returns>The change of each pump's flow. It is not finite where level curves leave the shares open.</returns>
    public ReadOnlySpan<double> StepsFor(ReadOnlySpan<double> speeds, ReadOnlySpan<double> staticHeads, in Fluid fluid)
    {
        // The array first holds each pump's spare head, and solving turns that into its step.
        for (int i = 0; i < flows.Length; i++)
        {
            steps[i] = flows[i] > 0 ? HeadOf(i, flows[i], speeds[i]) - staticHeads[i] : 0;
        }

        for (int n = 0; n < pipes.Length; n++)
        {
            double loss = fluid == solvedFluid ? solvedLosses[n] : LossOf(pipes[n], FlowIn(pipes[n]), fluid);
            foreach (int i in pipes[n].Pumps)
            {
                steps[i] -= flows[i] > 0 ? loss : 0;
            }
        }

        SolveInPlace(steps);
        return steps;
    }

    private void AddSlopesOfPipes(in Fluid fluid)
    {
        for (int n = 0; n < pipes.Length; n++)
        {
            SharedPipe pipe = pipes[n];
            double flow = FlowIn(pipe);
            double step = RelativeStep * flow;
            solvedLosses[n] = LossOf(pipe, flow, fluid);
            double slope = flow > 0 ? (LossOf(pipe, flow + step, fluid) - solvedLosses[n]) / step : 0;
            foreach (int i in pipe.Pumps)
            {
                foreach (int j in pipe.Pumps)
                {
                    slopes[i, j] += flows[i] > 0 && flows[j] > 0 ? slope : 0;
                }
            }
        }
    }

    // A pump with no flow gets a slope of one, which keeps the matrix solvable and its step zero.
    private void AddSlopesOfCurves(ReadOnlySpan<double> speeds)
    {
        for (int i = 0; i < flows.Length; i++)
        {
            double step = RelativeStep * flows[i];
            slopes[i, i] += flows[i] > 0 ? (HeadOf(i, flows[i] - step, speeds[i]) - HeadOf(i, flows[i] + step, speeds[i])) / (2 * step) : 1;
        }
    }

    private void Factorise()
    {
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

    private void SolveInPlace(double[] vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            for (int column = 0; column < row; column++)
            {
                vector[row] -= slopes[row, column] * vector[column];
            }
        }

        for (int row = vector.Length - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < vector.Length; column++)
            {
                vector[row] -= slopes[row, column] * vector[column];
            }

            vector[row] /= slopes[row, row];
        }
    }

    private double HeadOf(int pump, double flow, double speed) => curves[pump].HeadAt(flow, speed).Value;

    private double LossOf(SharedPipe pipe, double flow, in Fluid fluid) => pipe.Pipe.AtFlow(flow, fluid, gravity).HeadLoss;

    private double FlowIn(SharedPipe pipe)
    {
        double sum = 0;
        foreach (int i in pipe.Pumps)
        {
            sum += flows[i];
        }

        return sum;
    }

    /// <param name="Pumps">The positions of the pumps whose flows it carries.</param>
    private sealed record SharedPipe(Pipe Pipe, int[] Pumps);
}
