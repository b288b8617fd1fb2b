using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Meters;

namespace PumpMonitor.Lab.Analysis;

/// <summary>A quantity that is worked out for each point, or for the whole experiment.</summary>
/// <param name="Key">Its name and unit in CSV files, which never change.</param>
public sealed record Column(ValueDefinition Key, string Title)
{
    public static Column Flow { get; } = new(MeasuredValues.Flow, "Flow");

    public static Column Velocity { get; } = new(MeterValues.Velocity, "Velocity");

    public static Column Reynolds { get; } = new(MeterValues.Reynolds, "Reynolds number") { IsRough = true, Brief = "Re" };

    public static Column Differential { get; } = new(MeasuredValues.Differential, "Differential");

    /// <summary>For a line of the terminal.</summary>
    public string Brief { get; init; } = Title;

    /// <summary>People want its size, and not its error.</summary>
    public bool IsRough { get; init; }
}

/// <summary>One point's quantities, in SI units. One that it lacks is NaN.</summary>
public sealed class Row
{
    private readonly Dictionary<Column, double> values = new(ReferenceEqualityComparer.Instance);

    public double this[Column column]
    {
        get => values.GetValueOrDefault(column, double.NaN);
        set => values[column] = value;
    }

    /// <summary>A copy with one value changed.</summary>
    internal Row With(Column changed, double to)
    {
        Row copy = new();
        foreach (var (column, value) in values)
        {
            copy[column] = column == changed ? to : value;
        }

        return copy;
    }

    /// <summary>As far from this row as another is, on the opposite side.</summary>
    internal Row Mirror(Row other)
    {
        Row mirrored = new();
        foreach (var (column, value) in values)
        {
            mirrored[column] = (2 * value) - other[column];
        }

        return mirrored;
    }
}
