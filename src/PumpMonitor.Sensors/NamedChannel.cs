using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors;

/// <summary>One of the quantities that a digital sensor measures, such as <c>pressure</c> or <c>temperature</c>.</summary>
public sealed record NamedChannel(Device Device, string Channel, Unit Measures) : Wiring(Device, Channel)
{
    public const string Pressure = "pressure";
    public const string Temperature = "temperature";

    public override Unit Unit => Measures;

    /// <summary>Declares the sensor's <c>channel</c> for a chip that measures these quantities. The first is the default.</summary>
    public static SettingDefinition<string> DefineChannel(params string[] channels) =>
        Define.OneOf("channel", channels, channel => channel, help: "Which of the chip's own readings to take.").WithDefault(channels[0]);

    /// <summary>Reads the sensor's <c>channel</c>. A temperature is in °C.</summary>
    /// <param name="pressureUnit">The symbol of the unit that the chip's pressure is shown in.</param>
    public static NamedChannel? Read(Device device, Section sensor, SettingDefinition<string> definition, string pressureUnit = "Pa")
    {
        if (!definition.TryRead(sensor, out string channel))
        {
            return null;
        }

        return new NamedChannel(device, channel, UnitTable.Get(channel == Pressure ? pressureUnit : "degC"));
    }
}
