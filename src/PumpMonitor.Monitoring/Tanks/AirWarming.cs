using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>
/// A tank's air warms as it is squeezed, so its pressure moves faster than its water. By how much shows in how far it sinks back after a stop.
/// An open tap lets it sink too, but only further, and never twice by the same amount. So the least sinking counts, once other stops have repeated it.
/// </summary>
internal sealed class AirWarming
{
    // As parts of a filling. Air that loses no heat at all sinks back by 1 − 1 / 1.4.
    private const double MaxSinking = 0.29;
    private const double Agreement = 0.03;
    private const int StopsThatAgree = 3;
    private const int StopsToLearn = 30;

    private readonly Observations partsSunk = new();

    /// <summary>How long after a stop the air has cooled.</summary>
    public static TimeSpan Cooling { get; } = TimeSpan.FromMinutes(6);

    /// <summary>How many times faster than Boyle's law the pressure moves; 1 until that is known.</summary>
    public double Factor { get; private set; } = 1;

    /// <param name="partSunk">How far the air's volume has come back since a stop, as a part of a filling.</param>
    public void Add(double partSunk)
    {
        if (partSunk < MaxSinking && partsSunk.Count < StopsToLearn)
        {
            partsSunk.Add(partSunk);
            FindFactor();
        }
    }

    public void Clear()
    {
        partsSunk.Clear();
        FindFactor();
    }

    public void Save(SavedMemory memory) => partsSunk.Save(memory, "parts_sunk");

    public void Restore(SavedMemory memory)
    {
        partsSunk.Restore(memory, "parts_sunk");
        FindFactor();
    }

    private void FindFactor()
    {
        if (partsSunk.Count < StopsThatAgree)
        {
            Factor = 1;
            return;
        }

        double least = partsSunk.Min;
        double thirdLeast = partsSunk.Quantile((StopsThatAgree - 1.0) / (partsSunk.Count - 1));
        Factor = thirdLeast - least < Agreement ? 1 / (1 - Math.Max(0, least)) : 1;
    }
}
