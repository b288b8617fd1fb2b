using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Outputs.HomeAssistant;

/// <summary>How Home Assistant shows one value or alarm.</summary>
internal sealed record EntityStyle(string Label, string? DeviceClass, string Unit, Prominence Prominence)
{
    public static EntityStyle Of(ValueDefinition value, PartKind part, bool isWater)
    {
        // Only a volume of the class "water" can be picked for the energy dashboard's water use.
        string? deviceClass = isWater && value.ValueUnit == ValueUnit.CubicMetres ? "water" : value.DeviceClass;

        // A pipe's flow only repeats that of a meter or a pump.
        Prominence prominence = part == PartKind.Pipe && value == MeasuredValues.Flow ? Prominence.Disabled : value.Prominence;
        return new EntityStyle(value.Label, deviceClass, value.ValueUnit.DeviceSymbol ?? value.Unit, prominence);
    }

    public static EntityStyle Of(AlarmState alarm) =>
        new(alarm.KindWords, "problem", Unit: "", alarm.Definition is { IsOfEquipment: true } ? Prominence.Diagnostic : Prominence.Shown);
}
