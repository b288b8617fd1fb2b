using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Simulation.Installations;

/// <summary>Where the floats of a well hang. No station file says, so they are spread between its floor and its high level.</summary>
/// <param name="Brim">The level rises no further.</param>
internal sealed record FloatLevels(double Floor, double High, double Brim)
{
    private const double DefaultDepth = 2;

    // A well with no stated floor has it at the datum, unless that would make it deeper than this.
    private const double MaxDepth = 6;

    public double Stop => double.Lerp(Floor, High, 0.3);

    public double Start => double.Lerp(Floor, High, 0.6);

    public double Normal => (Stop + Start) / 2;

    public static FloatLevels Of(Station station, StationWell well)
    {
        SensorRange? range = station.SensorOf(well.Level)?.Range;
        double top = well.HighLevel ?? well.Overflow ?? range?.Max ?? DefaultDepth;
        double floor = top is > 0 and <= MaxDepth ? 0 : top - DefaultDepth;
        if (range?.Min < top)
        {
            floor = range.Value.Min;
        }

        double high = well.HighLevel ?? double.Lerp(floor, top, 0.6);
        return new FloatLevels(floor, high, well.Overflow ?? Math.Max(high, range?.Max ?? double.Lerp(floor, high, 2)));
    }

    /// <summary>How many pumps the floats call for at this level. Those of the lag pumps hang between the start and the high level.</summary>
    public int PumpsCalledAt(double level, int pumps) => level < Start ? 0 : 1 + (int)((level - Start) / (High - Start) * pumps);
}
