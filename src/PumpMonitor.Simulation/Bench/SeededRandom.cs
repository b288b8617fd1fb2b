using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>Repeatable random numbers for what is unknown about a real rig.</summary>
public sealed class SeededRandom(int seed)
{
    private const double DeviationsPerHalfWidth = 1.96;

    // Neighbouring seeds give a seeded Random sequences that are alike, so the seed is mixed first.
    private readonly Random random = new((int)(Mix(Mix((ulong)seed + 1)) >> 33));

    public double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>An error that lies within this half-width 95 times in 100.</summary>
    public double Within(double halfWidth) => halfWidth / DeviationsPerHalfWidth * random.NextNormal();

    public int NextSeed() => random.Next();

    private static ulong Mix(ulong bits) => unchecked((bits ^ (bits >> 29)) * 0x9E3779B97F4A7C15);
}
