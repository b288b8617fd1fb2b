using System.Device.Spi;
using Iot.Device.Adc;
using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Mcp3x08;

/// <summary>SPI has no acknowledge and the chip no checksum, so a result is the mean of a burst of conversions that must agree.</summary>
internal sealed class Mcp3x08Adc(SpiDevice spi, Mcp3x08Device device) : IAdc
{
    private const int Burst = 8;
    private const double MaxScatter = 0.05;
    private const string CheckWiring = "Check its supply, ground, VREF, CLK, DIN, DOUT and CS wires, and 'chip_select'.";

    private readonly Mcp3xxx chip = device.Bits == 10 ? new Mcp3008(spi) : new Mcp3208(spi);
    private readonly int codeCount = 1 << device.Bits;

    public Conversion Convert(int input, double maxVolts)
    {
        Span<int> codes = stackalloc int[Burst];
        foreach (ref int code in codes)
        {
            code = Read(input);
        }

        // One spike either way is forgiven.
        codes.Sort();
        codes = codes[1..^1];
        if (codes[^1] == 0)
        {
            RefuseIfAllInputsAreZero();
        }

        double sum = 0;
        foreach (int code in codes)
        {
            sum += code;
        }

        string? fault = codes[^1] - codes[0] > MaxScatter * codeCount ? "its input floats or is very noisy, or the converter's answers are garbled" : null;
        return new Conversion(sum / codes.Length * device.ReferenceVolts / codeCount, codes[^1] == codeCount - 1, fault);
    }

    public void Dispose() => chip.Dispose();

    // A missing chip reads 0 V on every input, which is a fair value for a 0-10 V signal.
    private void RefuseIfAllInputsAreZero()
    {
        for (int input = 0; input < device.Inputs; input++)
        {
            if (Read(input) != 0)
            {
                return;
            }
        }

        throw new DeviceException(
            $"no answer at {device.Location}, or 0 V on all its inputs", $"{CheckWiring} If every signal can be 0 V at once, tie a spare input to VREF.");
    }

    private int Read(int input)
    {
        try
        {
            return chip.Read(input);
        }
        catch (InvalidOperationException)
        {
            // The binding found the bit before the result set; the chip always clears it.
            throw new DeviceException($"no answer at {device.Location}, or a garbled one", CheckWiring);
        }
    }
}
