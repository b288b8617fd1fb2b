namespace PumpMonitor.Sensors.Calibration;

/// <summary>What is known of one sensor's error, in SI units: straight lines through its calibration points, less a tare.</summary>
/// <param name="Wiring">The sensor as it was when this was measured.</param>
public sealed record Correction(string Wiring)
{
    /// <summary>In rising order. A single point is an offset; beyond the ends the outer lines go on.</summary>
    public IReadOnlyList<(double Read, double True)> Points { get; init; } = [];

    public DateTimeOffset? CalibratedAt { get; init; }

    public double Tare { get; init; }

    public DateTimeOffset? ZeroedAt { get; init; }

    /// <summary>Changes when another transducer may have taken the sensor's place, or its scaling has changed. It is stored: never reword it.</summary>
    public static string WiringOf(Sensor sensor) =>
        $"{sensor.Wiring?.Device.Location}, channel {sensor.Wiring?.Channel}, {sensor.Measurand}"
        + (sensor.Range is { } range ? $" from {range.AtLow:G6} to {range.AtHigh:G6}" : "")
        + sensor.Wiring?.Scaling(sensor)
        + sensor.Wiring?.Device.Scaling;

    public double Apply(double read)
    {
        if (Points.Count < 2)
        {
            return read + (Points is [var only] ? only.True - only.Read : 0) - Tare;
        }

        int upper = 1;
        while (upper < Points.Count - 1 && read > Points[upper].Read)
        {
            upper++;
        }

        var (low, high) = (Points[upper - 1], Points[upper]);
        return double.Lerp(low.True, high.True, (read - low.Read) / (high.Read - low.Read)) - Tare;
    }
}
