using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations.Site;

/// <summary>Where the station stands.</summary>
public sealed record StationSite(Measured Atmosphere, double Gravity)
{
    /// <summary>Pascals. From above the highest mine to below the deepest; anything else is a wrong unit.</summary>
    public static SensorRange PossibleAtmosphere { get; } = new(30e3, 160e3);

    internal static StationSite Read(Section? section, PartNames names)
    {
        Setting? stated = section?.Optional("atmosphere"), altitude = section?.Optional("altitude");
        if (stated is not null && altitude is not null)
        {
            altitude.RefuseKey("'altitude' only serves to estimate the atmosphere, which 'atmosphere' gives already. Keep one of them.");
        }

        Measured? atmosphere = names.Read(stated, Measurand.AbsolutePressure);
        if (atmosphere is not null && (atmosphere.Name is null ? atmosphere.Constant : names.SensorNamed(atmosphere.Name)?.Fallback) is { } constant
            && (constant < PossibleAtmosphere.Min || constant > PossibleAtmosphere.Max))
        {
            stated!.Refuse($"An atmosphere of {constant / 1000:G6} kPa is not on Earth. Check its unit: it must be from 30 to 160 kPa.");
        }

        double pascals = Hydraulics.Atmosphere.AtAltitude(altitude?.Amount("-2000 m", "9000 m") ?? 0).Value.Pascals;
        return new StationSite(
            atmosphere ?? Measured.Fixed(Measurand.AbsolutePressure, pascals),
            section?.Optional("gravity")?.Amount("9.7 m/s2", "10 m/s2") ?? Hydraulics.Gravity.Standard);
    }
}
