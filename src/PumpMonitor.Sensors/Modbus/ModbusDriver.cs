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

        double raw = wiring.Type switch
        {
            { IsFloat: true } => BitConverter.UInt32BitsToSingle(bits),
            { IsSigned: false } => (double)bits,
            { Bytes: 2 } => (double)(short)bits,
            _ => (double)(int)bits,
        };
        return new Sample(ReadingOf(bits, raw, wiring, sensor), double.IsFinite(raw) ? raw : double.NaN, "in its register");
    }

    private static Reading ReadingOf(uint bits, double raw, RegisterWiring wiring, Sensor sensor)
    {
        if (wiring.Bit is { } bit)
        {
            return (double)((bits >> bit) & 1);
        }

        if (!double.IsFinite(raw) || IsLastCode(bits, wiring.Type))
        {
            return Reading.Bad("the device has no value for it, or 'type' or 'word_order' is wrong");
        }

        if (sensor.Measurand == Measurand.Contact)
        {
            return raw is 0 or 1 ? raw : Reading.Bad("its register holds neither 0 nor 1; name a 'bit'");
        }

        return sensor.Unit.ToSi(raw * wiring.Scale);
    }

    // Meters mark a value that they do not have with the last code of its type.
    private static bool IsLastCode(uint bits, RegisterType type)
    {
        uint allOnes = type.Bytes == 2 ? ushort.MaxValue : uint.MaxValue;
        return type switch
        {
            { IsFloat: true } => false,
            { IsSigned: true } => bits == allOnes / 2 || bits == (allOnes / 2) + 1,
            _ => bits == allOnes,
        };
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
