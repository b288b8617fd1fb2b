using PumpMonitor.Hydraulics;

namespace PumpMonitor.Simulation.Plant;

/// <summary>The library's NPSH, for a plant that may hold any fluid. A fluid with no known vapour pressure is taken to boil only in a vacuum.</summary>
internal static class PlantNpsh
{
    private static readonly AbsolutePressure Vacuum = new(0);

    /// <summary>The NPSH at a surface under this absolute pressure, with no height and no loss.</summary>
    public static double AtSurface(double pascals, Fluid fluid, double gravity) =>
        Npsh.AvailableFromSurface(new AbsolutePressure(Math.Max(0, pascals)), surfaceHeight: 0, suctionLoss: 0, WithVapourPressure(fluid), gravity);

    /// <summary>A total head in absolute pressure is the height at which the liquid would stand under a vacuum, so it serves as such a surface.</summary>
    /// <param name="totalHead">Metres above the pump's NPSH plane.</param>
    public static double AtTotalHead(double totalHead, Fluid fluid, double gravity) =>
        Npsh.AvailableFromSurface(Vacuum, surfaceHeight: totalHead, suctionLoss: 0, WithVapourPressure(fluid), gravity);

    public static Fluid BoilingAt(double pascals, Fluid fluid) => new(fluid.Density, fluid.DynamicViscosity, new AbsolutePressure(pascals));

    private static Fluid WithVapourPressure(Fluid fluid) => fluid.VapourPressure is null ? new Fluid(fluid.Density, fluid.DynamicViscosity, Vacuum) : fluid;
}
