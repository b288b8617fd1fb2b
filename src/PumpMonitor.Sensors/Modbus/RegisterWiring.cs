using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Modbus;

/// <summary>A table of registers. Its value is the code of the function that reads it.</summary>
public enum RegisterTable
{
    Holding = 3,
    Input = 4,
}

/// <summary>How a device's manual numbers its registers.</summary>
public enum Numbering
{
    FromZero,
    FromOne,

    /// <summary>40001 or 400001 is the first holding register, and 30001 or 300001 the first input register.</summary>
    Modicon,
}

/// <summary>How a number is held in registers.</summary>
public sealed record RegisterType(string Name, int Bytes, bool IsSigned, bool IsFloat = false)
{
    internal static RegisterType UInt16 { get; } = new("uint16", Bytes: 2, IsSigned: false);

    public static IReadOnlyList<RegisterType> All { get; } =
    [
        UInt16,
        new("int16", Bytes: 2, IsSigned: true),
        new("uint32", Bytes: 4, IsSigned: false),
        new("int32", Bytes: 4, IsSigned: true),
        new("float32", Bytes: 4, IsSigned: true, IsFloat: true),
    ];
}

/// <summary>A value in a unit's registers.</summary>
/// <param name="Channel">Its table and number, as the station file gives them.</param>
/// <param name="Address">As sent, counted from 0.</param>
/// <param name="Order">The bytes as they arrive, with 'a' the most significant.</param>
/// <param name="Scale">The sensor's units in one count.</param>
/// <param name="Bit">Of a status word, counted from 0.</param>
public sealed record RegisterWiring(Device Device, string Channel, RegisterTable Table, int Address, RegisterType Type, string Order, double Scale, int? Bit)
    : Wiring(Device, Channel)
{
    public override Unit? Unit => Bit is null ? null : UnitTable.Get("on/off");

    public override string Scaling(Sensor sensor) =>
        $", address {Address}, {Type.Name} {Order}, {sensor.Unit.DifferenceToSi(Scale):G6} a count from {sensor.Unit.ToSi(0):G6}";
}
