namespace PumpMonitor.Lab.Statistics;

/// <summary>A weighted least-squares polynomial. It is a sum of orthogonal ones (Forsythe's recurrence), so no matrix is inverted.</summary>
public sealed class Polynomial
{
    private readonly List<(double Coefficient, double Norm, double Centre, double Beta)> terms = [];

    /// <param name="weights">Null for equal ones.</param>
    /// <param name="degree">It is lowered if the points have too few distinct x.</param>
    public Polynomial(double[] x, double[] y, double[]? weights, int degree)
    {
        double[] before = new double[x.Length];
        double[] now = [.. x.Select(_ => 1.0)];
        double[] residuals = [.. y];
        double width = x.Max() - x.Min();
        while (terms.Count <= degree)
        {
            double norm = 0;
            double moment = 0;
            double projection = 0;
            for (int i = 0; i < x.Length; i++)
            {
                double weighted = (weights?[i] ?? 1) * now[i];
                norm += weighted * now[i];
                moment += weighted * now[i] * x[i];
                projection += weighted * residuals[i];
            }

            double beta = terms.Count == 0 ? 0 : norm / terms[^1].Norm;
            if (terms.Count > 0 && (width == 0 || beta <= 1e-16 * width * width))
            {
                break;
            }

            terms.Add((projection / norm, norm, moment / norm, beta));
            for (int i = 0; i < x.Length; i++)
            {
                residuals[i] -= projection / norm * now[i];
                (before[i], now[i]) = (now[i], ((x[i] - (moment / norm)) * now[i]) - (beta * before[i]));
            }
        }

        Freedom = x.Length - terms.Count;
        Deviation = Freedom == 0 ? 0 : Math.Sqrt(residuals.Select((residual, i) => (weights?[i] ?? 1) * residual * residual).Sum() / Freedom);
    }

    /// <summary>The points less the coefficients.</summary>
    public int Freedom { get; }

    /// <summary>The standard deviation about the curve of a point of weight 1.</summary>
    public double Deviation { get; }

    /// <summary>The weighted mean of x, where a straight line is known best.</summary>
    public double Centre => terms[0].Centre;

    /// <summary>Of a straight line.</summary>
    public double Slope => At(Centre + 1) - At(Centre);

    public double At(double x) => Evaluate(x).Value;

    /// <summary>The variance of <see cref="At"/>, in units of the square of <see cref="Deviation"/>.</summary>
    public double VarianceAt(double x) => Evaluate(x).Variance;

    private (double Value, double Variance) Evaluate(double x)
    {
        double before = 0;
        double now = 1;
        double value = 0;
        double variance = 0;
        foreach (var (coefficient, norm, centre, beta) in terms)
        {
            value += coefficient * now;
            variance += now * now / norm;
            (before, now) = (now, ((x - centre) * now) - (beta * before));
        }

        return (value, variance);
    }
}
