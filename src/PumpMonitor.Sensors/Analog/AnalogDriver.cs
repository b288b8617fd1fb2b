namespace PumpMonitor.Sensors.Analog;

/// <summary>Reads transducers through any converter.</summary>
internal sealed class AnalogDriver(IAdc adc, AnalogWiring[] wirings) : IDriver
{
    // Ratiometric transducers are specified to about 10 % either side of their nominal supply.
    private const double SupplyTolerance = 0.15;

    public void Read(Span<Sample> samples)
    {
        for (int i = 0; i < wirings.Length; i++)
        {
            samples[i] = Read(wirings[i]);
        }
    }

    public void Dispose() => adc.Dispose();

    private Sample Read(AnalogWiring wiring)
    {
        Conversion conversion = Convert(wiring.Adc, wiring.Input, wiring.MaxVolts);
        Sample sample = wiring.Signal.Scale(conversion.Volts);
        if (conversion.Fault is { } fault)
        {
            return sample with { Reading = Reading.Bad(fault, QualityReasons.DeviceFault) };
        }

        if (wiring.Supply is { } supply)
        {
            Conversion measured = Convert(wiring.Adc, supply.Input, supply.MaxVolts);
            double ratio = measured.Volts / supply.Divider / supply.Nominal;
            sample = sample with
            {
                Reading = measured.IsClipped || measured.Fault is not null || Math.Abs(ratio - 1) > SupplyTolerance
                    ? Reading.Bad("its supply is far from nominal, or beyond the converter's range", QualityReasons.WiringFault)
                    : wiring.Signal.Scale(conversion.Volts / ratio).Reading,
            };
        }

        return conversion.IsClipped && sample.Reading.IsUsable
            ? sample with { Reading = Reading.Bad("the converter is at the end of its range", QualityReasons.AtRangeLimit) }
            : sample;
    }

    // An input that is held at the converter's supply can stop short of the last code.
    private Conversion Convert(AdcDevice device, int input, double maxVolts)
    {
        Conversion conversion = adc.Convert(input, maxVolts);
        return conversion with { IsClipped = conversion.IsClipped || conversion.Volts >= device.FullScale };
    }
}
