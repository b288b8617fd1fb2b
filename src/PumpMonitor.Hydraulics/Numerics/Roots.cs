namespace PumpMonitor.Hydraulics;

/// <summary>Solves f(x) = 0 inside a bracket, so that any formula can be turned round for any of its inputs.</summary>
public static class Roots
{
    private const int MaxSteps = 2200;
    private const double RelativeTolerance = 4e-16;
    private const double GreatestUnknown = 1e30;

    /// <summary>
    /// The x between two bounds at which <paramref name="function"/> changes sign, to about machine precision, by
    /// Chandrupatla's method: inverse quadratic interpolation where that is safe, else bisection. It always ends.
    /// </summary>
    /// <returns>No value when the function has the same sign at both bounds, or gives NaN.</returns>
    public static Result<double> Find(Func<double, double> function, double low, double high)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Find(function, static (f, x) => f(x), low, high);
    }

    /// <summary>The same, with the function's data handed in so that hot paths allocate nothing.</summary>
    internal static Result<double> Find<TState>(TState state, Func<TState, double, double> function, double low, double high)
    {
        Guard.Finite(low);
        Guard.That(high >= low, high, "at least as great as low");

        // a is the newest point, b lies across the root from it, and c is the point last dropped.
        double a = low, fa = function(state, a);
        double b = high, fb = function(state, b);
        if (fa == 0 || fb == 0)
        {
            return fa == 0 ? a : b;
        }

        if (double.IsNaN(fa) || double.IsNaN(fb) || (fa > 0) == (fb > 0))
        {
            return Result.None<double>("there is no solution between the bounds");
        }

        double fraction = 0.5;
        for (int step = 0; step < MaxSteps; step++)
        {
            // A bracket too wide to subtract holds zero.
            double x = double.IsFinite(b - a) ? a + (fraction * (b - a)) : 0, fx = function(state, x);
            if (double.IsNaN(fx))
            {
                return Result.None<double>("the function has no value at a point between the bounds");
            }

            (double c, double fc) = (fx > 0) == (fa > 0) ? (a, fa) : (b, fb);
            (b, fb) = (fx > 0) == (fa > 0) ? (b, fb) : (a, fa);
            (a, fa) = (x, fx);

            double best = Math.Abs(fa) < Math.Abs(fb) ? a : b;
            double minFraction = ((RelativeTolerance * Math.Abs(best)) + double.Epsilon) / Math.Abs(b - a);
            if (fx == 0 || minFraction > 0.5)
            {
                return best;
            }

            fraction = Math.Clamp(NextFraction(a, fa, b, fb, c, fc), minFraction, 1 - minFraction);
        }

        return Result.None<double>("the solver did not converge");
    }

    /// <summary>The x at which a function that rises from f(0) = 0 reaches a target; NaN when it never does, or jumps past it.</summary>
    internal static double InvertRising(Func<double, double> function, double target, double guess)
    {
        if (target == 0)
        {
            return 0;
        }

        double low = 0, high = guess;
        while (high < GreatestUnknown && function(high) < target)
        {
            (low, high) = (high, 8 * high);
        }

        Result<double> root = Find(x => function(x) - target, low, high);
        return root.HasValue && Math.Abs(function(root.Value) - target) <= 1e-9 * target ? root.Value : double.NaN;
    }

    private static double NextFraction(double a, double fa, double b, double fb, double c, double fc)
    {
        double xi = (a - b) / (c - b), phi = (fa - fb) / (fc - fb);
        bool parabolaIsMonotonic = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi;
        return parabolaIsMonotonic
            ? (fa / (fb - fa) * fc / (fb - fc)) + ((c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb))
            : 0.5;
    }
}
