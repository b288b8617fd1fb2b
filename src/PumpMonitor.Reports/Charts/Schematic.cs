using PumpMonitor.Engine.Values;

namespace PumpMonitor.Reports.Charts;

/// <summary>How an item of the schematic is drawn.</summary>
internal enum SchematicSymbol
{
    /// <summary>Where the station file says no more of where the liquid comes from or goes.</summary>
    End,

    /// <summary>A surface open to the air, such as a well's.</summary>
    Basin,

    /// <summary>A closed tank under pressure.</summary>
    Vessel,
    Pipe,
    Gauge,
    Meter,
    Pump,
}

/// <summary>One value of a frame.</summary>
/// <param name="Label">A word to put before it, where its unit does not say what it is.</param>
internal sealed record ShownValue(string Part, ValueDefinition Definition, string? Label = null);

/// <summary>A setting that a value is seen against, in SI units.</summary>
internal sealed record ScaleMark(string Label, double Value);

/// <summary>The range over which a level or a needle moves, in SI units.</summary>
internal sealed record Scale(double Min, double Max, IReadOnlyList<ScaleMark> Marks);

/// <param name="Part">The part whose alarms it shows; null when the station file names none.</param>
internal sealed record SchematicItem(SchematicSymbol Symbol, string? Part, string Title, IReadOnlyList<ShownValue> Values)
{
    /// <summary>Of the first value.</summary>
    public Scale? Scale { get; init; }
}

/// <summary>Pumps side by side, each on a branch, and what they share before and after. All is in the order of the flow.</summary>
internal sealed record SchematicLine(IReadOnlyList<SchematicItem> Before, IReadOnlyList<SchematicItem[]> Branches, IReadOnlyList<SchematicItem> After);

/// <summary>A level or a pressure against time, over the runs of the pumps that move it.</summary>
internal sealed record Timeline(ShownValue Value, IReadOnlyList<ScaleMark> Marks, IReadOnlyList<string> Pumps);
