namespace PumpMonitor.Simulation.Plant;

/// <summary>What a pump's installation does to it at one moment. Pressures are absolute.</summary>
internal sealed class PumpConditions(PlantPump pump)
{
    public PlantPump Pump => pump;

    /// <summary>The part of its set speed that its control calls for. It is 0 while the pump is switched off.</summary>
    public double Call { get; set; } = 1;

    /// <summary>The part of it that holds air, while it primes or its well is empty.</summary>
    public double Air { get; set; }

    public double SourceLevel { get; set; } = pump.SourceLevel;

    public double DestinationPressure { get; set; } = pump.DestinationPressure;

    /// <summary>Of the water that now reaches it from a saturated vessel. Null when that is the vessel's present pressure, or it has no such vessel.</summary>
    public double? VapourPressure { get; set; }
}
