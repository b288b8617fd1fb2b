using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations.Site;

/// <summary>Where the station stands.</summary>
public sealed record StationSite(Measured Atmosphere, double Gravity, EnergyPrice? EnergyPrice)
{
    internal static readonly MeasuredDefinition AtmosphereSetting =
        Define.Measured("atmosphere", [Measurand.AbsolutePressure], help: "The air's pressure.")
            .DescribeDefault("The standard atmosphere at the `altitude`: 101.325 kPa at sea level")
            .WithExample("1013 hPa");

    private static readonly SettingDefinition<double> AltitudeSetting =
        Define.Amount("altitude", min: "-2000 m", max: "9000 m", help: "The height above sea level, in place of `atmosphere`.").WithDefault("0 m");

    private static readonly SettingDefinition<double> GravitySetting =
        Define.Amount("gravity", min: "9.7 m/s2", max: "10 m/s2", help: "The local acceleration of gravity.")
            .WithDefault($"{Hydraulics.Gravity.Standard} m/s2");

    /// <summary>Pascals. It spans the highest and the deepest mine, so a pressure outside it has a wrong unit.</summary>
    public static SensorRange PossibleAtmosphere { get; } = new(30e3, 160e3);

    internal static SettingDefinition<Section?> Definition { get; } =
        Define.Section("site", [AtmosphereSetting, AltitudeSetting, GravitySetting, EnergyPrice.Definition], help: "Where the station stands.");

    internal static StationSite Read(Section? section, PartNames names)
    {
        Setting? stated = AtmosphereSetting.Find(section);
        if (stated is not null)
        {
            AltitudeSetting.Find(section)?.RefuseKey("'altitude' only serves to estimate the atmosphere, which 'atmosphere' gives already. Keep one of them.");
        }

        Measured? atmosphere = AtmosphereSetting.Parse(stated, names);
        if (names.ConstantOrFallback(atmosphere) is { } constant && (constant < PossibleAtmosphere.Min || constant > PossibleAtmosphere.Max))
        {
            stated!.Refuse($"An atmosphere of {constant / 1000:G6} kPa is not on Earth. Check its unit: it must be from 30 to 160 kPa.");
        }

        double standard = Hydraulics.Atmosphere.AtAltitude(AltitudeSetting.Read(section)).Value.Pascals;
        return new StationSite(
            atmosphere ?? Measured.Fixed(Measurand.AbsolutePressure, standard), GravitySetting.Read(section), EnergyPrice.Definition.Read(section));
    }
}
