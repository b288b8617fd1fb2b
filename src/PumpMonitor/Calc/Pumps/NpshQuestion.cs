using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Pipes;
using PumpMonitor.Calc.Sheets;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Hydraulics;
using PumpMonitor.Terminal;

namespace PumpMonitor.Calc.Pumps;

internal static class NpshQuestion
{
    private static readonly (string, string) Heights = ("-1000 m", "10000 m");

    private static readonly Flag Level = Flag.Amount(
        "--level", "Level", Measure.Length, "-3m", Heights, "The surface that the pump draws on, above the pump; negative for a suction lift.");

    private static readonly Flag SurfacePressure = Site.LinePressureFlag(
        "--surface-pressure", "Surface pressure", "0.5barg", "In a closed tank: gauge, absolute or 'saturated'. Default the atmosphere.") with
    { OnlyFor = "a surface, with --level" };

    private static readonly Flag HeadLoss = PipeFlags.HeadLoss with
    {
        Example = "0.8m",
        Range = ("0 m", "1000 m"),
        Help = "From the surface to the pump. Or give --flow, --diameter, --length and the rest of the suction pipe.",
        OnlyFor = "a surface, with --level",
    };

    private static readonly Flag SuctionPressure = Site.LinePressureFlag(
        "--suction-pressure", "Suction pressure", "-0.3barg", "In place of --level: a gauge on the suction pipe, with --flow and --diameter or --velocity.");

    private static readonly Flag GaugeHeight = Flag.Amount(
        "--gauge-height", "Gauge height", Measure.Length, "0.2m", Heights, "The gauge above the pump; negative below it. Default 0 m.") with
    { OnlyFor = "a gauge, with --suction-pressure" };

    private static readonly Flag Required = Flag.Amount(
        "--npsh-required", "NPSH required", Measure.Length, "3m", ("0.01 m", "1000 m"), "The maker's figure at this flow, for the margin.");

    private static readonly Flag VapourPressure = Flag.Amount(
        "--vapour-pressure", "Vapour pressure", Measure.Absolute, "30kPa", ("0 Pa", "250 bar"), "Of a custom fluid; absolute by nature.") with
    { OnlyFor = "a custom fluid, with --density" };

    public static Question Question { get; } = new(
        "npsh",
        "NPSH available from a surface or a gauge, and its margin.",
        "--level -3m --head-loss 0.8m --temperature 40degC --altitude 500m --npsh-required 3m",
        [
            Level, SurfacePressure, HeadLoss, SuctionPressure, GaugeHeight, Required, PipeFlags.Flow, PipeFlags.Velocity, PipeFlags.Diameter,
            .. PipeFlags.OfRun, .. Medium.LiquidFlags, Medium.ViscosityFlag, VapourPressure, .. Site.AtmosphereFlags, Site.GravityFlag,
        ],
        Solve);

    private static void Solve(Sheet sheet)
    {
        Inputs given = sheet.Given;
        bool isSurface = given.OneOf(Level, SuctionPressure) == Level;
        bool hasPipe = isSurface && given.OneOf(HeadLoss, PipeFlags.Length) == PipeFlags.Length;
        Medium medium = Medium.ReadLiquid(sheet, hasPipe ? PipeFlags.ViscosityFor(given) : Viscosity.Unused);
        AbsolutePressure vapour = medium.Fluid.VapourPressure ?? new(given.Amount(VapourPressure));
        sheet.Step("vapour_pressure", "Vapour pressure", Measure.Absolute, vapour.Pascals, medium.Fluid.VapourPressure is null ? "pv, as given" : "pv, IAPWS");
        medium = medium with { Fluid = new Fluid(medium.Density, medium.Fluid.DynamicViscosity, vapour) };

        double available = isSurface ? FromSurface(sheet, medium, vapour, hasPipe) : AtGauge(sheet, medium, vapour);
        sheet.Assume("Heights count from the pump's NPSH plane, the centre of its impeller's eye.");
        if (given.Has(Required))
        {
            Margin(sheet, available, given.Amount(Required));
        }
        else if (available <= 0)
        {
            sheet.Warn("cavitation", "there is no NPSH: the liquid boils before it reaches the pump.");
        }
    }

    private static double FromSurface(Sheet sheet, Medium medium, AbsolutePressure vapour, bool hasPipe)
    {
        double level = sheet.Given.Amount(Level), gravity = Site.Gravity(sheet);
        bool isSaturated = string.Equals(sheet.Given.Take(SurfacePressure), "saturated", StringComparison.OrdinalIgnoreCase);
        AbsolutePressure surface = isSaturated ? new(sheet.Given.Keep(SurfacePressure, vapour.Pascals)) : Site.LinePressure(sheet, SurfacePressure, "0 kPag");
        if (surface - vapour < 0)
        {
            throw SurfacePressure.Refusal(
                $"the liquid would boil away: its vapour pressure is {Figures.Of(vapour.Pascals / 1000, 4)} kPaa, more than the surface's. "
                + "Give the tank's pressure, or 'saturated' for a liquid at its boiling point.");
        }

        double loss = hasPipe ? PipeLoss(sheet, medium) : medium.ReadHead(sheet, HeadLoss);
        PressureHeads(sheet, medium, surface, vapour, gravity);
        double available = Npsh.AvailableFromSurface(surface, level, loss, medium.Fluid, gravity);
        return sheet.Answer("npsh_available", "NPSH available", Measure.Length, available, "(p − pv)/ρg + level − head loss");
    }

    private static double PipeLoss(Sheet sheet, Medium medium)
    {
        double diameter = sheet.Given.Amount(PipeFlags.Diameter), flow = PipeFlags.ReadFlow(sheet, medium, diameter);
        return PipeSteps.Loss(sheet, medium, PipeFlags.ReadPipe(sheet, diameter), flow);
    }

    private static double AtGauge(Sheet sheet, Medium medium, AbsolutePressure vapour)
    {
        Inputs given = sheet.Given;
        AbsolutePressure suction = Site.LinePressure(sheet, SuctionPressure);
        double height = given.Amount(GaugeHeight, "0 m"), gravity = Site.Gravity(sheet);
        bool hasFlow = given.OneOf(PipeFlags.Flow, PipeFlags.Velocity) == PipeFlags.Flow;
        double velocity = hasFlow ? Bore.Velocity(given.Amount(PipeFlags.Flow), given.Amount(PipeFlags.Diameter)) : given.Amount(PipeFlags.Velocity);
        sheet.Step("velocity", "Velocity", Measure.Velocity, velocity, hasFlow ? "v = Q/(πD²/4)" : "v, as given");
        Plausibility.CheckVelocity(sheet, medium, velocity);
        sheet.Step("velocity_head", "Velocity head", Measure.Length, Head.OfVelocity(velocity, gravity), "v²/2g");
        PressureHeads(sheet, medium, suction, vapour, gravity);
        if (suction - vapour < 0)
        {
            sheet.Warn("boiling", "the suction pressure is below the vapour pressure, so the liquid boils at the gauge and this answer does not hold.");
        }

        sheet.Assume("The gauge's line is full of liquid, and nothing is lost from it to the pump.");
        double available = Npsh.AvailableAtGauge(suction, velocity, height, medium.Fluid, gravity);
        return sheet.Answer("npsh_available", "NPSH available", Measure.Length, available, "(p − pv)/ρg + v²/2g + height");
    }

    private static void PressureHeads(Sheet sheet, Medium medium, AbsolutePressure pressure, AbsolutePressure vapour, double gravity)
    {
        sheet.Step("pressure_head", "Pressure head", Measure.Length, Head.OfPressure(pressure.Pascals, medium.Density, gravity), "p/ρg, absolute");
        sheet.Step("vapour_head", "Vapour head", Measure.Length, Head.OfPressure(vapour.Pascals, medium.Density, gravity), "pv/ρg");
    }

    private static void Margin(Sheet sheet, double available, double required)
    {
        sheet.Answer("npsh_margin", "NPSH margin", Measure.Length, available - required, "available − required");
        sheet.Step("npsh_ratio", "NPSH ratio", Measure.Number, available / required, "available/required");
        if (available < required)
        {
            sheet.Warn("cavitation", "the pump will cavitate: it has less NPSH than it requires.");
        }
        else if (available < Math.Max(AlarmSettings.DefaultNpshRatio * required, required + AlarmSettings.DefaultNpshMargin))
        {
            sheet.Warn("cavitation_risk",
                $"the margin is thin. Common practice is at least {AlarmSettings.DefaultNpshMargin} m, and a ratio of {AlarmSettings.DefaultNpshRatio}.");
        }
    }
}
