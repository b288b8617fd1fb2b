using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>What the monitor makes of some rows when its pumps have other curves. A fit thus rests on the very estimates that it corrects.</summary>
internal sealed class TrialFrames
{
    private readonly Dictionary<long, Frame> frames = [];

    /// <param name="rows">Oldest first.</param>
    /// <param name="change">Is given each pump that has a stated curve.</param>
    public TrialFrames(Station station, IEnumerable<SteadyRow> rows, Func<StationPump, StationPump> change)
    {
        // Whether a pump runs may follow from the rows before, which are not here. So what the whole log showed is given as a contact.
        Sensor[] contacts =
        [
            .. station.Pumps.Select((pump, i) =>
                new Sensor($"{pump.Name} ran", station.Sensors.Count + i, Measurand.Contact, UnitTable.Find("on/off")!, Location: default)),
        ];
        Station changed = station with
        {
            Pumps =
            [
                .. station.Pumps.Select(pump => pump.StatedCurve is null ? pump : change(pump))
                    .Zip(contacts, (pump, contact) => pump with { Running = new Measured(Measurand.Contact, contact.Name), RunningAbove = null }),
            ],

            // A value has no error bar while one of its sensors has no accuracy.
            Sensors = [.. station.Sensors.Select(sensor => sensor with { Accuracy = sensor.Accuracy ?? default(Accuracy) }), .. contacts],
        };
        StationMonitor engine = new(changed, station.Sampling.Period);
        foreach (LogRow row in rows.Select(steady => steady.Row).DistinctBy(row => row.Number))
        {
            engine.Sample(row.Elapsed, row.Time, row.Readings);
            frames[row.Number] = engine.TakeFrame();
        }
    }

    /// <returns>NaN when there is none.</returns>
    public double ValueOf(SteadyRow row, string pump, ValueDefinition value) => frames[row.Row.Number][pump, value]?.Value ?? double.NaN;

    /// <returns>NaN when there is none.</returns>
    public double HalfWidthOf(SteadyRow row, string pump, ValueDefinition value)
    {
        Frame frame = frames[row.Row.Number];
        return frame.Layout.Find(pump, value) is { } field ? frame.Uncertainties[field.Index] : double.NaN;
    }
}
