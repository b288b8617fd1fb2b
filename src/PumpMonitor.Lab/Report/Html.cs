using System.Text;

namespace PumpMonitor.Lab.Report;

/// <summary>Builds a page. All text goes in through here, so none of it can become markup.</summary>
internal sealed class Html
{
    private readonly StringBuilder page = new();

    public static string Escaped(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    public void Add(string tag, string text, string? style = null) => page.Append(Element(tag, text, style)).Append('\n');

    public void Figure(string caption, PlotSvg plot) => page.Append($"<figure>{Element("figcaption", caption)}\n{plot}</figure>\n");

    public void List(IEnumerable<string> items)
    {
        string all = string.Concat(items.Select(item => Element("li", item)));
        page.Append(all == "" ? "" : $"<ul>{all}</ul>\n");
    }

    /// <param name="header">A line break in a cell puts a unit under its title.</param>
    public void Table(string style, IEnumerable<string>? header, IEnumerable<(string? Style, IEnumerable<string> Cells)> rows)
    {
        page.Append($"<div class=\"scrolls\"><table class=\"{style}\">\n");
        page.Append(header is null ? "" : $"<thead><tr>{Cells("th", header)}</tr></thead>\n").Append("<tbody>\n");
        foreach (var (rowStyle, cells) in rows)
        {
            page.Append($"<tr{Class(rowStyle)}>{Cells("td", cells)}</tr>\n");
        }

        page.Append("</tbody></table></div>\n");
    }

    public void Table(string style, IEnumerable<string>? header, IEnumerable<string[]> rows) =>
        Table(style, header, rows.Select(cells => ((string?)null, (IEnumerable<string>)cells)));

    public override string ToString() => page.ToString();

    private static string Cells(string tag, IEnumerable<string> cells) => string.Concat(cells.Select(cell => Element(tag, cell).Replace("\n", "<br>")));

    private static string Class(string? style) => style is null ? "" : $" class=\"{style}\"";

    private static string Element(string tag, string text, string? style = null) => $"<{tag}{Class(style)}>{Escaped(text)}</{tag}>";
}
