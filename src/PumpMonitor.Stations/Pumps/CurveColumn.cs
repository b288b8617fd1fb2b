using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Pumps;

/// <summary>A column of a pump curve: its key in a point of the station file, and the other names that a curve's file may give it.</summary>
internal sealed class CurveColumn
{
    private readonly string[] otherNames;

    private CurveColumn(string key, Dimension dimension, string example, string help, params string[] otherNames)
    {
        this.otherNames = otherNames;
        Dimension = dimension;
        Definition = Define.Raw(key, new QuantityShape(dimension), help).WithExample(example);
    }

    public static CurveColumn Flow { get; } = new("flow", Dimension.Flow, "50 m3/h", "The point's flow. It is required.", "flow rate", "q", "capacity");

    public static CurveColumn Head { get; } = new("head", Dimension.Length, "28 m", "The total head. Two points or more need it.", "total head", "h", "tdh");

    public static CurveColumn Efficiency { get; } = new("efficiency", Dimension.Percentage, "72 %", "The pump's own efficiency.", "eff", "eta");

    public static CurveColumn ShaftPower { get; } = new("shaft_power", Dimension.Power, "5.5 kW", "The power at the coupling.", "p2", "bhp");

    public static CurveColumn NpshRequired { get; } =
        new("npsh_required", Dimension.Length, "3.5 m", "The NPSH at which the head drops by 3 %.", "npshr", "npsh3", "npsh");

    /// <summary>The columns that are functions of the flow.</summary>
    public static CurveColumn[] Values { get; } = [Head, Efficiency, ShaftPower, NpshRequired];

    public static CurveColumn[] All { get; } = [Flow, .. Values];

    public SettingDefinition Definition { get; }

    public Dimension Dimension { get; }

    public string Key => Definition.Key;

    public IEnumerable<string> Names => otherNames.Prepend(Key);

    /// <summary>A heading for this column in a curve's file, such as "flow [m3/h]".</summary>
    public string ExampleHeading => $"{Key} [{Quantity.Parse(Definition.Example!).Value.Unit}]";

    /// <summary>The unit to read the column in; null when it is of the wrong kind.</summary>
    public Unit? Accept(Unit unit, bool isGas)
    {
        Unit read = isGas ? unit : UnitTable.AsHead(unit);
        return read.Dimension == Dimension ? read : null;
    }
}
