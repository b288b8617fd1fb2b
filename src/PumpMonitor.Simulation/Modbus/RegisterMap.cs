using System.Buffers.Binary;
using PumpMonitor.Sensors.Modbus;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Modbus;

/// <summary>Puts instruments' values into registers, where and how the station file says that they are.</summary>
internal static class RegisterMap
{
    public static Dictionary<(RegisterTable Table, int Address), ushort?> Of(IReadOnlyList<Instrument> instruments)
    {
        Dictionary<(RegisterTable, int), ushort?> registers = [];
        foreach (Instrument instrument in instruments)
        {
            RegisterWiring wiring = (RegisterWiring)instrument.Sensor.Wiring!;
            double value = instrument.Sensor.Unit.FromSi(Emulators.ValueOf(instrument)) / wiring.Scale;
            ushort[] words = Words(wiring, value);
            for (int i = 0; i < words.Length; i++)
            {
                // Several bits may share one status word.
                (RegisterTable, int) place = (wiring.Table, wiring.Address + i);
                registers[place] = double.IsNaN(value) ? null : (ushort?)(words[i] | registers.GetValueOrDefault(place, (ushort)0));
            }
        }

        return registers;
    }

    private static uint Bits(RegisterWiring wiring, double value)
    {
        if (wiring.Bit is { } bit)
        {
            return value > 0.5 ? 1u << bit : 0;
        }

        if (wiring.Type.IsFloat)
        {
            return BitConverter.SingleToUInt32Bits((float)value);
        }

        double codes = Math.Pow(256, wiring.Type.Bytes);
        double min = wiring.Type.IsSigned ? -codes / 2 : 0;
        return unchecked((uint)(long)Math.Clamp(Math.Round(value), min, min + codes - 1));
    }

    private static ushort[] Words(RegisterWiring wiring, double value)
    {
        uint bits = Bits(wiring, value);
        ushort high = (ushort)(bits >> 16);
        ushort low = (ushort)bits;
        return wiring.Order switch
        {
            "abcd" => [high, low],
            "cdab" => [low, high],
            "badc" => [BinaryPrimitives.ReverseEndianness(high), BinaryPrimitives.ReverseEndianness(low)],
            "dcba" => [BinaryPrimitives.ReverseEndianness(low), BinaryPrimitives.ReverseEndianness(high)],
            _ => [low],
        };
    }
}
