using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>Seeded draws.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random random = new(seed);

    public double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    public double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    public double Normal(double deviation) => deviation * random.NextNormal();

    public T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public bool Chance(double probability) => random.NextDouble() < probability;
}
