namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>One equation of a linear fit: the terms, each times its unknown, should add up to the target.</summary>
internal sealed record Equation(double[] Terms, double Target)
{
    public double ResidualOf(double[] unknowns) => Target - Terms.Zip(unknowns, (term, unknown) => term * unknown).Sum();
}

/// <summary>Linear least squares for a few unknowns that are alike. What the equations do not settle is settled by keeping the unknowns together.</summary>
internal static class LeastSquares
{
    /// <summary>A pull that only decides what the equations say nothing of.</summary>
    public const double MinPull = 1e-3;

    // It keeps the matrix regular when there are no equations at all. The unknowns are then 1.
    private const double Ridge = 1e-9;

    private const int ReweightingRounds = 30;
    private const double MinResidual = 1e-4;

    /// <param name="pull">How strongly each unknown is drawn to the mean of all, as a number of equations.</param>
    /// <param name="weightOf">Null for equal weights.</param>
    public static double[] Solve(IEnumerable<Equation> equations, int unknownCount, double pull, Func<Equation, double>? weightOf = null) =>
        Eliminate(NormalEquations(equations, unknownCount, pull, weightOf));

    /// <summary>Makes the sum of the residuals' sizes least, and not that of their squares. Like a median, it ignores outliers.</summary>
    public static double[] SolveRobustly(IReadOnlyList<Equation> equations, int unknownCount)
    {
        double[] unknowns = Solve(equations, unknownCount, MinPull);
        for (int round = 0; round < ReweightingRounds; round++)
        {
            double[] last = unknowns;
            unknowns = Solve(equations, unknownCount, MinPull, equation => 1 / Math.Max(MinResidual, Math.Abs(equation.ResidualOf(last))));
        }

        return unknowns;
    }

    /// <summary>The variance of one unknown, in units of one equation's. It is huge if the equations cannot tell it from the others.</summary>
    public static double VarianceOf(int unknown, IEnumerable<Equation> equations, int unknownCount)
    {
        double[][] normal = NormalEquations(equations, unknownCount, MinPull, weightOf: null);
        for (int i = 0; i < unknownCount; i++)
        {
            normal[i][unknownCount] = i == unknown ? 1 : 0;
        }

        return Eliminate(normal)[unknown];
    }

    /// <returns>A row for each unknown, whose last column is the right-hand side.</returns>
    private static double[][] NormalEquations(IEnumerable<Equation> equations, int count, double pull, Func<Equation, double>? weightOf)
    {
        double[][] normal = new double[count][];
        for (int i = 0; i < count; i++)
        {
            normal[i] = [.. Enumerable.Repeat(-pull / count, count), Ridge];
            normal[i][i] += pull + Ridge;
        }

        foreach (Equation equation in equations)
        {
            double weight = weightOf?.Invoke(equation) ?? 1;
            for (int i = 0; i < count; i++)
            {
                normal[i][count] += weight * equation.Terms[i] * equation.Target;
                for (int j = 0; j < count; j++)
                {
                    normal[i][j] += weight * equation.Terms[i] * equation.Terms[j];
                }
            }
        }

        return normal;
    }

    // Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
    private static double[] Eliminate(double[][] rows)
    {
        int count = rows.Length;
        for (int pivot = 0; pivot < count; pivot++)
        {
            foreach (double[] row in rows.Where(row => row != rows[pivot]))
            {
                double ratio = row[pivot] / rows[pivot][pivot];
                for (int column = pivot; column <= count; column++)
                {
                    row[column] -= ratio * rows[pivot][column];
                }
            }
        }

        return [.. rows.Select((row, i) => row[count] / row[i])];
    }
}
