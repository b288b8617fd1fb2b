using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Modbus;

/// <summary>One request for each sensor: both words of a value come together, and a wrong register spoils only its own.</summary>
internal sealed class ModbusDriver(ModbusClient client, ModbusDevice device, IReadOnlyList<Sensor> sensors) : IDriver
{
    public void Read(Span<Sample> samples)
    {
        Span<byte> buffer = stackalloc byte[4];
        for (int i = 0; i < samples.Length; i++)
        {
            RegisterWiring wiring = (RegisterWiring)sensors[i].Wiring!;
            Span<byte> data = buffer[..wiring.Type.Bytes];
            samples[i] = client.Read(device.Modbus, wiring.Table, wiring.Address, data, device.Timeout) is { } refusal
                ? new Sample(Reading.Bad(Explain(refusal, wiring), QualityReasons.DeviceFault))
                : Decode(data, wiring, sensors[i]);
        }
    }

    public void Dispose() => client.Release();

    private static Sample Decode(ReadOnlySpan<byte> data, RegisterWiring wiring, Sensor sensor)
    {
        uint bits = 0;
        for (int i = 0; i < data.Length; i++)
        {
            bits |= (uint)data[i] << (8 * (data.Length - 1 - (wiring.Order[i] - 'a')));
        }

        RegisterType type = wiring.Type;
        double raw = type.IsFloat ? BitConverter.UInt32BitsToSingle(bits) : !type.IsSigned ? (double)bits : type.Bytes == 2 ? (short)bits : (int)bits;
        uint allOnes = type.Bytes == 2 ? ushort.MaxValue : uint.MaxValue;

        // Meters mark a value that they do not have with the last code of its type.
        bool isLastCode = !type.IsFloat && (type.IsSigned ? bits == allOnes / 2 || bits == (allOnes / 2) + 1 : bits == allOnes);
        Reading reading = wiring.Bit is { } bit ? (double)((bits >> bit) & 1)
            : !double.IsFinite(raw) || isLastCode ? Reading.Bad("the device has no value for it, or 'type' or 'word_order' is wrong")
            : sensor.Measurand != Measurand.Contact ? sensor.Unit.ToSi(raw * wiring.Scale)
            : raw is 0 or 1 ? raw
            : Reading.Bad("its register holds neither 0 nor 1; name a 'bit'");
        return new Sample(reading, double.IsFinite(raw) ? raw : double.NaN, "in its register");
    }

    private string Explain(int refusal, RegisterWiring wiring) => refusal switch
    {
        0x01 => $"the device cannot read {wiring.Channel}; it may be the other kind of register",
        0x02 or 0x03 => $"the device has no {wiring.Channel} of this type; check it and 'numbering'",
        0x04 => "the device reports a failure",
        0x05 or 0x06 => "the device is busy",
        0x0A or 0x0B => throw new DeviceException($"the gateway gets no answer from {device.Location}", device.Modbus.Line.Remedy),
        _ => $"the device refuses to read it (Modbus exception {refusal})",
    };
}
