using PumpMonitor.Sensors.Buses;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Ds18b20;

/// <summary>A DS18B20 temperature probe, through the kernel's 1-Wire driver.</summary>
public sealed record Ds18b20Device(string Name, OneWireConnection Probe) : InputDevice(Name, Probe)
{
    public static IReadOnlyList<Chip> Chips { get; } =
        [new("ds18b20", (name, section) => OneWireConnection.Read(section) is { } probe ? new Ds18b20Device(name, probe) : null)];

    // Converting without a pause warms the probe.
    public override TimeSpan MinInterval => TimeSpan.FromSeconds(2);

    public override Wiring? ReadWiring(Section sensor, SensorRange? range) =>
        NamedChannel.Read(this, sensor, (NamedChannel.Temperature, UnitTable.Get("degC")));

    // 750 ms of conversion, and the kernel's bit-banging around it.
    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => TimeSpan.FromMilliseconds(900);

    public override IDriver Open(DriverContext context) => new Ds18b20Driver(context.Hardware, Probe);
}
