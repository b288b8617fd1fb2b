using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Contacts;

/// <summary>A contact, and the level of its line that means on.</summary>
public sealed record ContactWiring(Device Device, bool IsOnWhenHigh) : Wiring(Device, "contact")
{
    public override Unit Unit => UnitTable.Get("on/off");
}

/// <summary>A GPIO line with a volt-free contact on it, such as a starter's auxiliary.</summary>
public sealed record ContactDevice(string Name, GpioConnection Gpio, GpioInputMode Mode) : InputDevice(Name, Gpio)
{
    private static readonly SettingDefinition<TimeSpan> Debounce =
        GpioInputMode.DefineDebounce(help: "A level counts once it has lasted this long.").WithDefault("20 ms");

    private static readonly SettingDefinition<bool?> IsOnWhenHigh =
        Define.Choice("on_when", [("low", false), ("high", true)], help: "The level that means on. It is required with `pull: none`.")
            .DescribeDefault("That of a closed contact")
            .WithExample("low");

    public static IReadOnlyList<Chip> Chips { get; } =
    [
        new("contact_input", Read)
        {
            Heading = "Contacts",
            Description = "Run contact on GPIO",
            ReadTime = "0.2 ms",
            DeviceSettings = [.. GpioConnection.Settings, GpioInputMode.PullSetting, Debounce],
            SensorSettings = [IsOnWhenHigh],
        },
    ];

    // A closed contact pulls the line against its resistor. With no resistor, only the wiring says which level that is.
    public override Wiring? ReadWiring(Section sensor, SensorRange? range) =>
        new ContactWiring(this, IsOnWhenHigh.Read(sensor, isRequired: Mode.Pull == Pull.None) ?? Mode.Pull == Pull.Down);

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => TimeSpan.FromMilliseconds(0.2);

    public override IEnumerable<string> Mistakes(Station station) => Gpio.Clashes(Name, station);

    public override IDriver Open(DriverContext context) =>
        new ContactDriver(context.Hardware.OpenGpioInput(Gpio, Mode), (ContactWiring)context.Sensors[0].Wiring!, context.Hardware.Time);

    private static ContactDevice? Read(string name, Section section)
    {
        TimeSpan debounce = Debounce.Read(section);
        GpioConnection? gpio = GpioConnection.Read(section);
        Pull? pull = GpioInputMode.ReadPull(section);
        return gpio is null || pull is null ? null : new ContactDevice(name, gpio, new GpioInputMode(pull.Value, debounce, ReportsBothEdges: true));
    }
}
