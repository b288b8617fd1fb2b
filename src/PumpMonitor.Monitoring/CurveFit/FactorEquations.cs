namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>A row, judged by a fit that did not see it.</summary>
/// <param name="Error">What that fit's estimates together are off by, as a part of the meter's reading.</param>
internal sealed record HeldOutRow(SteadyRow Row, double Error, bool IsOutlier);

/// <summary>
/// One equation for each row: the running pumps' estimates, each in proportion to its factor, add up to the meter.
/// It is divided by the estimates' sum, so that large and small flows count alike and a meter that drops out has no leverage.
/// </summary>
internal sealed class FactorEquations
{
    // Up to a quarter of a meter's rows can be outliers. One lies this many upper quartiles from a robust fit, which is 4 standard deviations.
    private const double UpperQuartile = 0.75;
    private const double OutlierQuartiles = 3.5;
    private const double MinOutlierResidual = 0.1;

    // Neighbouring rows are alike, so whole stretches of time are held out, and not single rows.
    private const int Stretches = 3;

    // How far the factors of one station's pumps usually differ, as a standard deviation. It is about what makers allow themselves.
    private const double SpreadOfPumps = 0.05;

    private readonly List<string> pumps;
    private readonly Entry[] entries;

    /// <param name="trial">With these factors.</param>
    public FactorEquations(ComparableRows rows, IReadOnlyDictionary<string, double> factors, TrialFrames trial)
    {
        pumps = [.. rows.Pumps];
        List<Entry> usable = [];
        foreach (SteadyRow row in rows.All)
        {
            double sum = rows.FlowOf(row, trial);
            if (sum > 0)
            {
                double[] terms = [.. pumps.Select(pump => row.Running.Contains(pump) ? rows.FlowOf(pump, row, trial) / (factors[pump] * sum) : 0)];
                usable.Add(new Entry(row, new Equation(terms, row.Flow / sum)));
            }
        }

        entries = [.. usable.GroupBy(entry => entry.Row.Meter).SelectMany(ofMeter => MarkOutliers([.. ofMeter]))];
    }

    /// <summary>
    /// How strongly to draw the factors together. A short or noisy log says more of the station than of each pump, above all on a common meter.
    /// The pull weighs how far whole stretches of the log stray against how far pumps differ, so it is next to none for a clean log.
    /// </summary>
    public double Pull()
    {
        HeldOutRow[][] stretches =
            [.. HeldOutStretches(LeastSquares.MinPull).Select(rows => rows.Where(row => !row.IsOutlier).ToArray()).Where(rows => rows.Length > 0)];
        if (stretches.Length == 0)
        {
            return LeastSquares.MinPull;
        }

        double variance = stretches.Average(rows => Math.Pow(rows.Average(row => row.Error), 2));
        return Math.Max(LeastSquares.MinPull, stretches.Average(rows => rows.Length) * variance / (SpreadOfPumps * SpreadOfPumps));
    }

    public IEnumerable<(string Pump, double Factor)> Solve(double pull) => pumps.Zip(LeastSquares.Solve(EquationsOf(entries), pumps.Count, pull));

    /// <summary>Every row, judged by a fit that did not see its stretch of time.</summary>
    public IEnumerable<HeldOutRow> HeldOutRows(double pull) => HeldOutStretches(pull).SelectMany(rows => rows);

    private static IEnumerable<Equation> EquationsOf(IEnumerable<Entry> used) => used.Where(entry => !entry.IsOutlier).Select(entry => entry.Equation);

    // Each combination of pumps is cut up by itself, so that no fit loses the only rows that tell two pumps apart.
    // Where the other combinations tell its pumps' factors, all of it is held out. Only that tests how a common meter's flow is shared.
    private IEnumerable<HeldOutRow[]> HeldOutStretches(double pull)
    {
        foreach (Entry[] combination in entries.GroupBy(entry => string.Join(' ', entry.Row.Running), (_, alike) => alike.ToArray()))
        {
            Equation[] others = [.. EquationsOf(entries.Except(combination))];
            bool othersSuffice = combination[0].Row.Running.All(pump => LeastSquares.VarianceOf(pumps.IndexOf(pump), others, pumps.Count) <= 1);
            foreach (Entry[] stretch in combination.Chunk((combination.Length + Stretches - 1) / Stretches))
            {
                double[] solved = LeastSquares.Solve(othersSuffice ? others : EquationsOf(entries.Except(stretch)), pumps.Count, pull);
                yield return [.. stretch.Select(entry => entry.JudgedBy(solved))];
            }
        }
    }

    private IEnumerable<Entry> MarkOutliers(Entry[] ofMeter)
    {
        double[] robust = LeastSquares.SolveRobustly([.. ofMeter.Select(entry => entry.Equation)], pumps.Count);
        double SizeOf(Entry entry) => Math.Abs(entry.Equation.ResidualOf(robust));
        double limit = Math.Max(MinOutlierResidual, OutlierQuartiles * Percentile.Of(ofMeter.Select(SizeOf), UpperQuartile));
        return ofMeter.Select(entry => entry with { IsOutlier = SizeOf(entry) > limit });
    }

    private sealed record Entry(SteadyRow Row, Equation Equation, bool IsOutlier = false)
    {
        public HeldOutRow JudgedBy(double[] factors) => new(Row, Error: -Equation.ResidualOf(factors) / Equation.Target, IsOutlier);
    }
}
