using System.Numerics;

namespace PumpMonitor.Hydraulics;

/// <summary>
/// Guesses the loss in the most widely shared pipes, which leaves smaller independent problems, down to single pumps.
/// More loss means less flow, so each guess is a bracketed root. Sets of pumps are bit masks.
/// </summary>
internal sealed partial class ParallelPumpSolver
{
    private const int DeepestNesting = 4;
    private const int DroopScanSteps = 64;

    private readonly IReadOnlyList<InstalledPump> pumps;
    private readonly Fluid fluid;
    private readonly double gravity;
    private readonly Pipe[][] ownPipes;
    private readonly Header[] headers;
    private readonly double[] flows;
    private string? failure;

    public ParallelPumpSolver(IReadOnlyList<InstalledPump> pumps, Fluid fluid, double gravity)
    {
        this.pumps = pumps;
        this.fluid = fluid;
        this.gravity = gravity;
        flows = new double[pumps.Count];
        if (pumps.Count == 1)
        {
            ownPipes = [[.. pumps[0].System.Pipes]];
            headers = [];
            return;
        }

        Dictionary<Pipe, ulong> users = [];
        for (int i = 0; i < pumps.Count; i++)
        {
            foreach (Pipe pipe in pumps[i].System.Pipes)
            {
                users[pipe] = users.GetValueOrDefault(pipe) | (1UL << i);
            }
        }

        ownPipes = [.. pumps.Select(pump => pump.System.Pipes.Where(pipe => BitOperations.IsPow2(users[pipe])).ToArray())];
        headers =
        [
            .. users.Where(pipe => !BitOperations.IsPow2(pipe.Value))
                .GroupBy(pipe => pipe.Value, pipe => pipe.Key)
                .Select(group => new Header(group.Key, [.. group.SelectMany(pipe => Enumerable.Repeat(pipe, TimesListed(pipe)))]))
                .OrderByDescending(header => BitOperations.PopCount(header.Pumps)),
        ];
    }

    public Result<IReadOnlyList<DutyPoint>> Solve()
    {
        SolveGroup(pumps.Count == 64 ? ulong.MaxValue : (1UL << pumps.Count) - 1, firstHeader: 0, depth: 0);
        if (failure is null && headers.Length > 0 && !IsBalanced())
        {
            Settle();
        }

        return failure is null
            ? Enumerable.Range(0, pumps.Count).Select(PointOf).ToArray()
            : Result.None<IReadOnlyList<DutyPoint>>(failure);
    }

    // A pipe that stands twice in a system counts twice, as it does in SystemCurve.HeadAt.
    private int TimesListed(Pipe pipe)
    {
        int[] counts = [.. pumps.Select(pump => pump.System.Pipes.Count(listed => listed == pipe)).Where(count => count > 0).Distinct()];
        failure = counts.Length > 1 ? "the pumps that share a pipe do not list it equally often" : failure;
        return counts[0];
    }

    // Headers before firstHeader already have a loss.
    private void SolveGroup(ulong group, int firstHeader, int depth)
    {
        while (group != 0 && failure is null)
        {
            int pump = BitOperations.TrailingZeroCount(group);
            ulong linked = LinkedTo(pump, firstHeader);
            group &= ~linked;
            if (BitOperations.IsPow2(linked))
            {
                flows[pump] = FlowOf(pump, againstGuesses: true);
            }
            else if (depth == DeepestNesting)
            {
                failure = "the shared pipes are nested more than four deep";
            }
            else
            {
                SolveHeader(Array.FindIndex(headers, firstHeader, header => (header.Pumps & linked) != 0), linked, depth);
            }
        }
    }

    private void SolveHeader(int index, ulong group, int depth)
    {
        Header header = headers[index];
        double Shortfall(double guess)
        {
            header.GuessedLoss = guess;
            SolveGroup(group, index + 1, depth + 1);
            return failure is null ? Loss(header.Pipes, FlowIn(header)) - guess : 0;
        }

        double max = Shortfall(0);
        if (max > 0)
        {
            Result<double> loss = Roots.Find(Shortfall, 0, 1.000_001 * max);
            Shortfall(loss.HasValue ? loss.Value : max);
        }
    }

    private ulong LinkedTo(int pump, int firstHeader)
    {
        ulong linked = 1UL << pump;
        ulong before;
        do
        {
            before = linked;
            foreach (Header header in headers.AsSpan(firstHeader))
            {
                linked |= (header.Pumps & linked) != 0 ? header.Pumps : 0;
            }
        }
        while (linked != before);
        return linked;
    }

    // The greatest flow at which the pump meets its system: on a drooping curve that is the stable one.
    private double FlowOf(int pump, bool againstGuesses)
    {
        InstalledPump installed = pumps[pump];
        if (HeadOf(pump, 0) <= installed.System.StaticHead)
        {
            return 0;
        }

        double high = installed.Curve.Head.LastX * installed.RelativeSpeed;
        double low = 0;
        for (int doubling = 0; Surplus(pump, high, againstGuesses) > 0; doubling++)
        {
            low = high;
            high *= 2;
            if (doubling == 10)
            {
                // Against a guess the flow may well be unbounded; the shared pipes will then ask for a greater loss.
                bool mayBeGuess = againstGuesses && headers.Any(header => header.Carries(pump));
                failure = mayBeGuess ? failure : "the pump's curve never meets the system curve";
                return high;
            }
        }

        for (int step = DroopScanSteps - 1; installed.Curve.Droops && low == 0 && step > 0; step--)
        {
            double flow = high * step / DroopScanSteps;
            low = Surplus(pump, flow, againstGuesses) > 0 ? flow : 0;
        }

        var at = (Solver: this, Pump: pump, AgainstGuesses: againstGuesses);
        Result<double> root = Roots.Find(at, static (at, flow) => at.Solver.Surplus(at.Pump, flow, at.AgainstGuesses), low, high);
        return root.HasValue ? root.Value : 0;
    }

    private bool IsBalanced() => Enumerable.Range(0, pumps.Count).All(pump =>
    {
        double surplus = Surplus(pump, flows[pump], againstGuesses: false);
        double shutOff = HeadOf(pump, 0);
        return (flows[pump] > 0 ? Math.Abs(surplus) : surplus) <= 1e-9 * (Math.Abs(shutOff) + Math.Abs(pumps[pump].System.StaticHead));
    });

    private double Surplus(int pump, double flow, bool againstGuesses)
    {
        double needed = pumps[pump].System.StaticHead + Loss(ownPipes[pump], flow);
        foreach (Header header in headers)
        {
            if (header.Carries(pump))
            {
                needed += againstGuesses ? header.GuessedLoss : Loss(header.Pipes, FlowIn(header) - flows[pump] + flow);
            }
        }

        return HeadOf(pump, flow) - needed;
    }

    private DutyPoint PointOf(int pump)
    {
        InstalledPump installed = pumps[pump];
        double flow = flows[pump];
        double speed = installed.RelativeSpeed;
        CurveReading head = installed.Curve.HeadAt(flow, speed);
        double across = head.Value - (flow > 0 ? 0 : Surplus(pump, flow, againstGuesses: false));
        bool ambiguous = false;
        for (int i = 0; i < installed.Curve.Head.Points.Count; i++)
        {
            var (ratedFlow, ratedHead) = installed.Curve.Head.Points[i];
            double over = (ratedHead * speed * speed) - across;
            ambiguous |= installed.Curve.Droops && (ratedFlow * speed > flow ? over > 0 : over < 0 && flow > 0);

            // A level stretch, or a peak that only just reaches the head.
            ambiguous |= Math.Abs(over) <= 1e-7 * across && Math.Abs(ratedFlow - (flow / speed)) > 0.01 * installed.Curve.Head.LastX;
        }

        return new DutyPoint { Flow = flow, Head = head.Value, IsExtrapolated = head.IsExtrapolated, IsAmbiguous = ambiguous };
    }

    private double HeadOf(int pump, double flow) => pumps[pump].Curve.HeadAt(flow, pumps[pump].RelativeSpeed).Value;

    private double FlowIn(Header header)
    {
        double sum = 0;
        for (int pump = 0; pump < flows.Length; pump++)
        {
            sum += header.Carries(pump) ? flows[pump] : 0;
        }

        return sum;
    }

    private double Loss(Pipe[] pipes, double flow)
    {
        double sum = 0;
        foreach (Pipe pipe in pipes)
        {
            sum += pipe.AtFlow(flow, fluid, gravity).HeadLoss;
        }

        return sum;
    }

    /// <summary>The pipes that one set of pumps shares.</summary>
    private sealed record Header(ulong Pumps, Pipe[] Pipes)
    {
        public double GuessedLoss { get; set; }

        public bool Carries(int pump) => ((Pumps >> pump) & 1) == 1;
    }
}
