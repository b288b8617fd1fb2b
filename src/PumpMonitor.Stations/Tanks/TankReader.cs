using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations.Tanks;

/// <summary>Declares and reads the entries of <c>tanks</c>.</summary>
internal sealed class TankReader(PartNames names)
{
    private static readonly MeasuredDefinition Pressure =
        Define.Measured("pressure", Measurands.LinePressures, help: "The sensor of its pressure.").Required(example: "pressure");

    private static readonly SettingDefinition<double?> Volume = Define
        .Amount("volume", min: "1 l", max: "1000 m3", help: "The size of the whole vessel, as on its label. Without it there is no estimate of use.")
        .WithExample("120 l");

    private static readonly SettingDefinition<double?> Precharge = Define
        .GaugePressure("precharge", help: "The pressure of its air while it holds no water.")
        .DescribeDefault("2 psi under where the pump starts")
        .WithExample("38 psig");

    private static readonly SettingDefinition<double?> CutIn =
        Define.GaugePressure("cut_in", help: "Where the switch starts the pump.").DescribeDefault("Learned").WithExample("40 psig");

    private static readonly SettingDefinition<double?> CutOut =
        Define.GaugePressure("cut_out", help: "Where the switch stops the pump.").DescribeDefault("Learned").WithExample("60 psig");

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } = Define.Map(
        "tanks",
        [Pressure, Volume, Precharge, CutIn, CutOut, PartNames.Title],
        help: "Pressure tanks. The pump that fills one names it, as in `destination: { tank: tank }`.");

    public StationTank? Read(string name, Section section)
    {
        Measured? pressure = names.ReadSensor(Pressure, section);
        double? volume = Volume.Read(section);
        double? precharge = Precharge.Read(section);
        double? cutIn = CutIn.Read(section);
        double? cutOut = CutOut.Read(section);
        if (cutIn >= cutOut)
        {
            CutIn.Find(section)!.Refuse("'cut_in' must be under 'cut_out': the pump starts at the lower pressure. Swap them.");
        }
        else if (precharge >= cutOut)
        {
            Precharge.Find(section)!.Refuse("A tank with a 'precharge' above its 'cut_out' would never hold water. Check both, and their units.");
        }

        return pressure is null ? null : new StationTank(name, pressure) { Volume = volume, Precharge = precharge, CutIn = cutIn, CutOut = cutOut };
    }
}
