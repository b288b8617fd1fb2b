using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Tanks;

/// <summary>A pressure tank, which a pump fills whenever a pressure switch calls it. Its settings are gauge pressures.</summary>
/// <param name="Pressure">Always a sensor.</param>
public sealed record StationTank(string Name, Measured Pressure)
{
    /// <summary>Of the whole vessel: air and water together.</summary>
    public double? Volume { get; init; }

    /// <summary>Of its air, while it holds no water.</summary>
    public double? Precharge { get; init; }

    public double? CutIn { get; init; }

    public double? CutOut { get; init; }
}
