namespace PumpMonitor.Simulation.Installations;

/// <summary>Taps that are opened at random, with pauses between. They are sized so that the pump starts about six times an hour.</summary>
/// <param name="drawdown">The volume that the tank gives between cut-out and cut-in.</param>
internal sealed class HouseholdDraws(double pumpFlow, double drawdown, Random random)
{
    private static readonly (double Min, double Max) PartOfPumpFlow = (0.25, 0.55);
    private static readonly (double Min, double Max) Drawdowns = (0.3, 1.5);
    private static readonly (double Min, double Max) PauseSeconds = (180, 660);

    private double flow;
    private double secondsLeft;

    public double FlowAfter(double seconds)
    {
        secondsLeft -= seconds;
        if (secondsLeft > 0)
        {
            return flow;
        }

        if (flow > 0)
        {
            flow = 0;
            secondsLeft = Pick(PauseSeconds);
        }
        else
        {
            flow = Pick(PartOfPumpFlow) * pumpFlow;
            secondsLeft = Pick(Drawdowns) * drawdown / flow;
        }

        return flow;
    }

    private double Pick((double Min, double Max) range) => double.Lerp(range.Min, range.Max, random.NextDouble());
}
