using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Sheets;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Pipes;

internal static class PipeSizeQuestion
{
    public static Question Question { get; } = new(
        "pipe-size",
        "The inside diameter for a head loss or a velocity.",
        "--flow 50m3/h --head-loss 3m --length 120m --material pvc",
        [PipeFlags.Flow, PipeFlags.HeadLoss, PipeFlags.Velocity, .. PipeFlags.OfRun, .. Medium.Flags, Medium.ViscosityFlag, Site.GravityFlag],
        Solve);

    private static void Solve(Sheet sheet)
    {
        if (sheet.Given.OneOf(PipeFlags.HeadLoss, PipeFlags.Velocity) == PipeFlags.HeadLoss)
        {
            ForHeadLoss(sheet);
        }
        else
        {
            ForVelocity(sheet);
        }

        sheet.Assume("This is the least inside diameter, not a nominal size: take the next bore up.");
    }

    private static void ForHeadLoss(Sheet sheet)
    {
        Medium medium = Medium.Read(sheet, PipeFlags.ViscosityFor(sheet.Given));
        double flow = medium.ReadFlow(sheet, PipeFlags.Flow), headLoss = medium.ReadHead(sheet, PipeFlags.HeadLoss);

        // A metre is only the first guess, and is wide enough for any roughness.
        Result<Pipe> sized = PipeFlags.ReadPipe(sheet, diameter: 1).SizedFor(flow, headLoss, medium.Fluid, Site.Gravity(sheet));
        Pipe pipe = PipeFlags.HeadLoss.Require(sized, "Check the flow, --length and --fittings.");
        if (pipe.Roughness > PipeFlags.RoughestWall * pipe.Diameter)
        {
            throw PipeFlags.HeadLoss.Refusal("no answer: the bore would be under ten times its roughness. Check the flow, the roughness and their units.");
        }

        Answer(sheet, PipeFlags.HeadLoss, pipe.Diameter, "D, found so that h is as given");
        PipeSteps.Loss(sheet, medium, pipe, flow);
    }

    private static void ForVelocity(Sheet sheet)
    {
        Medium medium = Medium.Read(sheet, Viscosity.Optional);
        double flow = medium.ReadFlow(sheet, PipeFlags.Flow);
        double diameter = Answer(sheet, PipeFlags.Velocity, Bore.Diameter(Continuity.Area(flow, sheet.Given.Amount(PipeFlags.Velocity))), "D = √(4Q/πv)");
        PipeSteps.Reynolds(sheet, medium, PipeSteps.Velocity(sheet, medium, flow, diameter), diameter);
    }

    private static double Answer(Sheet sheet, Flag limit, double diameter, string formula)
    {
        (string min, string max) = PipeFlags.Diameters;
        return diameter >= PipeFlags.Diameter.Parse(min) && diameter <= PipeFlags.Diameter.Parse(max)
            ? sheet.Answer("diameter", "Diameter", Measure.SmallLength, diameter, formula)
            : throw limit.Refusal($"no answer: no pipe from {min} to {max} gives that. Check it, the flow and their units.");
    }
}
