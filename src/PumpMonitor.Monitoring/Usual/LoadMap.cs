using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>The loads that are usual at one duty. All are NaN when that is not known.</summary>
internal readonly record struct LoadRange(double Low, double Typical, double High)
{
    public static LoadRange Unknown { get; } = new(double.NaN, double.NaN, double.NaN);
}

/// <summary>The loads that a drive has had at each head, or at each speed where no head is measured. Both are kept in steps of 2 %.</summary>
internal sealed class LoadMap
{
    private const double Step = 1.02;

    // A load counts as usual if it was seen within this many steps, which allows for the gauges' noise.
    private const int Reach = 3;
    private const int NumbersOfCell = 5;

    private readonly Dictionary<int, Cell> cells = new(64);

    public void Add(double duty, double load)
    {
        if (!(duty > 0) || double.IsNaN(load))
        {
            return;
        }

        Cell cell = cells.GetValueOrDefault(IndexOf(duty), new Cell(load, load, Mean: 0, Count: 0));
        cells[IndexOf(duty)] = new Cell(Math.Min(cell.Min, load), Math.Max(cell.Max, load), cell.Mean + ((load - cell.Mean) / (cell.Count + 1)), cell.Count + 1);
    }

    /// <summary>It is known only for a duty that has been seen.</summary>
    public LoadRange At(double duty)
    {
        if (!(duty > 0) || !cells.TryGetValue(IndexOf(duty), out Cell own))
        {
            return LoadRange.Unknown;
        }

        LoadRange range = new(own.Min, own.Mean, own.Max);
        for (int index = IndexOf(duty) - Reach; index <= IndexOf(duty) + Reach; index++)
        {
            if (cells.TryGetValue(index, out Cell near))
            {
                range = range with { Low = Math.Min(range.Low, near.Min), High = Math.Max(range.High, near.Max) };
            }
        }

        return range;
    }

    /// <summary>Whether it has seen a clearly higher duty too. At the highest head that it knows, a lower load may only be less demand.</summary>
    public bool ReachesAbove(double duty) => duty > 0 && (cells.ContainsKey(IndexOf(duty) + Reach) || cells.ContainsKey(IndexOf(duty) + Reach + 1));

    public void Clear() => cells.Clear();

    public void Save(SavedMemory memory, string name) =>
        memory.SetNumbers(name, cells.SelectMany(cell => new[] { cell.Key, cell.Value.Min, cell.Value.Max, cell.Value.Mean, cell.Value.Count }));

    public void Restore(SavedMemory memory, string name)
    {
        Clear();
        foreach (double[] numbers in memory.GetNumbers(name).Chunk(NumbersOfCell).Where(each => each.Count(double.IsFinite) == NumbersOfCell))
        {
            cells[(int)numbers[0]] = new Cell(Min: numbers[1], Max: numbers[2], Mean: numbers[3], Count: numbers[4]);
        }
    }

    private static int IndexOf(double duty) => (int)Math.Round(Math.Log(duty, Step));

    private readonly record struct Cell(double Min, double Max, double Mean, double Count);
}
