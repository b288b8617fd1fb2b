using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Statics;

internal static class ManometerCalculation
{
    private const double SimilarDensities = 0.05;

    private static readonly Flag Type = Flag.Word(
        "--type",
        "Type",
        "piezometer | open_u | differential_u | inverted_u | inclined",
        "The first two are open to the air and give a pressure; the others join two tappings and give a differential.");

    private static readonly Flag Reading = Flag.Amount(
        "--reading",
        "Reading",
        Measure.SmallLength,
        "250mm",
        ("-1000 m", "1000 m"),
        "Between the two surfaces, along the tube if inclined. A piezometer's is above its tapping. An open U's is negative if its open side is the lower.");

    private static readonly Flag Differential = Flag.Amount(
        "--differential", "Differential", Measure.Differential, "25kPa", ("0 Pa", "1000 bar"), "In place of --reading, to find it between two tappings.") with
    {
        OnlyFor = "a manometer between two tappings",
    };

    private static readonly Flag TappingPressure = Site.LinePressureFlag(
        "--tapping-pressure", "Tapping pressure", "0.2barg", "In place of --reading, to find it for a piezometer or an open U.") with
    {
        OnlyFor = "a piezometer or an open U",
    };

    private static readonly Flag GaugeDensity = Flag.Amount(
        "--gauge-density",
        "Gauge fluid density",
        Measure.Density,
        "13546kg/m3",
        ("0.01 kg/m3", "25000 kg/m3"),
        "The density of the fluid in the tube. At 20 °C mercury's is 13546 kg/m3, water's 998.2 and open air's 1.2.") with
    {
        OnlyFor = "a tube with a second fluid in it",
    };

    private static readonly Flag MeniscusDepth = Flag.Amount(
        "--meniscus-depth",
        "Meniscus depth",
        Measure.SmallLength,
        "400mm",
        ("-1000 m", "1000 m"),
        "For an open U: how far below the tapping the two fluids meet.") with
    {
        OnlyFor = "an open U",
    };

    private static readonly Flag Angle = Flag.Amount(
        "--angle", "Angle", Measure.Angle, "15deg", ("0.1 deg", "90 deg"), "Of an inclined tube, from the horizontal.") with
    {
        OnlyFor = "an inclined tube",
    };

    public static Calculation Definition { get; } = new(
        "manometer",
        "Pressure from a liquid column, or the reverse.",
        "--type differential_u --reading 250mm --gauge-density 13546kg/m3",
        [Type, Reading, Differential, TappingPressure, GaugeDensity, MeniscusDepth, Angle, .. Medium.Flags, Site.GravityFlag],
        Solve);

    private static void Solve(CalculationResult result)
    {
        string type = result.Inputs.Word(Type);
        Medium line = Medium.Read(result, Viscosity.Unused);
        double gravity = Site.Gravity(result);
        result.AddAssumption("The fluids in the tubes are at rest, with no bubbles and no capillary rise.");
        if (type == "piezometer")
        {
            Piezometer(result, line, gravity);
        }
        else if (type == "open_u")
        {
            OpenU(result, line, gravity);
        }
        else
        {
            BetweenTappings(result, type, line, gravity);
        }
    }

    private static void Piezometer(CalculationResult result, Medium line, double gravity)
    {
        if (line.Gas is not null)
        {
            throw Type.Refusal("a piezometer cannot hold air. Write open_u, with a --gauge-density.");
        }

        if (result.Inputs.OneOf(Reading, TappingPressure) == Reading)
        {
            double height = result.Inputs.Amount(Reading);
            if (height < 0)
            {
                throw Reading.Refusal("a piezometer cannot stand below its tapping. For suction, write --type open_u.");
            }

            AnswerPressure(result, Hydrostatics.AtDepth(height, line.Density, gravity), "p = ρgh");
            return;
        }

        Result<double> found = Manometer.PiezometerHeight(ReadTappingPressure(result), line.Density, gravity);
        result.AddAnswer("reading", "Reading", Measure.SmallLength, TappingPressure.Require(found, "For suction, write --type open_u."), "h = p/ρg");
    }

    private static void OpenU(CalculationResult result, Medium line, double gravity)
    {
        double gaugeDensity = ReadGaugeDensity(result, line, isInverted: false);
        LiquidLeg leg = new(line.Density, result.Inputs.Amount(MeniscusDepth));
        if (result.Inputs.OneOf(Reading, TappingPressure) == Reading)
        {
            AnswerPressure(result, Manometer.OpenTubePressure(result.Inputs.Amount(Reading), gaugeDensity, leg, gravity), "p = ρm g h − ρg × depth");
            return;
        }

        double reading = Manometer.OpenTubeDeflection(ReadTappingPressure(result), gaugeDensity, leg, gravity);
        result.AddAnswer("reading", "Reading", Measure.SmallLength, reading, "h = (p + ρg × depth)/(ρm g)");
    }

    private static void BetweenTappings(CalculationResult result, string type, Medium line, double gravity)
    {
        bool isInclined = type == "inclined";
        double gaugeDensity = ReadGaugeDensity(result, line, isInverted: type == "inverted_u");
        if (Math.Abs((gaugeDensity / line.Density) - 1) < SimilarDensities)
        {
            result.AddWarning("similar_densities", "the two densities are so close that a small error in either changes the answer greatly. "
                + "If the line holds air, add --fluid air.");
        }

        double risePerLength = isInclined ? LiquidLeg.Inclined(gaugeDensity, 1, result.Inputs.Amount(Angle)).Descent : 1;
        double differential;
        if (result.Inputs.OneOf(Reading, Differential) == Reading)
        {
            double height = result.Inputs.Amount(Reading) * risePerLength;
            result.AddStep("deflection", "Vertical deflection", Measure.SmallLength, height, isInclined ? "h = reading × sin angle" : "h, the reading");
            differential = Manometer.Differential(height, gaugeDensity, line.Density, gravity);
            result.AddAnswer("differential", "Differential", Measure.Differential, differential, "Δp = |ρm − ρ| g h");
        }
        else
        {
            differential = result.Inputs.Amount(Differential);
            double height = Manometer.Deflection(differential, gaugeDensity, line.Density, gravity);
            result.AddStep("deflection", "Vertical deflection", Measure.SmallLength, height, "h = Δp/(|ρm − ρ| g)");
            result.AddAnswer("reading", "Reading", Measure.SmallLength, height / risePerLength, isInclined ? "h/sin angle" : "h");
        }

        result.AddStep("differential_head", "Differential head", Measure.Length, Head.OfPressure(differential, line.Density, gravity), "Δp/ρg, in line fluid");
        result.AddAssumption("The tappings are level. If not, this is the difference in p + ρgz.");
        if (isInclined)
        {
            result.AddAssumption("The reservoir is so wide that its level does not move.");
        }
    }

    private static double ReadGaugeDensity(CalculationResult result, Medium line, bool isInverted)
    {
        double density = result.Inputs.Amount(GaugeDensity);
        bool isStable = isInverted ? density < line.Density : density > line.Density;
        if (!isStable)
        {
            string relation = isInverted ? "lighter" : "heavier";
            throw GaugeDensity.Refusal(
                $"in this type of tube it must be {relation} than the line's fluid, at {SignificantDigits.Format(line.Density, 4)} kg/m³. "
                + "Check it, --type and --fluid.");
        }

        return density;
    }

    private static GaugePressure ReadTappingPressure(CalculationResult result)
    {
        GaugePressure pressure = Site.LinePressure(result, TappingPressure).ToGauge(Site.Atmosphere(result));
        result.AddStep("pressure", "Gauge pressure", Measure.Gauge, pressure.Pascals, "p, above the atmosphere");
        return pressure;
    }

    private static void AnswerPressure(CalculationResult result, GaugePressure pressure, string formula)
    {
        result.AddAnswer("pressure", "Gauge pressure", Measure.Gauge, pressure.Pascals, formula);
        AbsolutePressure absolute = Reading.Require(pressure.ToAbsolute(Site.Atmosphere(result)), "Check its sign and unit, and --meniscus-depth.");
        result.AddStep("pressure", "Absolute pressure", Measure.Absolute, absolute.Pascals, "p + atmosphere");
    }
}
