using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Tables;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Reads a pump's <c>curve</c>: its <c>points</c>, or the table that its <c>file</c> names.</summary>
internal static class CurveReader
{
    public static PumpCurve? Read(Section section, bool isGas)
    {
        Setting? points = section.Optional("points"), file = points is null ? section.Required("file", "p1-curve.csv") : section.Optional("file");
        DecimalMark? mark = DecimalMarks.ReadSetting(section);
        if (points is not null)
        {
            file?.RefuseKey("A curve has either a 'file' or 'points'. Keep one of them.");
            return ReadPoints(points, isGas);
        }

        return file?.ReadFile(path => ReadFile(path, mark, isGas));
    }

    private static PumpCurve? ReadPoints(Setting setting, bool isGas)
    {
        CurvePoints points = new(setting.Report);
        bool isComplete = true;
        foreach (Setting item in setting.Items())
        {
            Section? point = item.Section();
            double? flow = point?.Required("flow", "50 m3/h")?.Quantity(Dimension.Flow)?.Si;
            foreach (CurveColumn column in CurveColumn.Values)
            {
                Setting? cell = point?.Optional(column.Key);
                double? value = cell?.Quantity() is { } stated && column.Accept(stated.Unit, isGas) is var unit
                    ? cell.Require(unit?.ToSi(stated.Number) ?? 0, unit is not null, UnitTable.Describe(column.Dimension))
                    : null;
                isComplete &= flow is not null && (cell is null || value is not null);
                if (flow is not null && value is not null)
                {
                    points.Add(item.Location, column, flow.Value, value.Value);
                }
            }
        }

        return isComplete ? points.ToCurve(setting.Location) : null;
    }

    private static PumpCurve ReadFile(string path, DecimalMark? mark, bool isGas)
    {
        CurveColumn[] all = [CurveColumn.Flow, .. CurveColumn.Values];
        using Table table = new(TextFile.Load(path, InputLimits.CurveFileBytes), path, [.. all.Select(column => column.Names)]);
        (CurveColumn Column, Heading Heading)[] present =
            [.. all.Select(column => (column, Heading: Find(table, column)!)).Where(found => found.Heading is not null)];
        DecimalMark[] marks = DecimalMarks.Detect(table, [.. present.Select(found => found.Heading.Index)], mark, "in the pump's 'curve' in the station file");
        NumberColumn[] cells =
            [.. present.Select((found, i) => new NumberColumn(found.Heading.Index, UnitOf(table, found.Column, found.Heading, isGas), marks[i]))];

        List<Problem> problems = [];
        CurvePoints points = new(problems.Add);
        using TableRows rows = table.Rows();
        while (problems.Count < InputLimits.ProblemsReported && rows.MoveNext())
        {
            SourceLocation place = new(path, rows.Line);
            if (!cells.Any(cell => cell.TryRead(rows, out _)))
            {
                continue;
            }

            if (rows.Count > table.Headings.Count)
            {
                points.Refuse(place, "This row has more cells than the header. If it has decimal commas, save the file with semicolons between the cells.");
            }
            else if (!cells[0].TryRead(rows, out double flow))
            {
                points.Refuse(place, $"The flow {Words.Quote(rows[cells[0].Index])} is not a number. Correct or remove the row.");
            }
            else
            {
                for (int i = 1; i < cells.Length; i++)
                {
                    if (cells[i].TryRead(rows, out double value))
                    {
                        points.Add(place, present[i].Column, flow, value);
                    }
                    else if (rows[cells[i].Index].ToString().ToUpperInvariant() is not ("" or "-" or "–" or "—" or "N/A" or "NA" or "#N/A" or "NAN" or "NULL"))
                    {
                        points.Refuse(
                            place, $"The {present[i].Column.Key} {Words.Quote(rows[cells[i].Index])} is not a number. Correct it, or leave it blank.");
                    }
                }
            }
        }

        return points.ToCurve(table.Location) ?? throw new InputException(problems);
    }

    private static Heading? Find(Table table, CurveColumn column) =>
        table.Find(column.Names) ?? (column == CurveColumn.Flow || column == CurveColumn.Head
            ? throw new InputException(table.Location, $"A curve needs a column '{column.Key} [{column.Example}]'. {table.SuggestColumn(column.Key)}")
            : null);

    private static Unit UnitOf(Table table, CurveColumn column, Heading heading, bool isGas) =>
        (heading.Unit is { } unit ? column.Accept(unit, isGas) : column == CurveColumn.Efficiency ? UnitTable.Get("%") : null)
        ?? throw new InputException(
            table.Location,
            $"Column {Words.Quote(heading.Text)} needs the unit of {UnitTable.Describe(column.Dimension)}. Write '{column.Key} [{column.Example}]'.");
}
