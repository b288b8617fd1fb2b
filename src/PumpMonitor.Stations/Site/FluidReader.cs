using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Site;

/// <summary>Declares and reads the <c>fluid</c> section.</summary>
internal static class FluidReader
{
    public const string WaterKind = "water";
    public const string AirKind = "air";
    public const string CustomKind = "custom";

    private static readonly SettingDefinition<string> Kind =
        Define.OneOf("kind", [WaterKind, AirKind, CustomKind], word => word, help: "Water is known from 0 to 150 °C. Air is taken as dry.")
            .WithDefault(WaterKind);

    private static readonly MeasuredDefinition FluidTemperature =
        Define.Measured("temperature", [Measurand.Temperature], help: "The fluid's temperature. It is required with a `table`.")
            .WithDefault("20 degC")
            .WithExample("40 degC");

    private static readonly SettingDefinition<double?> Density =
        Define.Amount("density", min: "0.01 kg/m3", max: "25000 kg/m3", help: "Required for a `custom` fluid.").WithExample("850 kg/m3");

    private static readonly SettingDefinition<Quantity?> Viscosity =
        Define.Quantity("viscosity", [Dimension.DynamicViscosity, Dimension.KinematicViscosity], help: "Required for a `custom` fluid.")
            .Where(viscosity => viscosity.Si is >= 1e-9 and <= 1e4, "greater than zero, and that of a fluid")
            .WithExample("32 cSt");

    private static readonly SettingDefinition<Quantity?> VapourPressure =
        Define.Quantity("vapour_pressure", [Dimension.Pressure], help: "For a `custom` fluid. Without it there is no NPSH.")
            .Where(pressure => pressure.Si >= 0 && pressure.Unit.Reference != PressureReference.Gauge, "an absolute pressure")
            .WithExample("2.3 kPa");

    private static readonly SettingDefinition<double?> RowTemperature =
        Define.Amount("temperature", min: "-200 degC", max: "600 degC", help: "The temperature at which this row holds.").Required(example: "40 degC");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Table = Define.List(
        "table",
        new SectionShape(RowTemperature, Density, Viscosity, VapourPressure),
        help: "A `custom` fluid at two or more temperatures, in place of the three keys above.");

    public static SettingDefinition<Section?> Definition { get; } =
        Define.Section("fluid", [Kind, FluidTemperature, Density, Viscosity, VapourPressure, Table], help: "What flows.");

    /// <summary>A fluid that is wrong is reported and read as water, so that the rest of the file can still be checked.</summary>
    public static StationFluid Read(Section? section, PartNames names)
    {
        bool isKindValid = Kind.TryRead(section, out string kind);
        Setting? table = null;
        Setting? temperature = FluidTemperature.Find(section);
        StationFluid? fluid = null;
        if (!isKindValid)
        {
            section!.SkipUnknownKeys();
        }
        else if (kind == CustomKind)
        {
            table = Table.Find(section);
            fluid = table is null ? ReadConstants(section!) : ReadTable(table);
        }
        else
        {
            fluid = kind == AirKind ? new StationFluid(AirKind, Air.Coldest, Air.Hottest, Air.At) : OfWater();
        }

        Measured? measured = FluidTemperature.ParseStated(FluidTemperature.Find(section, isRequired: table is not null), names);
        bool hasConstantProperties = kind == CustomKind && table is null;
        if (fluid is null || hasConstantProperties)
        {
            return fluid ?? OfWater();
        }

        if (names.ConstantOrFallback(measured) is { } celsius && (celsius < fluid.Known.Min - 1e-9 || celsius > fluid.Known.Max + 1e-9))
        {
            temperature!.Refuse(
                $"The fluid's properties are known from {fluid.Known.Min:G6} to {fluid.Known.Max:G6} °C, not at {celsius:G6} °C. Check the unit.");
        }

        fluid.IsTemperatureStated = measured is not null;
        fluid.Temperature = measured ?? FluidTemperature.DefaultValue;
        return fluid;
    }

    private static StationFluid OfWater() => new(WaterKind, Water.Coldest, Water.Hottest, (temperature, _) => Water.At(temperature));

    private static StationFluid? ReadConstants(Section section) =>
        ReadProperties(section) is { } fluid ? new(CustomKind, Water.Coldest, Water.Hottest, (_, _) => fluid) : null;

    private static StationFluid? ReadTable(Setting setting)
    {
        List<(Temperature Temperature, Fluid Fluid)> rows = [];
        IReadOnlyList<Setting> items = Table.Parse(setting);
        foreach (Section row in items.Select(item => item.Section()).OfType<Section>())
        {
            if ((RowTemperature.Read(row), ReadProperties(row)) is ({ } celsius, { } fluid))
            {
                rows.Add((Temperature.FromCelsius(celsius), fluid));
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
        return new(CustomKind, table.Coldest, table.Hottest, (temperature, _) => table.At(temperature));
    }

    private static Fluid? ReadProperties(Section section)
    {
        double? statedDensity = Density.Read(section, isRequired: true);
        Quantity? statedViscosity = Viscosity.Read(section, isRequired: true);
        AbsolutePressure? vapourPressure = VapourPressure.Read(section) is { } pressure ? new AbsolutePressure(pressure.Si) : null;
        if (statedDensity is not { } density || statedViscosity is not { } viscosity)
        {
            return null;
        }

        double dynamicViscosity = viscosity.Unit.Dimension == Dimension.KinematicViscosity ? viscosity.Si * density : viscosity.Si;
        return new Fluid(density, dynamicViscosity, vapourPressure);
    }
}
