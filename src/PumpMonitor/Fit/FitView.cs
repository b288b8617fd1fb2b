using PumpMonitor.Monitoring.CurveFit;
using PumpMonitor.Terminal;

namespace PumpMonitor.Fit;

/// <summary>A fit for people: how good it is, and the lines for the station file.</summary>
internal static class FitView
{
    public static void Write(StationFit fit, Streams streams)
    {
        Page page = new(streams);
        page.Title("Fit to the flow meter");
        page.Table(
            [("", ""), ("By", ""), ("Flow", "factor"), ("Steady", "rows"), ("Outliers", "left out"), ("Error", "before, %"), ("Error", "after, %"),
                ("95 % are", "within, %")],
            fit.Fitted.Select(pump => (string?[])
            [
                pump.Pump, pump.Source, $"{pump.FlowFactor:F3}", $"{pump.Rows:N0}", $"{pump.Outliers:N0}",
                Percent(pump.ErrorBefore), Percent(pump.Error), Percent(pump.Error95),
            ]),
            textColumns: 2);
        page.Line("Errors are medians, of the flow. After the fit, each row is judged by a fit that did not see it.", Page.Dim);

        IEnumerable<(string Pump, string Note)> notes = fit.Fitted.SelectMany(pump => pump.Notes.Select(note => (pump.Pump, note)))
            .Concat(fit.Unfitted.Select(pump => (pump.Pump, $"Not fitted, since {pump.Reason}.")));
        if (notes.Any())
        {
            page.Heading("Look at");
            foreach (IGrouping<string, string> alike in notes.GroupBy(each => each.Note, each => each.Pump))
            {
                page.Line($"{string.Join(", ", alike)}: {alike.Key}", Page.Warning);
            }
        }

        page.Heading("Put these two lines in each pump's curve, in place of any that it has");
        page.Line("pumps:", indent: 0);
        foreach (PumpFit pump in fit.Fitted)
        {
            page.Line($"{pump.Pump}:", indent: 2);
            page.Line("curve:", indent: 4);
            page.Line($"flow_factor: {pump.FlowFactor:F3}", indent: 6);
            page.Line($"tolerance: {100 * pump.Tolerance:F0} %", indent: 6);
        }
    }

    private static string? Percent(double fraction) => double.IsFinite(fraction) ? $"{100 * fraction:F1}" : null;
}
