namespace PumpMonitor.Sensors.Polling;

/// <summary>A section of the station file that uses pins of its own, which <see cref="WiringValidator"/> checks with the devices'.</summary>
public interface IWiredSettings
{
    /// <summary>The wiring mistakes, each as whole sentences with the remedy.</summary>
    IEnumerable<string> Mistakes(Station station);
}
