using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Sheets;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Calc.Pipes;

/// <summary>The flags that describe a pipe and what flows in it.</summary>
internal static class PipeFlags
{
    /// <summary>The greatest ε/D, as in a station file.</summary>
    public const double RoughestWall = 0.1;

    public static readonly (string Min, string Max) Diameters = ("0.1 mm", "15 m");

    public static readonly Flag Flow = Flag.Amount("--flow", "Flow", Measure.Flow, "50m3/h", ("0.001 ml/min", "10000 m3/s"), "The flow by volume.");

    public static readonly Flag Velocity = Flag.Amount(
        "--velocity", "Velocity", Measure.Velocity, "2m/s", ("0.001 mm/s", "1000 m/s"), "The mean velocity in the pipe.");

    public static readonly Flag Diameter = Flag.Amount("--diameter", "Diameter", Measure.SmallLength, "100mm", Diameters, "The pipe's inside diameter.");

    public static readonly Flag Length = Flag.Amount("--length", "Length", Measure.Length, "120m", ("0 m", "2000 km"), "The pipe's length.");

    public static readonly Flag HeadLoss = Flag.Amount(
        "--head-loss", "Head loss", Measure.Length, "5m", ("0.001 mm", "1000 km"), "The head spent on the pipe and its fittings, or the drop in pressure.");

    public static readonly Flag Roughness = Flag.Amount(
        "--roughness", "Roughness", Measure.SmallLength, "0.05mm", ("0 mm", "100 mm"), "The wall's equivalent sand roughness.");

    public static readonly Flag Material = Flag.Word(
        "--material", "Material", "pvc", $"In place of --roughness: {Words.List(PipeMaterial.All.Select(material => material.Name))}.");

    public static readonly Flag Law = Flag.Word(
        "--friction-law",
        "Friction law",
        "haaland",
        $"For turbulent flow: {Words.List(FrictionLaw.All.Select(law => law.Name))}. Default colebrook. Laminar flow is always Poiseuille's 64/Re.");

    public static readonly Flag FrictionFactor = Flag.Amount(
        "--friction-factor", "Friction factor", Measure.Number, "0.02", ("0.001", "1000"), "A known Darcy factor, in place of a roughness and a law.");

    /// <summary>All that describes a pipe but its diameter.</summary>
    public static IReadOnlyList<Flag> OfRun { get; } = [Length, Roughness, Material, Fittings.Flag, Law, FrictionFactor];

    public static Viscosity ViscosityFor(Inputs given) => given.Has(FrictionFactor) ? Viscosity.Optional : Viscosity.Needed;

    public static Pipe ReadPipe(Sheet sheet, double diameter)
    {
        Inputs given = sheet.Given;
        double length = given.Amount(Length);
        given.AtMostOne(FrictionFactor, Law);
        bool isFixed = given.AtMostOne(FrictionFactor, Roughness, Material) == FrictionFactor;
        FrictionLaw law = isFixed ? FrictionLaw.Fixed(given.Amount(FrictionFactor)) : ReadLaw(given);
        double roughness = isFixed ? 0 : ReadRoughness(sheet, law, diameter);
        return new Pipe(length, diameter, roughness, Fittings.Read(sheet)).WithFrictionLaw(law);
    }

    public static FrictionLaw ReadLaw(Inputs given) => given.Choice(Law, FrictionLaw.All, law => law.Name, FrictionLaw.Colebrook.Name);

    public static bool IsForSmoothWalls(FrictionLaw law) => law == FrictionLaw.Blasius || law == FrictionLaw.Karman;

    public static double ReadRoughness(Sheet sheet, FrictionLaw law, double diameter)
    {
        Flag flag = IsForSmoothWalls(law) ? sheet.Given.AtMostOne(Roughness, Material) ?? Roughness : sheet.Given.OneOf(Roughness, Material);
        double roughness = flag == Roughness ? sheet.Given.Amount(Roughness, "0 mm") : ReadMaterial(sheet);
        RequireRoughnessFor(law, roughness, flag);
        return roughness <= RoughestWall * diameter
            ? roughness
            : throw flag.Refusal("the roughness is over a tenth of the diameter, where no friction law holds. Check both, and their units.");
    }

    public static void RequireRoughnessFor(FrictionLaw law, double roughness, Flag flag)
    {
        if (roughness == 0 && (law == FrictionLaw.Nikuradse || law == FrictionLaw.Blench))
        {
            throw flag.Refusal($"the {law.Name} law is for rough walls. Give a roughness above zero, or another {Law.Name}.");
        }
    }

    /// <summary>The flow, from either of the two flags that can give it.</summary>
    public static double ReadFlow(Sheet sheet, Medium medium, double diameter) => sheet.Given.OneOf(Flow, Velocity) == Flow
        ? medium.ReadFlow(sheet, Flow)
        : sheet.Step("flow", "Flow", medium.FlowMeasure, Bore.Flow(sheet.Given.Amount(Velocity), diameter), "Q = v πD²/4");

    private static double ReadMaterial(Sheet sheet)
    {
        PipeMaterial material = sheet.Given.Choice(Material, PipeMaterial.All, known => known.Name);
        sheet.Assume("The roughness is typical of a new pipe; an old one can be ten times as rough.");
        return sheet.Step("roughness", "Roughness", Measure.SmallLength, material.Roughness, "ε, of the material");
    }
}
