using System.Buffers.Binary;
using System.Device.I2c;
using PumpMonitor.Sensors.Analog;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Ads1115;

/// <summary>
/// The bus as the binding sees it. Left alone, the binding polls 5000 times without a pause, which keeps the bus for seconds when
/// another chip is at the address. Here it sleeps while the chip converts, and its wait has a deadline.
/// </summary>
internal sealed class Ads1115Supervisor(I2cDevice i2c, IHardware hardware, TimeSpan conversionTime) : I2cDevice
{
    private const byte ConfigRegister = 0x01;
    private const int StartOrIdle = 0x8000, MaxWaits = 4;

    // The first wait may be for an earlier program's conversion, at 8 a second.
    private TimeSpan patience = TimeSpan.FromMilliseconds(140);
    private int config;
    private int waits;
    private bool isAwaited;

    public override I2cConnectionSettings ConnectionSettings => i2c.ConnectionSettings;

    public bool IsStillAsSet() => i2c.ReadWord(ConfigRegister) == config;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        i2c.Write(buffer);
        if (buffer is [ConfigRegister, _, _])
        {
            config = BinaryPrimitives.ReadUInt16BigEndian(buffer[1..]);
            waits = 0;
            isAwaited = true;
            hardware.Wait(conversionTime);
        }
    }

    public override void Read(Span<byte> buffer) => i2c.Read(buffer);

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        i2c.WriteRead(writeBuffer, readBuffer);
        CheckWhileAwaited(readBuffer);
    }

    protected override void Dispose(bool disposing)
    {
        i2c.Dispose();
        base.Dispose(disposing);
    }

    private void CheckWhileAwaited(ReadOnlySpan<byte> answer)
    {
        int found = isAwaited ? BinaryPrimitives.ReadUInt16BigEndian(answer) : config;
        if (found == config)
        {
            isAwaited = false;
            patience = conversionTime;
        }
        else if ((found | StartOrIdle) != config)
        {
            throw I2cRegisters.Garbled("converter");
        }
        else if (waits++ < MaxWaits)
        {
            hardware.Wait(patience / MaxWaits);
        }
        else
        {
            throw AdcFailures.NeverFinishes();
        }
    }
}
