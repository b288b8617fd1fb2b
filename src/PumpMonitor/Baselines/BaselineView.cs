using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Terminal;

namespace PumpMonitor.Baselines;

/// <summary>A baseline's points as duty points, and whether they look like those of a sound pump.</summary>
internal sealed class BaselineView(Station station, Page page)
{
    public void Write(Baseline baseline, string[] parts, string[]? missed = null)
    {
        (string Part, BaselinePoint Point, Frame Frame)[] points = [.. from part in parts from point in baseline[part] select (part, point, FrameOf(point))];
        page.Title(points.Length > 0 ? $"Baseline of {station.Name}" : $"{station.Name} has no baseline");
        if (points.Length > 0)
        {
            page.Table(
                [("", ""), ("From", "UTC"), ("Steady for", ""), ("Speed", "%"), ("Flow", "m³/h"), ("Head", "m"), ("Against", "curve, %"), ("Efficiency", "%"),
                    ("NPSH margin", "m"), ("Loss", "m")],
                points.Select(each => Row(each.Part, each.Point, each.Frame)),
                textColumns: 2);
        }

        foreach (string line in (missed ?? []).Concat(Cautions(baseline, points)))
        {
            page.Line(line, Page.Warning);
        }
    }

    private static double? Number(Frame frame, string part, params ValueDefinition[] keys) =>
        keys.Select(key => frame[part, key]).FirstOrDefault(value => value is { IsUsable: true })?.Value;

    // A head from levels is not the pump's own.
    private double? AgainstCurve(string part, Frame frame) => station.Pumps.Any(pump => pump.Name == part && pump.IsHeadMeasured)
        ? (Number(frame, part, DutyValues.Head) / Number(frame, part, DutyValues.CurveHead)) - 1
        : null;

    private string?[] Row(string part, BaselinePoint point, Frame frame) =>
    [
        part, $"{point.From.UtcDateTime:yyyy-MM-dd HH:mm}", Figures.Of(point.Duration), Figures.Of(Number(frame, part, DutyValues.RelativeSpeed)),
        Figures.Of(Number(frame, part, MeasuredValues.Flow))
            ?? (Figures.Of(Number(frame, part, EstimateValues.EstimatedFlow)) is { } estimate ? $"~{estimate}" : null),
        Figures.Of(Number(frame, part, DutyValues.Head)), (100 * AgainstCurve(part, frame))?.ToString("+0.0;-0.0;0.0"),
        Figures.Of(Number(frame, part, EfficiencyValues.Efficiency, EfficiencyValues.WireToWater), 2), Number(frame, part, NpshValues.Margin)?.ToString("F2"),
        Figures.Of(Number(frame, part, PipeValues.MeasuredHeadLoss)),
    ];

    private IEnumerable<string> Cautions(Baseline baseline, (string Part, BaselinePoint Point, Frame Frame)[] points)
    {
        foreach (var pump in station.Pumps.Where(pump =>
            points.Any(each => each.Part == pump.Name && Math.Abs(AgainstCurve(pump.Name, each.Frame) ?? 0) > pump.CurveTolerance)))
        {
            yield return $"{pump.Name} lies more than {pump.CurveTolerance:P0} off its curve. Whatever is wrong with it or its gauges now counts as sound.";
        }

        foreach (string warning in new StationMonitor(station, station.Sampling.Period).Use(baseline))
        {
            yield return warning;
        }
    }

    private Frame FrameOf(BaselinePoint point)
    {
        StationMonitor engine = new(station, station.Sampling.Period);
        engine.Sample(TimeSpan.Zero, point.From, [.. station.Sensors.Select(point.ReadingOf)]);
        return engine.TakeFrame();
    }
}
