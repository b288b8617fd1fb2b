using System.Globalization;
using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Logs.Output;

/// <summary>One day on each row: its date, how much of it was watched, every figure, the alarms, and what is not good and why.</summary>
public static class DaysCsv
{
    public static void Write(IReadOnlyList<DayReport> days, Stream output)
    {
        // The latest day sets the order. Parts that have left the station follow.
        string[] names = [.. days.Reverse().SelectMany(day => day.Figures).Select(figure => figure.Name).Distinct()];
        bool hasCost = days.Any(day => day.Cost is not null);
        string[] costHeadings = hasCost ? [DayReport.CostKey, "currency"] : [];
        using StreamWriter text = CsvText.NewWriter(output);
        string[] headings = ["date", "hours", "watched_hours", "complete", .. names, .. costHeadings, "alarms_raised", "alarms", "quality"];
        text.WriteLine(string.Join(',', headings.Select(CsvText.Of)));
        foreach (DayReport day in days)
        {
            Dictionary<string, double> values = day.Figures.ToDictionary(figure => figure.Name, figure => figure.Reading.Value);
            string[] cost = hasCost ? [Number(day.Cost?.Reading.Value ?? double.NaN), CsvText.Of(day.Price?.Currency ?? "")] : [];
            string[] cells =
            [
                LocalDay.Format(day.Date),
                Hours(day.Day.Length),
                Hours(day.Watched),
                day.IsComplete ? "1" : "0",
                .. names.Select(name => Number(values.GetValueOrDefault(name, double.NaN))),
                .. cost,
                Number(day.Alarms.Sum(alarm => alarm.Raised)),
                CsvText.Of(string.Join(' ', day.Alarms.Select(alarm => alarm.Id))),
                CsvText.Of(string.Join(" | ", DoubtsOf(day))),
            ];
            text.WriteLine(string.Join(',', cells));
        }
    }

    private static IEnumerable<string> DoubtsOf(DayReport day)
    {
        string?[] remarks = [day.IsFinished ? null : "It has not ended.", day.Remark];
        IEnumerable<DayFigure> doubtful =
            day.Figures.Append(day.Cost).OfType<DayFigure>().Where(figure => figure.Reading.Status is Status.Uncertain or Status.Bad);
        return remarks.OfType<string>().Concat(doubtful.Select(figure => $"{figure.Name} {FrameJson.Word(figure.Reading.Status)} ({figure.Reading.Reason})"));
    }

    private static string Hours(TimeSpan time) => time.TotalHours.ToString(DayJson.HoursFormat, CultureInfo.InvariantCulture);

    private static string Number(double value) => CsvText.Of(value, DayJson.NumberFormat);
}
