using PumpMonitor.Engine.Days;

namespace PumpMonitor.Web.Days;

/// <summary>What a whole day usually brings: the median of each figure over the complete days before today.</summary>
/// <param name="DayCount">How many complete days there are.</param>
/// <param name="Figures">Those that enough days have.</param>
internal sealed record UsualDay(int DayCount, IReadOnlyList<DayFigure> Figures)
{
    /// <summary>Four of each weekday.</summary>
    public const int DaysLookedBack = 28;

    // The median of fewer could be a single odd day.
    private const int MinDays = 3;

    public static UsualDay Of(IEnumerable<DayReport> recent)
    {
        DayReport[] complete = [.. recent.Where(day => day.IsComplete)];
        IEnumerable<DayFigure> medians = complete
            .SelectMany(day => day.Figures)
            .Where(figure => figure.Reading.IsUsable && !figure.Reading.Has(QualityReasons.Missing))
            .GroupBy(figure => (figure.Name, figure.Definition.Unit))
            .Where(figures => figures.Count() >= MinDays)
            .Select(figures => figures.Last() with { Reading = Median([.. figures.Select(figure => figure.Reading.Value).Order()]) });

        // A cost in an earlier currency gives way to that in the latest.
        return new UsualDay(complete.Length, [.. medians.GroupBy(figure => figure.Name).Select(figures => figures.Last())]);
    }

    private static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
}
