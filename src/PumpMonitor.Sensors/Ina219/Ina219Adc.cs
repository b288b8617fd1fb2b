using System.Device.I2c;
using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Ina219;

/// <summary>Reads the shunt's voltage, which needs no calibration. The binding takes it as unsigned, so that a broken loop reads 65 mA.</summary>
internal sealed class Ina219Adc(I2cDevice i2c, IHardware hardware) : IAdc
{
    public const double Step = 10e-6;
    public const int LastCode = 32_000;

    private const byte ConfigRegister = 0x00, ShuntRegister = 0x01;

    // ±320 mV, the mean of 128 samples, continuous.
    private const int Config = 0x39FF;

    private static readonly TimeSpan FirstConversion = TimeSpan.FromMilliseconds(76);

    private bool isRunning;

    public Conversion Convert(int input, double maxVolts)
    {
        if (!isRunning)
        {
            i2c.WriteWord(ConfigRegister, Config);
            RefuseUnlessConfigured();
            hardware.Wait(FirstConversion);
            isRunning = true;
        }

        int code = i2c.ReadAgreedWord(ShuntRegister, "loop receiver");
        RefuseUnlessConfigured();
        return new Conversion(code * Step, Math.Abs(code) >= LastCode);
    }

    public void Dispose() => i2c.Dispose();

    private void RefuseUnlessConfigured()
    {
        if (i2c.ReadWord(ConfigRegister) != Config)
        {
            throw I2cRegisters.Garbled("loop receiver");
        }
    }
}
