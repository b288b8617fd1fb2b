using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Tests.Days;

internal static class DayReading
{
    public static DayFigure Figure(this DayReport day, string name) => day.Figures.Single(figure => figure.Name == name);

    public static double Number(this DayReport day, string name) => day.Figure(name).Reading.Value;

    public static string Text(this DayReport day, string name) => day.Figure(name).Text(DisplayUnits.Metric);
}
