using System.Text;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;

namespace PumpMonitor.Lab.Report;

/// <summary>A plot as SVG, which prints sharply and needs no script.</summary>
internal sealed class PlotSvg
{
    private const double Width = 760;
    private const double Left = 68;
    private const double Right = 708;
    private const double Top = 10;
    private const double Bottom = 320;
    private const double LegendLine = 20;
    private const double LetterWidth = 7;

    private readonly StringBuilder svg = new();
    private readonly Plot plot;
    private readonly ShownUnits units;
    private readonly Axis across;
    private readonly Axis up;

    /// <param name="number">Tells it from the page's other plots.</param>
    public PlotSvg(Plot plot, IEnumerable<ReducedPoint> points, ShownUnits units, int number)
    {
        this.plot = plot;
        this.units = units;
        Marker[] markers =
        [
            .. points.Where(point => double.IsFinite(point[plot.X] + point[plot.Y]))
                .Select(point => new Marker(point, point[plot.X], point[plot.Y], point.HalfWidth(plot.X), point.HalfWidth(plot.Y))),
        ];
        Trace[] traces = [.. plot.Traces.OfType<Trace>()];
        (double X, double Y)[] lines = [.. traces.Where(trace => trace.Kind != TraceKind.Guide).SelectMany(trace => trace.Points), .. plot.Spans];
        across = new Axis(
            Extent(markers, mark => (mark.X, mark.AcrossBar), lines.Select(at => at.X)).Select(x => units.Number(plot.X, x)), plot.IsLogX, Left, Right);
        up = new Axis(Extent(markers, mark => (mark.Y, mark.UpBar), lines.Select(at => at.Y)).Select(y => units.Number(plot.Y, y)), plot.IsLogY, Bottom, Top);

        DrawAxes();
        svg.Append(
            $"<clipPath id=\"inside-{number}\"><path d=\"M{Left} {Top}H{Right}V{Bottom}H{Left}Z\"/></clipPath><g clip-path=\"url(#inside-{number})\">\n");
        Array.ForEach(traces, Draw);
        Array.ForEach(markers, DrawBars);
        svg.Append("</g>\n");
        Array.ForEach(markers, Draw);
        foreach (Trace guide in traces.Where(trace => trace.Kind == TraceKind.Guide))
        {
            double end = Y(guide.Points.Last(at => X(at.X) <= Right).Y);
            Text(Right + 4, end + 4, end is >= Top and <= Bottom ? guide.Label : "", "start", "small");
        }

        double height = DrawLegend(markers, traces);
        svg.Insert(0, $"<svg viewBox=\"0 0 {Width} {height}\" role=\"img\" aria-label=\"{Html.Escaped(plot.Title)}\">\n").Append("</svg>");
    }

    public override string ToString() => svg.ToString();

    // One huge error bar must not squash the rest, so bars widen the range only so far.
    private static IEnumerable<double> Extent(Marker[] markers, Func<Marker, (double At, double Bar)> of, IEnumerable<double> others)
    {
        (double At, double Bar)[] all = [.. markers.Select(of)];
        double max = all.Length == 0 ? 0 : 3 * all.Select(mark => mark.Bar).Order().ElementAt(all.Length / 2);
        List<double> extent = [];
        foreach ((double at, double bar) in all)
        {
            double reach = Math.Min(bar, max);
            double floor = at >= 0 ? at / 2 : double.MinValue;
            extent.AddRange([at, at + reach, Math.Max(at - reach, floor)]);
        }

        return extent.Concat(others);
    }

    private static string StyleOf(PointStatus status) => status switch
    {
        PointStatus.Suspect => "mark suspect",
        PointStatus.Dropped => "mark dropped",
        _ => "mark",
    };

    private static string Symbol(PointStatus status, double x, double y) => status switch
    {
        PointStatus.Suspect => $"<path class=\"{StyleOf(status)}\" d=\"M{x:0.#} {y - 5.5:0.#}l5.5 5.5l-5.5 5.5l-5.5 -5.5Z\"/>",
        PointStatus.Dropped => $"<path class=\"{StyleOf(status)}\" d=\"M{x - 4:0.#} {y - 4:0.#}l8 8m0 -8l-8 8\"/>",
        _ => $"<circle class=\"{StyleOf(status)}\" cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"3\"/>",
    };

    private double X(double si) => across.Place(units.Number(plot.X, si));

    private double Y(double si) => up.Place(units.Number(plot.Y, si));

    private string PathOf(IEnumerable<(double X, double Y)> points) =>
        "M" + string.Join('L', points.Where(at => double.IsFinite(at.X + at.Y)).Select(at => $"{X(at.X):0.#} {Y(at.Y):0.#}"));

    private void Text(double x, double y, string text, string anchor, string style = "") =>
        svg.Append($"<text class=\"{style}\" x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{Html.Escaped(text)}</text>\n");

    private void DrawAxes()
    {
        string Title(Column column) => units.Symbol(column) is { Length: > 0 } unit ? $"{column.Title} [{unit}]" : column.Title;
        foreach (var (x, label) in across.Ticks)
        {
            svg.Append($"<path class=\"grid\" d=\"M{x:0.#} {Top}V{Bottom}\"/>");
            Text(x, Bottom + 17, label, "middle");
        }

        foreach (var (y, label) in up.Ticks)
        {
            svg.Append($"<path class=\"grid\" d=\"M{Left} {y:0.#}H{Right}\"/>");
            Text(Left - 6, y + 4, label, "end");
        }

        svg.Append($"<path class=\"frame\" d=\"M{Left} {Top}H{Right}V{Bottom}H{Left}Z\"/>\n");
        Text((Left + Right) / 2, Bottom + 37, Title(plot.X), "middle");
        svg.Append("<g transform=\"rotate(-90)\">");
        Text(-(Top + Bottom) / 2, 14, Title(plot.Y), "middle");
        svg.Append("</g>\n");
    }

    private void Draw(Trace trace)
    {
        if (trace.HalfWidths is { } halfWidths)
        {
            IEnumerable<(double, double)> Edge(int side) => trace.Points.Zip(halfWidths, (at, halfWidth) => (at.X, at.Y + (side * halfWidth)));
            svg.Append($"<path class=\"band\" d=\"{PathOf(Edge(+1).Concat(Edge(-1).Reverse()))}Z\"/>\n");
        }

        svg.Append($"<path class=\"{$"{trace.Kind}".ToLowerInvariant()}\" d=\"{PathOf(trace.Points)}\"/>\n");
    }

    private void DrawBars(Marker mark)
    {
        double x = X(mark.X);
        double y = Y(mark.Y);
        double left = X(mark.X - mark.AcrossBar);
        double right = X(mark.X + mark.AcrossBar);
        double bottom = Y(mark.Y - mark.UpBar);
        double top = Y(mark.Y + mark.UpBar);
        string bars = (right - left > 6 ? $"M{left:0.#} {y - 3:0.#}v6m0 -3H{right:0.#}m0 -3v6" : "")
            + (bottom - top > 6 ? $"M{x - 3:0.#} {bottom:0.#}h6m-3 0V{top:0.#}m-3 0h6" : "");
        svg.Append(bars == "" || mark.Point.Status == PointStatus.Dropped ? "" : $"<path class=\"bar {StyleOf(mark.Point.Status)}\" d=\"{bars}\"/>\n");
    }

    private void Draw(Marker mark)
    {
        svg.Append($"<g><title>Point {mark.Point.Point.Number}</title>{Symbol(mark.Point.Status, X(mark.X), Y(mark.Y))}</g>\n");
        if (mark.Point.Status != PointStatus.Used)
        {
            Text(X(mark.X) + 7, Y(mark.Y) - 6, $"{mark.Point.Point.Number}", "start", "small");
        }
    }

    /// <returns>The picture's height.</returns>
    private double DrawLegend(Marker[] markers, Trace[] traces)
    {
        double x = Left;
        double y = Bottom + 62;
        void Entry(string label, Func<double, double, string> sample)
        {
            double width = 46 + (LetterWidth * label.Length);
            if (x + width > Width && x > Left)
            {
                x = Left;
                y += LegendLine;
            }

            svg.Append(sample(x + 12, y - 4));
            Text(x + 30, y, label, "start");
            x += width;
        }

        foreach (PointStatus status in markers.Select(mark => mark.Point.Status == PointStatus.Kept ? PointStatus.Used : mark.Point.Status).Distinct().Order())
        {
            Entry(status == PointStatus.Used ? "Measured" : $"{status}", (at, level) => Symbol(status, at, level));
        }

        foreach (Trace trace in traces.Where(trace => trace.Kind != TraceKind.Guide))
        {
            Entry(trace.Label, (at, level) => $"<path class=\"{$"{trace.Kind}".ToLowerInvariant()}\" d=\"M{at - 12} {level}h24\"/>");
        }

        return y + 8;
    }

    private sealed record Marker(ReducedPoint Point, double X, double Y, double AcrossBar, double UpBar);
}
