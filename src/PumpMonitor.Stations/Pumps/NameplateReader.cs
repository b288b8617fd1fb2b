using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>Declares and reads a pump's <c>nameplate</c>.</summary>
internal static class NameplateReader
{
    // A radial pump makes at least this much more head at no flow than at its rated flow.
    private const double MinRise = 1.02;

    private static readonly SettingDefinition<double?> Flow = Define
        .Amount("flow", min: "0.01 l/min", max: "1000 m3/s", help: "The rated flow. It is not the `Qmax` of a small pump, which holds at no head.")
        .WithExample("60 m3/h");

    private static readonly SettingDefinition<double?> Head = DefineHead("head", "The head at that flow.").WithExample("12 m");

    private static readonly SettingDefinition<double?> ShutOffHead =
        DefineHead("shut_off_head", "The head at no flow, often marked `Hmax`.").DescribeDefault("A third above `head`").WithExample("18 m");

    private static readonly SettingDefinition<double?> ElectricalPower =
        DefinePower("electrical_power", "What the motor draws at full load, often marked `P1`.").WithExample("4 kW");

    private static readonly SettingDefinition<double?> ShaftPower =
        DefinePower("shaft_power", "What the motor gives at full load: `P2`, or its horsepower.").WithExample("3 kW");

    private static readonly SettingDefinition<double?> Current =
        Define.Amount("current", min: "0.01 A", max: "10000 A", help: "The full-load current, at your voltage.").WithExample("8.2 A");

    private static readonly SettingDefinition<Quantity?> Speed = Define
        .Quantity("speed", [Dimension.RotationalSpeed, Dimension.Frequency], help: "Full speed, in rpm or Hz like the pump's own `speed`.")
        .WithExample("1450 rpm");

    public static SettingDefinition<Section?> Definition { get; } = Define.Section(
        "nameplate",
        [Flow, Head, ShutOffHead, ElectricalPower, ShaftPower, Current, Speed],
        help: "What the plates of the pump and its motor say. With no `curve`, its `flow` and `head` stand in for one.");

    public static Nameplate Read(Section section)
    {
        Nameplate plate = new()
        {
            Flow = Flow.Read(section),
            Head = Head.Read(section),
            ShutOffHead = ShutOffHead.Read(section),
            ElectricalPower = ElectricalPower.Read(section),
            ShaftPower = ShaftPower.Read(section),
            Current = Current.Read(section),
        };
        if (plate.ShutOffHead < MinRise * plate.Head)
        {
            Head.Find(section)!.Refuse("'head' must be under 'shut_off_head'. If the plate gives only Qmax and Hmax, keep only 'shut_off_head'.");
            return plate with { ShutOffHead = null };
        }

        return plate;
    }

    /// <summary>The plate's speed, if it is of the same kind as the pump's own. A pump's flow cannot be estimated without that.</summary>
    /// <param name="isNeeded">Whether the plate stands in for a curve.</param>
    public static Quantity? ReadRatedSpeed(Section? section, Measured? pumpSpeed, bool isNeeded)
    {
        Dimension? own = pumpSpeed is null or { Measurand: Measurand.Percentage } ? null : pumpSpeed.Measurand.Dimension();
        SettingDefinition<Quantity?> definition = own == Dimension.Frequency ? Speed.WithExample("50 Hz") : Speed;
        Setting? setting = definition.Find(section, isRequired: isNeeded && own is not null);
        if (setting is null || definition.Parse(setting) is not { } rated || !setting.Check(rated.Si >= 0.01, "greater than zero"))
        {
            return null;
        }

        if (own is null || rated.Unit.Dimension == own)
        {
            return rated;
        }

        setting.Check(!isNeeded, $"{UnitTable.Describe(own.Value)} like the pump's own 'speed'");
        return null;
    }

    private static SettingDefinition<double?> DefineHead(string key, string help) => Define.Amount(key, min: "0.1 m", max: "10000 m", help);

    private static SettingDefinition<double?> DefinePower(string key, string help) => Define.Amount(key, min: "1 W", max: "100000 kW", help);
}
