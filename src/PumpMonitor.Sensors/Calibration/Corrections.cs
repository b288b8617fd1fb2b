using PumpMonitor.Stations.Text;

namespace PumpMonitor.Sensors.Calibration;

/// <summary>A station's stored corrections, applied once to each live sample before anything is derived from it.</summary>
public sealed class Corrections
{
    private readonly Station station;
    private readonly Correction?[] ofSensors;

    /// <param name="folder">The station's data folder.</param>
    public Corrections(Station station, string folder)
    {
        this.station = station;
        ofSensors = new Correction?[station.Sensors.Count];
        try
        {
            CalibrationFile file = new(folder);
            ofSensors = [.. station.Sensors.Select(file.Of)];
            Warnings =
            [
                .. station.Sensors.Where(file.IsOutdated).Select(sensor =>
                    $"The stored correction of '{sensor.Name}' is not applied, since its wiring, range or scaling has changed. Zero or calibrate it again."),
            ];
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            Failure = $"No correction is applied, since {CalibrationFile.Name} cannot be read. Fix or remove it, and restart. {failure.Message}";
            Warnings = [Failure];
        }
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why the file cannot be read. Monitoring goes on then, and every sensor that may have had a correction is uncertain.</summary>
    public string? Failure { get; }

    public Correction? this[Sensor sensor] => ofSensors[sensor.Index];

    public Reading Apply(int sensor, Reading reading)
    {
        if (!reading.IsUsable)
        {
            return reading;
        }

        if (ofSensors[sensor] is { } correction)
        {
            return reading with { Value = correction.Apply(reading.Value) };
        }

        // Only a sensor with a range can have been corrected.
        bool mayLackCorrection = Failure is not null && station.Sensors[sensor].Range is not null;
        return mayLackCorrection ? Reading.Uncertain(reading.Value, $"{CalibrationFile.Name} cannot be read", QualityReasons.Imprecise) : reading;
    }
}
