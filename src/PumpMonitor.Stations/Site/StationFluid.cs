using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Site;

/// <summary>What the station moves.</summary>
public sealed class StationFluid
{
    // A thermometer's own error must not blind a station that pumps water at the freezing point.
    private const double TemperatureAllowance = 2;

    private readonly Func<Temperature, AbsolutePressure, Result<Fluid>> at;

    private StationFluid(string kind, Temperature coldest, Temperature hottest, Func<Temperature, AbsolutePressure, Result<Fluid>> at)
    {
        this.at = at;
        Kind = kind;
        Known = new SensorRange(coldest.Celsius, hottest.Celsius);
        HasVapourPressure = at(coldest, Atmosphere.Standard).Value.VapourPressure is not null;
    }

    public string Kind { get; }

    public bool IsGas => Kind == "air";

    public bool HasVapourPressure { get; }

    /// <summary>Null for a fluid whose properties are constants.</summary>
    public Measured? Temperature { get; private set; }

    /// <summary>The temperatures, in °C, at which the properties are known.</summary>
    public SensorRange Known { get; }

    /// <summary>The temperatures, in °C, at which the nearest known properties will do.</summary>
    public SensorRange Usable => new(Known.Min - TemperatureAllowance, Known.Max + TemperatureAllowance);

    /// <summary>At its stated temperature, or else near 20 °C: for thresholds and other rough figures.</summary>
    public Fluid Ordinary => At(Temperature is { Name: null } stated ? stated.Constant : 20, Atmosphere.Standard).Value;

    /// <summary>The properties at the nearest temperature at which they are known. Only a gas depends on the pressure.</summary>
    public Result<Fluid> At(double celsius, AbsolutePressure pressure) =>
        at(Hydraulics.Temperature.FromCelsius(Math.Clamp(celsius, Known.Min, Known.Max)), pressure);

    internal static StationFluid Read(Section? section, PartNames names)
    {
        Setting? kindSetting = section?.Optional("kind"), temperature = section?.Optional("temperature");
        string? kind = kindSetting is null ? "water" : kindSetting.OneOf(["water", "air", "custom"], word => word);
        StationFluid? fluid = kind switch
        {
            "water" => OfWater(),
            "air" => new(kind, Air.Coldest, Air.Hottest, Air.At),
            "custom" when section!.Optional("table") is { } table => ReadTable(table),
            "custom" => ReadConstants(section),
            _ => null,
        };
        if (kind is null)
        {
            section?.SkipUnknownKeys();
        }

        bool isTable = kind == "custom" && section!.Optional("table") is not null;
        Measured? measured = names.Read(isTable ? section!.Required("temperature", "40 degC") : temperature, Measurand.Temperature);
        if (fluid is null || (kind == "custom" && !isTable))
        {
            return fluid ?? OfWater();
        }

        if (measured is not null && (measured.Name is null ? measured.Constant : names.SensorNamed(measured.Name)?.Fallback) is { } celsius
            && (celsius < fluid.Known.Min - 1e-9 || celsius > fluid.Known.Max + 1e-9))
        {
            temperature!.Refuse(
                $"The fluid's properties are known from {fluid.Known.Min:G6} to {fluid.Known.Max:G6} °C, not at {celsius:G6} °C. Check the unit.");
        }

        fluid.Temperature = measured ?? Measured.Fixed(Measurand.Temperature, 20);
        return fluid;
    }

    private static StationFluid OfWater() => new("water", Water.Coldest, Water.Hottest, (temperature, _) => Water.At(temperature));

    private static StationFluid? ReadConstants(Section section) =>
        ReadProperties(section) is { } fluid ? new("custom", Water.Coldest, Water.Hottest, (_, _) => fluid) : null;

    private static StationFluid? ReadTable(Setting setting)
    {
        List<(Temperature Temperature, Fluid Fluid)> rows = [];
        IReadOnlyList<Setting> items = setting.Items();
        foreach (Section row in items.Select(item => item.Section()).OfType<Section>())
        {
            if ((row.Required("temperature", "40 degC")?.Amount("-200 degC", "600 degC"), ReadProperties(row)) is ({ } celsius, { } fluid))
            {
                rows.Add((Hydraulics.Temperature.FromCelsius(celsius), fluid));
            }
        }

        if (rows.Count < items.Count)
        {
            return null;
        }

        if (rows.Count < 2 || rows.DistinctBy(row => Math.Round(row.Temperature.Kelvins, 6)).Count() < rows.Count)
        {
            setting.Refuse("A fluid's 'table' needs at least two rows, each at a temperature of its own.");
            return null;
        }

        if (rows.Any(row => row.Fluid.VapourPressure is not null) && !rows.All(row => row.Fluid.VapourPressure?.Pascals > 0))
        {
            setting.Refuse("Give every row of the 'table' a 'vapour_pressure' above zero, or give none.");
            return null;
        }

        FluidTable table = new(rows);
        return new("custom", table.Coldest, table.Hottest, (temperature, _) => table.At(temperature));
    }

    private static Fluid? ReadProperties(Section section)
    {
        double? density = section.Required("density", "850 kg/m3")?.Amount("0.01 kg/m3", "25000 kg/m3");
        Setting? viscositySetting = section.Required("viscosity", "32 cSt"), vapourSetting = section.Optional("vapour_pressure");
        Quantity? viscosity = viscositySetting?.Quantity(Dimension.DynamicViscosity, Dimension.KinematicViscosity) is { } stated
            ? viscositySetting.Require(stated, stated.Si is >= 1e-9 and <= 1e4, "greater than zero, and that of a fluid")
            : null;
        AbsolutePressure? vapourPressure = vapourSetting?.Quantity(Dimension.Pressure) is { } pressure
            && vapourSetting.Require(pressure.Si, pressure.Si >= 0 && pressure.Unit.Reference != PressureReference.Gauge, "an absolute pressure") is { } pascals
            ? new AbsolutePressure(pascals)
            : null;
        return density is { } rho && viscosity is { } mu
            ? new Fluid(rho, mu.Unit.Dimension == Dimension.KinematicViscosity ? mu.Si * rho : mu.Si, vapourPressure)
            : null;
    }
}
