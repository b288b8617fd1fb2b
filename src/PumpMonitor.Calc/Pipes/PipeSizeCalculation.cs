using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Pipes;

internal static class PipeSizeCalculation
{
    public static Calculation Definition { get; } = new(
        "pipe-size",
        "The inside diameter for a head loss or a velocity.",
        "--flow 50m3/h --head-loss 3m --length 120m --material pvc",
        [PipeFlags.Flow, PipeFlags.HeadLoss, PipeFlags.Velocity, .. PipeFlags.OfPipeRun, .. Medium.Flags, Medium.ViscosityFlag, Site.GravityFlag],
        Solve);

    private static void Solve(CalculationResult result)
    {
        if (result.Inputs.OneOf(PipeFlags.HeadLoss, PipeFlags.Velocity) == PipeFlags.HeadLoss)
        {
            ForHeadLoss(result);
        }
        else
        {
            ForVelocity(result);
        }

        result.AddAssumption("This is the least inside diameter, not a nominal size: take the next bore up.");
    }

    private static void ForHeadLoss(CalculationResult result)
    {
        Medium medium = Medium.Read(result, PipeFlags.ViscosityFor(result.Inputs));
        double flow = medium.ReadFlow(result, PipeFlags.Flow);
        double headLoss = medium.ReadHead(result, PipeFlags.HeadLoss);

        // A metre is only the first guess, and is wide enough for any roughness.
        Result<Pipe> sized = PipeFlags.ReadPipe(result, diameter: 1).SizedFor(flow, headLoss, medium.Fluid, Site.Gravity(result));
        Pipe pipe = PipeFlags.HeadLoss.Require(sized, "Check the flow, --length and --fittings.");
        if (pipe.Roughness > PipeFlags.MaxRelativeRoughness * pipe.Diameter)
        {
            throw PipeFlags.HeadLoss.Refusal("no answer: the bore would be under ten times its roughness. Check the flow, the roughness and their units.");
        }

        Answer(result, PipeFlags.HeadLoss, pipe.Diameter, "D, found so that h is as given");
        PipeSteps.Loss(result, medium, pipe, flow);
    }

    private static void ForVelocity(CalculationResult result)
    {
        Medium medium = Medium.Read(result, Viscosity.Optional);
        double flow = medium.ReadFlow(result, PipeFlags.Flow);
        double diameter = Answer(result, PipeFlags.Velocity, Bore.Diameter(Continuity.Area(flow, result.Inputs.Amount(PipeFlags.Velocity))), "D = √(4Q/πv)");
        PipeSteps.Reynolds(result, medium, PipeSteps.Velocity(result, medium, flow, diameter), diameter);
    }

    private static double Answer(CalculationResult result, Flag limit, double diameter, string formula)
    {
        (string min, string max) = PipeFlags.Diameters;
        return diameter >= PipeFlags.Diameter.Parse(min) && diameter <= PipeFlags.Diameter.Parse(max)
            ? result.AddAnswer("diameter", "Diameter", Measure.SmallLength, diameter, formula)
            : throw limit.Refusal($"no answer: no pipe from {min} to {max} gives that. Check it, the flow and their units.");
    }
}
