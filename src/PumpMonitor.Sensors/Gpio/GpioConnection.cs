using PumpMonitor.Sensors.Buses;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Sensors.Gpio;

/// <summary>One GPIO line. Lines do not wait for each other, so each counts as a bus.</summary>
/// <param name="Line">On a Pi, the BCM number.</param>
/// <param name="ChipLabel">Null for the header of any Raspberry Pi.</param>
public sealed record GpioConnection(int Line, string? ChipLabel = null) : IConnection
{
    private const int LastHeaderLine = 27;
    private const int LastLine = 1023;

    private static readonly SettingDefinition LineSetting = Define.Raw(
            "gpio",
            new NumberShape(Min: 0, Max: LastLine, IsWhole: true),
            help: $"The line's BCM number, not the header pin. The Pi's header has 0 to {LastHeaderLine}.")
        .Required(example: "17");

    private static readonly SettingDefinition<string?> ChipSetting =
        Define.Text("gpio_chip", help: "The GPIO chip's label, from `gpiodetect`.").DescribeDefault("The Pi's header");

    public static IReadOnlyList<SettingDefinition> Settings { get; } = [LineSetting, ChipSetting];

    /// <summary>The labels of the header's GPIO chip on the Pi 5, the Pi 4 and earlier models. Chip numbers change with the kernel; labels do not.</summary>
    public static IReadOnlyList<string> HeaderLabels { get; } = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    public string Bus => ChipLabel is null ? $"GPIO {Line}" : $"GPIO {Line} of {Words.Quote(ChipLabel)}";

    public string Location => Bus;

    public static GpioConnection? Read(Section section)
    {
        string? label = ChipSetting.Read(section) is { } text && !HeaderLabels.Contains(text) ? text : null;
        int lastLine = label is null ? LastHeaderLine : LastLine;
        return LineSetting.Find(section)?.WholeNumber(0, lastLine) is { } line ? new GpioConnection(line, label) : null;
    }

    /// <summary>The other devices of the station that need this line, each as whole sentences.</summary>
    /// <param name="user">The name of the device or output that is on it.</param>
    public IEnumerable<string> Clashes(string user, Station station) =>
        from device in station.Devices.OfType<InputDevice>()
        where ChipLabel is null && HeaderLinesOf(device.Connection).Contains(Line)
        select $"'{user}' is on {Location}, which '{device.Name}' needs for {device.Connection.Bus}. Move '{user}' to a free line.";

    public DeviceException? Explain(Exception failure) => Errno.Of(failure) switch
    {
        Errno.PermissionDenied => new("no permission to use GPIO", "Run 'sudo usermod -aG gpio $USER' and log in again."),
        Errno.Busy => new($"{Location} is in use", "'gpioinfo' shows which program or overlay holds it. Stop that, or use another line."),
        Errno.InvalidArgument => new($"the kernel refuses {Location}", "Check 'gpio' against 'gpioinfo'. The kernel must be 5.10 or newer."),
        Errno.NoSuchDevice or Errno.NoSuchFile => new($"the chip of {Location} has gone", "Check its supply and its connection."),
        _ => null,
    };

    private static int[] HeaderLinesOf(IConnection connection) => connection switch
    {
        I2cConnection { BusNumber: 0 } => [0, 1],
        I2cConnection { BusNumber: 1 } => [2, 3],
        SpiConnection { BusNumber: 0 } spi => [9, 10, 11, spi.ChipSelect == 0 ? 8 : 7],
        SpiConnection { BusNumber: 1, ChipSelect: <= 2 } spi => [19, 20, 21, 18 - spi.ChipSelect],
        Modbus.ModbusConnection { Line: Modbus.SerialLine { Port: "/dev/serial0" or "/dev/ttyAMA0" or "/dev/ttyS0" } } => [14, 15],
        _ => [],
    };
}
