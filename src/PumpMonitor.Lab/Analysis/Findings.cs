using PumpMonitor.Lab.Setup;

namespace PumpMonitor.Lab.Analysis;

/// <summary>One result of an experiment.</summary>
/// <param name="Where">What it holds for, in words.</param>
public sealed record Finding(Column Column, Estimate Estimate, string Where = "")
{
    /// <summary>The Reynolds number, flow or opening at which it holds, in SI units.</summary>
    public (Column Column, double Value)? At { get; init; }

    /// <summary>Whether the same result is given at other values of <see cref="At"/> too.</summary>
    public bool IsOneOfSeries { get; init; }
}

public enum TraceKind
{
    /// <summary>Drawn through the points.</summary>
    Fit,

    /// <summary>What a standard, a catalogue or a theory says.</summary>
    Reference,

    /// <summary>One of a family in the background, as on a Moody chart.</summary>
    Guide,
}

/// <summary>A line on a plot, in SI units.</summary>
public sealed record Trace(string Label, TraceKind Kind, IReadOnlyList<(double X, double Y)> Points)
{
    /// <summary>Of a band around it, one for each point.</summary>
    public IReadOnlyList<double>? HalfWidths { get; init; }

    internal static Trace Of(string label, TraceKind kind, double from, double to, Func<double, double> curve, bool isLog = false)
    {
        const int Steps = 80;
        IEnumerable<double> xs = Enumerable.Range(0, Steps + 1)
            .Select(step => isLog ? from * Math.Pow(to / from, (double)step / Steps) : double.Lerp(from, to, (double)step / Steps));
        return new Trace(label, kind, [.. xs.Select(x => (x, curve(x)))]);
    }
}

/// <summary>Every point with its error bars, one column against another, and some lines.</summary>
public sealed record Plot(string Title, Column X, Column Y, IReadOnlyList<Trace?> Traces)
{
    public bool IsLogX { get; init; }

    public bool IsLogY { get; init; }

    /// <summary>Corners that it must show beside the points, in SI units.</summary>
    public IReadOnlyList<(double X, double Y)> Spans { get; init; } = [];
}

/// <summary>What an experiment's points amount to.</summary>
public sealed class Findings(ShownUnits units)
{
    public ShownUnits Units => units;

    public List<Finding> Results { get; } = [];

    /// <summary>For each result that the points cannot give: why, and what to do.</summary>
    public List<string> Withheld { get; } = [];

    public List<string> Cautions { get; } = [];

    /// <summary>How the results come from the points.</summary>
    public List<string> Method { get; } = [];

    /// <summary>The method's own equations, where it has any that can be followed by hand.</summary>
    public List<Equation> Working { get; } = [];

    /// <summary>Made only when they are drawn.</summary>
    public List<Func<Plot>> Plots { get; } = [];

    /// <summary>Where in the station file the result goes, and the lines to put there.</summary>
    public (string Where, string Yaml)? ForStation { get; set; }

    /// <summary>Whether every instrument's accuracy is known, so that an interval may serve as one.</summary>
    public bool HasEveryAccuracy { get; init; }

    internal bool HasEnough(int points, int needed, string result, string kind = "usable")
    {
        if (points < needed)
        {
            Withheld.Add($"{result} needs at least {needed} {kind} points, and there {(points == 1 ? "is" : "are")} {(points == 0 ? "none" : points)}.");
        }

        return points >= needed;
    }

    /// <summary>Adds a result unless its interval is wider than half of it, when the number would mislead.</summary>
    internal bool TryAdd(Finding finding, string remedy)
    {
        bool isSettled = finding.Estimate.HalfWidth <= finding.Estimate.Value / 2;
        if (isSettled)
        {
            Results.Add(finding);
        }
        else
        {
            string where = finding.At is null ? "" : $" {finding.Where}";
            string cause = finding.Estimate.Budget.MaxBy(part => part.HalfWidth).Cause;
            string advice = cause == Estimate.Scatter ? $"Look for a slip among the points first. {remedy}" : remedy;
            Withheld.Add($"{finding.Column.Title}{where}: it is uncertain by over half its size, mostly from {cause}. {advice}");
        }

        return isSettled;
    }
}
