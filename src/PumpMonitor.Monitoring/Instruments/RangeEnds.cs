using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Instruments;

/// <summary>
/// A reading that is pinned at an end of its sensor's range is only a bound. That matters at the end where the danger lies:
/// a flow of zero is a value, but a suction pressure at the bottom of its range may hide any vacuum.
/// </summary>
internal static class RangeEnds
{
    /// <summary>The sensor's signal, marked as a bound while it is pinned.</summary>
    public static Signal MarkBounds(StationModelBuilder model, Sensor sensor, Signal signal)
    {
        if (sensor.Range is not { } range)
        {
            return signal;
        }

        if (model.Station.Pumps.Any(pump => IsOnSuctionSide(pump, sensor)))
        {
            // A pinned sensor keeps its offset, so it need not read its end exactly.
            double bottom = range.Min + (sensor.Accuracy?.Fixed ?? 0);
            string tooLow = $"{sensor.Name}: at the bottom of its range, so the true value may be lower";
            return model.Graph.Decide(signal, reading =>
                reading.UncertainIf(reading.Value <= bottom, tooLow, QualityReasons.AtRangeLimit | QualityReasons.UpperBound));
        }

        // A drive's full speed is often the very top of its range.
        if (sensor.Measurand is Measurand.Speed or Measurand.Frequency or Measurand.Percentage or Measurand.Contact)
        {
            return signal;
        }

        string tooHigh = $"{sensor.Name}: at the top of its range, so the true value may be higher";
        return model.Graph.Decide(signal, reading =>
            reading.UncertainIf(reading.Value >= range.Max, tooHigh, QualityReasons.AtRangeLimit | QualityReasons.LowerBound));
    }

    private static bool IsOnSuctionSide(StationPump pump, Sensor sensor) =>
        pump.Suction?.Pressure.Name == sensor.Name || pump.Source?.Level.Name == sensor.Name;
}
