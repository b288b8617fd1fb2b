using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Site;

/// <summary>What the station moves.</summary>
public sealed class StationFluid
{
    // A thermometer's own error must not blind a station that pumps water at the freezing point.
    private const double TemperatureAllowance = 2;

    private readonly Func<Temperature, AbsolutePressure, Result<Fluid>> at;

    internal StationFluid(string kind, Temperature coldest, Temperature hottest, Func<Temperature, AbsolutePressure, Result<Fluid>> at)
    {
        this.at = at;
        Kind = kind;
        Known = new SensorRange(coldest.Celsius, hottest.Celsius);
        HasVapourPressure = at(coldest, Atmosphere.Standard).Value.VapourPressure is not null;
    }

    public string Kind { get; }

    public bool IsGas => Kind == FluidReader.AirKind;

    public bool HasVapourPressure { get; }

    /// <summary>Null for a fluid whose properties are constants.</summary>
    public Measured? Temperature { get; internal set; }

    /// <summary>False when the file leaves the temperature to its default.</summary>
    public bool IsTemperatureStated { get; internal set; }

    /// <summary>The temperatures, in °C, at which the properties are known.</summary>
    public SensorRange Known { get; }

    /// <summary>The temperatures, in °C, at which the nearest known properties will do.</summary>
    public SensorRange Usable => new(Known.Min - TemperatureAllowance, Known.Max + TemperatureAllowance);

    /// <summary>At its stated temperature, or else near 20 °C: for thresholds and other rough figures.</summary>
    public Fluid Ordinary => At(Temperature is { Name: null } stated ? stated.Constant : 20, Atmosphere.Standard).Value;

    /// <summary>The properties at the nearest temperature at which they are known. Only a gas depends on the pressure.</summary>
    public Result<Fluid> At(double celsius, AbsolutePressure pressure) =>
        at(Hydraulics.Temperature.FromCelsius(Math.Clamp(celsius, Known.Min, Known.Max)), pressure);
}
