using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Statics;

internal static class WallForceCalculation
{
    private const string Curved = "quarter_cylinder";

    private static readonly Flag Shape = Flag.Word(
        "--shape", "Shape", $"rectangle | circle | triangle_apex_up | triangle_apex_down | {Curved}", "The wetted part of the wall or gate.");

    private static readonly Flag Width = Size("--width", "Width", "Its level width, or a triangle's base.", "a shape other than a circle");
    private static readonly Flag Height = Size("--height", "Height", "Its wetted height, measured along the slope.", "a rectangle or a triangle");
    private static readonly Flag Diameter = Size("--diameter", "Diameter", "Of a circle.", "a circle");
    private static readonly Flag Radius = Size("--radius", "Radius", "Of a quarter cylinder.", "a quarter cylinder");

    private static readonly Flag TopDepth = Flag.Amount(
        "--top-depth", "Depth of the top", Measure.Length, "1.5m", ("0 m", "11 km"), "From the surface straight down to its highest point. Default 0 m.");

    private static readonly Flag Angle = Flag.Amount(
        "--angle", "Angle", Measure.Angle, "60deg", ("0.1 deg", "90 deg"), "Of a flat wall, from the horizontal. Default 90deg, upright.") with
    {
        OnlyFor = "a flat wall",
    };

    private static readonly Flag Axis = Flag.Word(
        "--axis", "Axis", "top | bottom", "The edge that a quarter cylinder's axis is level with: top for a bowl, bottom for a dome.") with
    {
        OnlyFor = "a quarter cylinder",
    };

    private static readonly Flag WetSide = Flag.Word("--wet-side", "Wet side", "above | below", "Where the liquid touches a quarter cylinder.") with
    {
        OnlyFor = "a quarter cylinder",
    };

    public static Calculation Definition { get; } = new(
        "wall-force",
        "The force of a still liquid on a wall, and where it acts.",
        "--shape rectangle --width 2m --height 3m --top-depth 1m --angle 60deg",
        [Shape, Width, Height, Diameter, Radius, TopDepth, Angle, Axis, WetSide, .. Medium.LiquidFlags, Site.GravityFlag],
        Solve);

    private static Flag Size(string name, string label, string help, string onlyFor) =>
        Flag.Amount(name, label, Measure.Length, "2m", ("1 mm", "10 km"), help) with { OnlyFor = onlyFor };

    private static void Solve(CalculationResult result)
    {
        string shape = result.Inputs.Word(Shape);
        double density = Medium.ReadLiquid(result, Viscosity.Unused).Density;
        result.AddAssumption("The liquid is at rest and wets all of one face.");
        result.AddAssumption("The atmosphere acts on its surface and behind the wall, so it cancels.");
        if (shape == Curved)
        {
            OnQuarterCylinder(result, density);
        }
        else
        {
            OnPlane(result, ReadPlane(result.Inputs, shape), density);
        }
    }

    private static PlaneShape ReadPlane(CalculationInputs inputs, string shape) => shape switch
    {
        "circle" => PlaneShape.Circle(inputs.Amount(Diameter)),
        "rectangle" => PlaneShape.Rectangle(inputs.Amount(Width), inputs.Amount(Height)),
        "triangle_apex_up" => PlaneShape.TriangleApexUp(inputs.Amount(Width), inputs.Amount(Height)),
        _ => PlaneShape.TriangleApexDown(inputs.Amount(Width), inputs.Amount(Height)),
    };

    private static void OnPlane(CalculationResult result, PlaneShape shape, double density)
    {
        double topDepth = result.Inputs.Amount(TopDepth, "0 m");
        double slope = result.Inputs.Amount(Angle, "90 deg");
        double gravity = Site.Gravity(result);
        PlaneThrust thrust = PlaneThrust.On(shape, topDepth, density, slope, gravity);
        double pressure = Hydrostatics.Pressure(thrust.Force, shape.Area);
        result.AddStep("area", "Area", Measure.Area, shape.Area, "A");
        result.AddStep("second_moment", "Second moment", Measure.SecondMoment, shape.SecondMoment, "I, about the centroid");
        result.AddStep("centroid_from_top", "Centroid from the top", Measure.Length, shape.CentroidFromTop, "c, along the slope");
        result.AddStep("centroid_depth", "Centroid depth", Measure.Length, Head.OfPressure(pressure, density, gravity), "h = top depth + c sin angle");
        result.AddStep("centroid_pressure", "Pressure there", Measure.Gauge, pressure, "ρgh");
        result.AddAnswer("force", "Force", Measure.Force, thrust.Force, "F = ρghA, normal to the wall");
        result.AddStep("centre_from_top", "Acts from the top", Measure.Length, thrust.CentreFromTop, "s = c + I sin angle/(hA)");
        result.AddAnswer("centre_depth", "Acts at a depth of", Measure.Length, thrust.CentreDepth, "top depth + s sin angle");
    }

    private static void OnQuarterCylinder(CalculationResult result, double density)
    {
        CalculationInputs inputs = result.Inputs;
        double radius = inputs.Amount(Radius);
        double width = inputs.Amount(Width);
        double topDepth = inputs.Amount(TopDepth, "0 m");
        bool isBowl = inputs.Word(Axis) == "top";
        int sign = inputs.Word(WetSide) == "above" ? 1 : -1;

        // Between the wall and the surface lies a block down to the axis, with the quadrant added for a bowl and cut out for a dome.
        PlaneShape quadrant = PlaneShape.QuarterCircleFlatUp(radius);
        double block = (isBowl ? topDepth : topDepth + radius) * radius * width;
        double sector = (isBowl ? 1 : -1) * quadrant.Area * width;
        (double Volume, double Offset)[] pieces = [(sign * block, radius / 2), (sign * sector, quadrant.CentroidFromTop)];
        CurvedThrust thrust = CurvedThrust.On(PlaneShape.Rectangle(width, radius), topDepth, pieces, density, Site.Gravity(result));

        result.AddAnswer("horizontal_force", "Horizontal force", Measure.Force, thrust.Horizontal.Force, "Fh = ρg (top depth + r/2) r × width");
        result.AddStep("centre_depth", "Acts at a depth of", Measure.Length, thrust.Horizontal.CentreDepth, "as on an upright rectangle");
        result.AddStep("volume", "Volume above", Measure.Volume, block + sector, "V, from the wall to the surface");
        result.AddAnswer("downward_force", "Downward force", Measure.Force, thrust.DownwardForce, sign > 0 ? "Fv = ρgV" : "Fv = −ρgV, a lift");
        result.AddStep("downward_force_from_axis", "Acts from the axis", Measure.Length, thrust.DownwardForceOffset!.Value, "level, to the centroid of V");
        result.AddAnswer("force", "Force", Measure.Force, thrust.Resultant, "√(Fh² + Fv²), through the axis");
        result.AddStep("force_angle", "Angle below level", Measure.Angle, thrust.Angle, "atan(Fv/Fh)");
    }
}
