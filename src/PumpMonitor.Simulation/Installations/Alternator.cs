using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>Pumps that take turns to lead. The others join in order, and the lead passes on each time that all have stopped.</summary>
internal sealed class Alternator(IReadOnlyList<PumpConditions> pumps)
{
    private int lead;

    /// <summary>How many are called to run.</summary>
    public int Called { get; private set; }

    public void CallAtLeast(int count) => Called = Math.Clamp(count, Called, pumps.Count);

    public void StopLast() => Called--;

    public void StopAll()
    {
        if (Called > 0)
        {
            lead = (lead + 1) % pumps.Count;
            Called = 0;
        }
    }

    public bool IsCalled(int position) => (position - lead + pumps.Count) % pumps.Count < Called;

    /// <summary>For pumps that are switched straight on and off.</summary>
    public void Switch()
    {
        for (int position = 0; position < pumps.Count; position++)
        {
            pumps[position].Call = IsCalled(position) ? 1 : 0;
        }
    }
}
