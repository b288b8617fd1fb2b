namespace PumpMonitor.Simulation.Plant;

public static class NormalDraws
{
    /// <summary>With a mean of 0 and a standard deviation of 1, by Box and Muller's method.</summary>
    public static double NextNormal(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
