namespace PumpMonitor.Sensors.Modbus;

/// <summary>A Modbus unit: a flow meter, a drive, a power meter. It is only ever read.</summary>
/// <param name="Timeout">How long it may take to answer.</param>
public sealed record ModbusDevice(string Name, ModbusConnection Modbus, Numbering Numbering, TimeSpan Timeout, TimeSpan ReadEvery) : InputDevice(Name, Modbus)
{
    // An allowance for the unit to think, and for a USB adapter or a network. It cannot be known on paper.
    private static readonly TimeSpan Turnaround = TimeSpan.FromMilliseconds(30);

    public static IReadOnlyList<Chip> Chips { get; } =
    [
        new("modbus_rtu", (name, section) => Read(name, section, SerialLine.Read(section), section.Required("unit_id", "1")?.WholeNumber(1, 247))),
        new("modbus_tcp", (name, section) => Read(name, section, TcpLine.Read(section), section.Required("unit_id", "1")?.WholeNumber(0, 255))),
    ];

    public override TimeSpan MinInterval => ReadEvery;

    public override Wiring? ReadWiring(Section sensor, SensorRange? range) => RegisterWiring.Read(this, Numbering, sensor);

    // A request of eight bytes and an answer of up to nine, for each sensor.
    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) =>
        sensors.Count * ((17 * Modbus.Line.ByteTime) + (2 * Modbus.Line.FrameGap) + Turnaround);

    public override IEnumerable<string> Mistakes(Station station)
    {
        ModbusDevice first = station.Devices.OfType<ModbusDevice>().First(other => other.Modbus.Bus == Modbus.Bus);
        if (first.Modbus.Line != Modbus.Line)
        {
            string keys = Modbus.Line is SerialLine ? "'baud', 'parity' and 'stop_bits'" : "'framing'";
            yield return $"'{first.Name}' and '{Name}' share {Modbus.Bus}, but not its settings. Give both the same {keys}.";
        }

        (string Name, RegisterWiring Wiring)[] all = [.. station.SensorsOn(this).Select(sensor => (sensor.Name, (RegisterWiring)sensor.Wiring!))];
        foreach (var (name, wiring) in all.Where(each => each.Wiring.Type.Bytes == 4))
        {
            foreach (var (other, _) in all.Where(each => each.Wiring.Table == wiring.Table && each.Wiring.Address == wiring.Address + 1))
            {
                yield return $"'{name}' takes two registers from {wiring.Channel}, and '{other}' starts in the second. Correct a register or a 'type'.";
            }
        }
    }

    public override IDriver Open(DriverContext context) => new ModbusDriver(context.Hardware.OpenModbus(Modbus), this, context.Sensors);

    private static ModbusDevice? Read(string name, Section section, ModbusLine? line, int? unitId)
    {
        Numbering? numbering = section.Required("numbering", "from_1")
            ?.Choice(("from_0", Numbering.FromZero), ("from_1", Numbering.FromOne), ("modicon", Numbering.Modicon));
        TimeSpan timeout = section.Optional("timeout")?.Duration("20 ms", "10 s") ?? TimeSpan.FromMilliseconds(500);
        TimeSpan readEvery = section.Optional("read_every")?.Duration("10 ms", "1 min") ?? TimeSpan.FromSeconds(1);
        return line is null || unitId is null || numbering is null ? null
            : new ModbusDevice(name, new ModbusConnection(line, unitId.Value), numbering.Value, timeout, readEvery);
    }
}
