using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Analog;

/// <summary>One conversion.</summary>
/// <param name="IsClipped">Whether the code is the converter's last, so that the true voltage may be anything beyond.</param>
/// <param name="Fault">Why this one input's result cannot be trusted.</param>
public readonly record struct Conversion(double Volts, bool IsClipped, string? Fault = null);

/// <summary>An open analogue-to-digital converter.</summary>
public interface IAdc : IDisposable
{
    /// <param name="maxVolts">The most that must be measurable; it chooses the gain.</param>
    Conversion Convert(int input, double maxVolts);
}

internal static class AdcFailures
{
    public static DeviceException NeverFinishes() =>
        new("the converter never finishes a conversion", "Switch its supply off and on, and make sure that 'chip' and 'address' are right.");
}
