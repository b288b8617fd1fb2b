using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Tanks;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Reports.Charts;

/// <summary>Works out from a station file what is joined to what, and which values belong beside each thing.</summary>
internal sealed class SchematicBuilder(Station station, FrameLayout layout)
{
    // A vessel is drawn this much taller than its highest mark, so that a level over that mark shows.
    private const double Freeboard = 1.15;

    public IEnumerable<SchematicLine> Lines => Groups().Select(LineOf);

    public IEnumerable<Timeline> Timelines =>
        from pumps in Groups()
        let timeline = TimelineOf(pumps)
        where timeline is not null
        group timeline by timeline.Value into alike
        select alike.First() with { Pumps = [.. alike.SelectMany(each => each.Pumps)] };

    private static ScaleMark[] Marks(params (string Label, double? Value)[] marks) =>
        [.. from mark in marks where mark.Value is not null select new ScaleMark(mark.Label, mark.Value!.Value)];

    private static ScaleMark[] MarksOf(StationWell well) => Marks(("High", well.HighLevel), ("Overflow", well.Overflow));

    private static ScaleMark[] MarksOf(StationTank tank) => Marks(("Cut-in", tank.CutIn), ("Cut-out", tank.CutOut));

    private static bool IsSameSurface(Surface? a, Surface? b) => a?.Level == b?.Level && a?.Pressure == b?.Pressure;

    private List<List<StationPump>> Groups()
    {
        List<List<StationPump>> groups = [];
        foreach (StationPump pump in station.Pumps)
        {
            if (groups.Find(group => AreSideBySide(group[0], pump)) is { } found)
            {
                found.Add(pump);
            }
            else
            {
                groups.Add([pump]);
            }
        }

        return groups;
    }

    // Two pumps are joined only where the file says so: they have the same two ends, and some part in common.
    private bool AreSideBySide(StationPump a, StationPump b)
    {
        IEnumerable<string> PartsAround(StationPump pump) => Suction(pump).Concat(Discharge(pump)).Select(item => item.Part).OfType<string>();
        return CouldShareLine(a, b) && (station.SetOf(a) is not null || PartsAround(a).Intersect(PartsAround(b)).Any());
    }

    private bool CouldShareLine(StationPump a, StationPump b) =>
        !station.IsInSeries(a) && !station.IsInSeries(b)
        && station.SetOf(a) == station.SetOf(b)
        && IsSameSurface(a.Source, b.Source) && IsSameSurface(a.Destination, b.Destination);

    private SchematicLine LineOf(List<StationPump> pumps)
    {
        Func<SchematicItem, bool> SharedIn(Func<StationPump, SchematicItem[]> side) => item =>
            pumps.TrueForAll(pump => side(pump).Any(other => other.Symbol == item.Symbol && other.Part == item.Part));
        Func<SchematicItem, bool> isBefore = SharedIn(Suction);
        Func<SchematicItem, bool> isAfter = SharedIn(Discharge);
        SchematicItem[] BranchOf(StationPump pump) =>
            [.. Suction(pump).Where(item => !isBefore(item)), PumpItem(pump), .. Discharge(pump).Where(item => !isAfter(item))];
        return new SchematicLine([.. Suction(pumps[0]).Where(isBefore)], [.. pumps.Select(BranchOf)], [.. Discharge(pumps[0]).Where(isAfter)]);
    }

    private SchematicItem[] Suction(StationPump pump) =>
    [
        pump.Source is { } source ? SurfaceItem(source, "Source") : new SchematicItem(SchematicSymbol.End, null, "Supply", []),
        .. (pump.Source?.Pipes ?? []).Select(PipeItem),
        .. Instrument(SchematicSymbol.Gauge, pump.Suction?.Pressure),
    ];

    private SchematicItem[] Discharge(StationPump pump) =>
    [
        .. Instrument(SchematicSymbol.Gauge, pump.Discharge?.Pressure),
        .. Instrument(SchematicSymbol.Meter, station.LeadOf(pump) == pump ? pump.Flow : null),
        .. (pump.Destination?.Pipes ?? []).Select(PipeItem),
        .. Destination(pump),
    ];

    private SchematicItem[] Destination(StationPump pump)
    {
        if (pump.Destination is { Tank: { } tank } filled)
        {
            return [SurfaceItem(filled, "Tank"), new SchematicItem(SchematicSymbol.End, null, "Use", Estimated(tank.Name, TankValues.Use))];
        }

        if (pump.Destination is { } surface)
        {
            return [SurfaceItem(surface, "Destination")];
        }

        // A set's flow belongs on a line only if all its pumps are on that line.
        string? set = station.SetOf(pump) is { } own && own.Pumps.All(other => CouldShareLine(pump, other)) ? own.Name : null;
        ShownValue[] flow = set is null ? [] : [.. Published(set, MeasuredValues.Flow), .. Estimated(set, EstimateValues.EstimatedFlow)];
        return [new SchematicItem(SchematicSymbol.End, set, pump.FeedsNetwork ? "Network" : "Delivery", flow)];
    }

    private SchematicItem SurfaceItem(Surface surface, string role)
    {
        if (surface.Well is { } well)
        {
            ShownValue[] level = Published(well.Name, MeasuredValues.Level);
            return new SchematicItem(SchematicSymbol.Basin, well.Name, station.TitleOf(well.Name), level) { Scale = ScaleOf(well.Level, MarksOf(well)) };
        }

        if (surface.Tank is { } tank)
        {
            ShownValue[] pressure = Published(tank.Name, MeasuredValues.GaugePressure);
            return new SchematicItem(SchematicSymbol.Vessel, tank.Name, station.TitleOf(tank.Name), pressure) { Scale = ScaleOf(tank.Pressure, MarksOf(tank)) };
        }

        bool isOpen = !surface.IsSaturated && surface.Pressure is { Name: null, Measurand: Measurand.GaugePressure, Constant: 0 };
        ShownValue[] values = [.. Reading(surface.Level).Select(level => level with { Label = "level" }), .. Reading(surface.Pressure)];
        return new SchematicItem(isOpen ? SchematicSymbol.Basin : SchematicSymbol.Vessel, surface.Level.Name ?? surface.Pressure.Name, role, values)
        {
            Scale = ScaleOf(surface.Level, []),
        };
    }

    private SchematicItem PipeItem(StationPipe pipe)
    {
        IEnumerable<ValueDefinition> losses = StationJson.TilesOf(station, layout.Parts.FirstOrDefault(part => part.Name == pipe.Name)).Take(1);
        ShownValue[] values = [.. losses.Select(loss => new ShownValue(pipe.Name, loss, "loss"))];
        return new SchematicItem(SchematicSymbol.Pipe, pipe.Name, station.TitleOf(pipe.Name), values);
    }

    private SchematicItem[] Instrument(SchematicSymbol symbol, Measured? measured) => measured?.Name is { } name
        ? [new SchematicItem(symbol, name, station.TitleOf(name), Reading(measured)) { Scale = ScaleOf(measured, []) }]
        : [];

    private SchematicItem PumpItem(StationPump pump)
    {
        // A power sensor that several pumps share says nothing of one.
        ShownValue[] loads = [.. Reading(station.SharingPowerWith(pump).Count == 1 ? pump.ElectricalPower : null), .. Reading(pump.Current)];
        ShownValue[] values = [.. Reading(pump.Speed), .. loads.Take(1), .. Reading(pump.Differential), .. Estimated(pump.Name, EstimateValues.EstimatedFlow)];
        return new SchematicItem(SchematicSymbol.Pump, pump.Name, station.TitleOf(pump.Name), values);
    }

    private Timeline? TimelineOf(List<StationPump> pumps)
    {
        StationPump pump = pumps[0];
        string[] names = [.. pumps.Select(each => each.Name)];
        if (pump.Source?.Well is { } well && Published(well.Name, MeasuredValues.Level) is [var level])
        {
            return new Timeline(level, MarksOf(well), names);
        }

        if (pump.Destination?.Tank is { } tank && Published(tank.Name, MeasuredValues.GaugePressure) is [var pressure])
        {
            return new Timeline(pressure, MarksOf(tank), names);
        }

        if (station.SetOf(pump) is { } set && Published(set.Name, MeasuredValues.GaugePressure) is [var held])
        {
            return new Timeline(held, Marks(("Holds", set.Holds)), names);
        }

        Measured?[] mostTellingFirst =
            [pump.Discharge?.Pressure, pump.Source?.Pressure, pump.Source?.Level, pump.Destination?.Level, pump.Flow, pump.ElectricalPower, pump.Current];
        ShownValue? value = mostTellingFirst.SelectMany(Reading).Concat(Published(pump.Name, CyclingValues.StartsLastHour)).FirstOrDefault();
        return value is null ? null : new Timeline(value, [], names);
    }

    private Scale? ScaleOf(Measured measured, ScaleMark[] marks)
    {
        SensorRange? range = station.SensorOf(measured)?.Range;
        if (marks.Length == 0)
        {
            return range is { } known ? new Scale(known.Min, known.Max, marks) : null;
        }

        double lowestMark = marks.Min(mark => mark.Value);
        double min = range?.Min < lowestMark ? range.Value.Min : Math.Min(0, lowestMark - 1);
        return new Scale(min, min + (Freeboard * (marks.Max(mark => mark.Value) - min)), marks);
    }

    /// <summary>Nothing for a constant.</summary>
    private ShownValue[] Reading(Measured? measured) => measured?.Name is { } name ? Published(name, MeasuredValues.Of(measured.Measurand)) : [];

    private ShownValue[] Estimated(string part, ValueDefinition value) => Published(part, value, "about");

    /// <summary>Nothing when the part lacks the value.</summary>
    private ShownValue[] Published(string part, ValueDefinition value, string? label = null) =>
        layout.Find(part, value) is null ? [] : [new ShownValue(part, value, label)];
}
