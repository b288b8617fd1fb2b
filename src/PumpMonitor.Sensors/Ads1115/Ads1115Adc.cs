using System.Device.I2c;
using Iot.Device.Ads1115;
using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;
using Binding = Iot.Device.Ads1115.Ads1115;

namespace PumpMonitor.Sensors.Ads1115;

/// <summary>Single conversions through the binding. In its continuous mode a chip that was reset reads 0 for ever, with no error.</summary>
internal sealed class Ads1115Adc(I2cDevice i2c, IHardware hardware, int rateCode, TimeSpan conversionTime, bool is12Bit) : IAdc
{
    private const byte ResultRegister = 0x00;

    private static readonly double[] FullScales = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256];

    private readonly Ads1115Supervisor bus = new(i2c, hardware, conversionTime);
    private Binding? chip;

    /// <summary>The narrowest range that holds the voltage.</summary>
    public static (int Code, double FullScale) RangeFor(double maxVolts)
    {
        int code = Math.Max(0, Array.FindLastIndex(FullScales, fullScale => fullScale >= 1.02 * maxVolts));
        return (code, FullScales[code]);
    }

    public Conversion Convert(int input, double maxVolts)
    {
        var (range, fullScale) = RangeFor(maxVolts);
        InputMultiplexer multiplexer = InputMultiplexer.AIN0 + input;
        chip ??= new Binding(bus, multiplexer, (MeasuringRange)range, (DataRate)rateCode, DeviceMode.PowerDown);
        short code = chip.ReadRaw(multiplexer, (MeasuringRange)range, (DataRate)rateCode);

        // The chip has no checksum, and a reset clears the result to a plausible 0 V.
        if ((short)i2c.ReadWord(ResultRegister) != code || !bus.IsStillAsSet())
        {
            throw I2cRegisters.Garbled("converter");
        }

        int lastCode = is12Bit ? 0x7FF0 : 0x7FFF;
        return new Conversion(code * fullScale / 32768, IsClipped: code >= lastCode || code == short.MinValue);
    }

    // The binding's own Dispose only talks to the chip, and throws when that is gone.
    public void Dispose() => bus.Dispose();
}
