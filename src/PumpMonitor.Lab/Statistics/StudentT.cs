using System.Collections.Concurrent;

namespace PumpMonitor.Lab.Statistics;

/// <summary>Student's t distribution.</summary>
public static class StudentT
{
    private static readonly ConcurrentDictionary<(int Freedom, double Chance), double> Cache = [];

    /// <summary>The t that is exceeded, on either side, with this chance.</summary>
    public static double Factor(int degreesOfFreedom, double chance = 0.05) =>
        Cache.GetOrAdd((Math.Clamp(degreesOfFreedom, 1, 1000), chance), static key => Solve(key.Freedom, key.Chance));

    private static double Solve(int freedom, double chance)
    {
        double angle = Roots.Find(trial => ChanceWithin(freedom, trial) - (1 - chance), 0, Math.PI / 2).Value;
        return Math.Sqrt(freedom) * Math.Tan(angle);
    }

    // With t = √ν tan θ, the chance is a finite series in cos θ.
    private static double ChanceWithin(int freedom, double angle)
    {
        bool isOdd = freedom % 2 == 1;
        double cosine = Math.Cos(angle);
        double term = isOdd ? cosine : 1;
        double sum = 0;
        for (int power = isOdd ? 1 : 0; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        return isOdd ? 2 / Math.PI * (angle + (Math.Sin(angle) * sum)) : Math.Sin(angle) * sum;
    }
}
