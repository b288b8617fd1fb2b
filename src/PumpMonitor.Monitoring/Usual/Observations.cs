using System.Runtime.InteropServices;
using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>
/// A fair sample of the values that one quantity has had. When it is full, every second one is dropped and it takes half as many from then on.
/// Each figure is NaN while it is empty.
/// </summary>
internal sealed class Observations
{
    private const int Capacity = 96;

    // The usual range leaves out this part at each end, so that a few odd moments do not stretch it.
    private const double Tail = 0.03;

    private readonly List<double> values = new(Capacity);
    private readonly List<double> sorted = new(Capacity);
    private int stride = 1;
    private int skipped;

    public int Count => values.Count;

    public double Low => Quantile(Tail);

    public double Median => Quantile(0.5);

    public double High => Quantile(1 - Tail);

    public double Min => Quantile(0);

    public double Max => Quantile(1);

    public double StandardDeviation => Statistics.StandardDeviation(CollectionsMarshal.AsSpan(values));

    public double Quantile(double part) => Count == 0 ? double.NaN : sorted[(int)Math.Round(part * (Count - 1))];

    /// <summary>NaN is ignored.</summary>
    public void Add(double value)
    {
        if (double.IsNaN(value) || ++skipped < stride)
        {
            return;
        }

        skipped = 0;
        if (Count == Capacity)
        {
            Thin();
        }

        Keep(value);
    }

    public void Clear()
    {
        values.Clear();
        sorted.Clear();
        stride = 1;
        skipped = 0;
    }

    public void Save(SavedMemory memory, string name)
    {
        memory.SetNumbers(name, values);
        memory.SetNumber($"{name}_thinned", stride - 1);
    }

    public void Restore(SavedMemory memory, string name)
    {
        Clear();
        stride = 1 + (int)Math.Clamp(memory.GetNumber($"{name}_thinned") ?? 0, 0, 1 << 20);
        foreach (double value in memory.GetNumbers(name).Where(double.IsFinite).Take(Capacity))
        {
            Keep(value);
        }
    }

    private void Keep(double value)
    {
        values.Add(value);
        int position = sorted.Count;
        while (position > 0 && sorted[position - 1] > value)
        {
            position--;
        }

        sorted.Insert(position, value);
    }

    private void Thin()
    {
        Span<double> kept = stackalloc double[Capacity / 2];
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = values[2 * i];
        }

        values.Clear();
        sorted.Clear();
        stride *= 2;
        foreach (double value in kept)
        {
            Keep(value);
        }
    }
}
