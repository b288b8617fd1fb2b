namespace PumpMonitor.Hydraulics;

internal sealed partial class ParallelPumpSolver
{
    private const int LeapingSweeps = 4;
    private const int MaxSettlingSweeps = 500;

    // A flat or drooping curve makes flow jump with the guessed loss. Balancing the pumps in turn then finds a true equilibrium.
    private void Settle()
    {
        for (int sweep = 0; sweep < MaxSettlingSweeps && failure is null; sweep++)
        {
            for (int pump = 0; pump < pumps.Count; pump++)
            {
                flows[pump] = sweep < LeapingSweeps ? FlowOf(pump, againstGuesses: false) : NearestFlowOf(pump);
            }

            if (IsBalanced())
            {
                return;
            }

            for (int taker = 0; taker < pumps.Count; taker++)
            {
                for (int giver = 0; giver < pumps.Count; giver++)
                {
                    Trade(taker, giver);
                }
            }
        }

        failure ??= "no steady duty point was found for the pumps together";
    }

    // Level curves on one main hardly move when balanced in turn, so flow is also passed straight to the pump with more head to spare.
    private void Trade(int taker, int giver)
    {
        double taken = flows[taker], given = flows[giver];
        double Advantage(double moved)
        {
            (flows[taker], flows[giver]) = (taken + moved, given - moved);
            return Surplus(taker, flows[taker], againstGuesses: false) - Surplus(giver, flows[giver], againstGuesses: false);
        }

        if (taken > 0 && given > 0 && Advantage(0) > 0)
        {
            Result<double> moved = Roots.Find(Advantage, 0, given);
            Advantage(moved.HasValue ? moved.Value : given);
        }
    }

    // Leaping to the greatest flow can go round in circles. Walking from the present flow the way that the spare head pushes cannot.
    private double NearestFlowOf(int pump)
    {
        double SurplusAt(double flow) => Surplus(pump, flow, againstGuesses: false);
        double from = flows[pump], span = pumps[pump].Curve.Head.LastX * pumps[pump].RelativeSpeed;
        int direction = Math.Sign(SurplusAt(from));
        if (direction == 0 || HeadOf(pump, 0) <= pumps[pump].System.StaticHead)
        {
            return from;
        }

        for (double stride = 1e-6 * span; stride < 1000 * span; stride *= 2)
        {
            double to = Math.Max(0, from + (direction * stride));
            if (Math.Sign(SurplusAt(to)) != direction)
            {
                return Roots.Find(SurplusAt, Math.Min(from, to), Math.Max(from, to)).Value;
            }

            from = to;
        }

        return from;
    }
}
