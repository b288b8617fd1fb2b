using PumpMonitor.Lab.Experiments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;

namespace PumpMonitor.Lab.Analysis;

/// <summary>
/// Works out each point, and again with each cause of error nudged alone. An instrument's error is the same at every point, so
/// following it through the whole analysis lets it cancel where it truly does, and keeps averaging from shrinking it.
/// </summary>
public sealed class Reduction
{
    /// <summary>The part of a half-width by which each cause is nudged.</summary>
    internal const double Nudge = 1e-4;

    private readonly Experiment experiment;
    private readonly BenchEngine engine;
    private readonly (Size Size, Lazy<BenchEngine> Engine)[] resized;

    public Reduction(Experiment experiment)
    {
        this.experiment = experiment;
        engine = new BenchEngine(experiment, size => size.Value);
        resized =
        [
            .. Apparatus.Sizes.Where(size => size.Tolerance > 0).Select(nudged => (nudged, new Lazy<BenchEngine>(() =>
                new BenchEngine(experiment, size => size.Value + (size == nudged ? Nudge * nudged.Tolerance!.Value : 0))))),
        ];
    }

    private Apparatus Apparatus => experiment.Apparatus;

    /// <summary>A point's values alone, for a live view.</summary>
    public (Row Row, string? Failure) Preview(IReadOnlyDictionary<string, double> channels)
    {
        (Readout at, Row row) = engine.Run(channels);
        return (row, at.Failure);
    }

    /// <summary>The flow alone, while other readings are still to be typed; null when it needs one of those.</summary>
    public double? FlowOf(IReadOnlyDictionary<string, double> channels)
    {
        string?[] needed =
        [
            Apparatus.FlowMeter?.Differential.Name ?? Apparatus.Flow, Apparatus.FlowMeter?.Pressure?.Name, Apparatus.Station.Fluid.Temperature?.Name,
            Apparatus.Station.Fluid.IsGas ? Apparatus.Station.Site.Atmosphere.Name : null,
        ];
        if (!needed.OfType<string>().All(channels.ContainsKey))
        {
            return null;
        }

        // The readings that the flow does not depend on get any value that the engine accepts.
        Dictionary<string, double> filled = Apparatus.Channels.ToDictionary(
            channel => channel.Name, channel => channels.GetValueOrDefault(channel.Name, channel.IsAtmosphere ? Atmosphere.Standard.Pascals : 0));
        double flow = engine.Run(filled).At.Flow;
        return double.IsFinite(flow) ? flow : null;
    }

    public IReadOnlyList<ReducedPoint> Reduce(IReadOnlyList<Point> points)
    {
        Dictionary<string, double> maxReadings = MaxReadings(points);
        return [.. points.Select(point => Reduce(point, maxReadings))];
    }

    /// <summary>One of an experiment's points, as soon as it is taken.</summary>
    public ReducedPoint Reduce(Point point, IReadOnlyList<Point> among) => Reduce(point, MaxReadings(among));

    private Dictionary<string, double> MaxReadings(IReadOnlyList<Point> points) => Apparatus.Channels.ToDictionary(
        channel => channel.Name, channel => points.Select(point => Math.Abs(point.Readings.GetValueOrDefault(channel.Name)?.Mean ?? 0)).Append(0).Max());

    private ReducedPoint Reduce(Point point, Dictionary<string, double> maxReadings)
    {
        Channel[] missing = [.. Apparatus.Channels.Where(channel => !point.Readings.ContainsKey(channel.Name))];
        if (Array.Find(missing, channel => channel.Fallback is null) is { } lacking)
        {
            return new ReducedPoint(point, new Row()) { Failure = $"it has no reading of {lacking.Name}" };
        }

        Dictionary<string, double> means = Apparatus.Channels.ToDictionary(
            channel => channel.Name, channel => point.Readings.GetValueOrDefault(channel.Name)?.Mean ?? channel.Fallback!.Value);
        var (at, row) = engine.Run(means);
        string? disagreement =
            Apparatus.Channels.Select(channel => Repeats.Disagreement(point, channel, maxReadings[channel.Name])).FirstOrDefault(why => why is not null);
        if (at.Failure is not null)
        {
            return new ReducedPoint(point, new Row()) { Failure = at.Failure, Suspicion = disagreement };
        }

        // A nudge across a threshold, such as a meter's cutoff, makes a jump and not a slope. The other side then counts.
        Row Nudged(Channel channel, double halfWidth)
        {
            Row? Towards(int side)
            {
                Dictionary<string, double> nudged = new(means) { [channel.Name] = means[channel.Name] + (side * Nudge * halfWidth) };
                (Readout moved, Row values) = engine.Run(nudged);
                bool crossesCutoff = Apparatus.FlowMeter is not null && (moved.Flow == 0) != (at.Flow == 0);
                return moved.Failure is null && !crossesCutoff ? values : null;
            }

            if (halfWidth == 0)
            {
                return row;
            }

            return Towards(+1) ?? (Towards(-1) is { } below ? row.Mirror(below) : row);
        }

        Row Usable((Readout At, Row Row) run) => run.At.Failure is null ? run.Row : row;
        List<(string, Row)> shifts = [];
        foreach (Channel channel in Apparatus.Channels.Where(channel => channel.Accuracy is not null))
        {
            double halfWidth = channel.Accuracy!.Value.At(means[channel.Name]);
            double max = maxReadings[channel.Name];
            shifts.Add((channel.Name, Nudged(channel, halfWidth)));

            // A fixed accuracy may be an error of the zero or of the span. A result takes whichever moves it more.
            if (channel.Accuracy.Value.Fixed > 0)
            {
                shifts.Add((channel.Name, Nudged(channel, max == 0 ? 0 : halfWidth * means[channel.Name] / max)));
            }
        }

        if (Apparatus.FlowMeter is { } meter)
        {
            shifts.Add(($"meter '{meter.Name}'", Usable(engine.Run(means, Nudge))));
        }

        shifts.AddRange(resized.Select(each => (each.Size.Name, Usable(each.Engine.Value.Run(means)))));
        shifts.AddRange(experiment.OwnShifts(row));
        ReducedPoint reduced = new(point, row)
        {
            Readout = at,
            Shifts = shifts,
            Jitters =
            [
                .. Apparatus.Channels.Where(channel => point.Readings.GetValueOrDefault(channel.Name)?.HalfWidth > 0)
                    .Select(channel => Nudged(channel, point.Readings[channel.Name].HalfWidth)),
            ],
            Remarks = [.. point.Remarks, .. missing.Select(channel => $"{channel.Name}: no reading, so its fallback stands in"), .. at.Remarks],
        };
        reduced.Suspicion = disagreement
            ?? (experiment.WhyImplausible(reduced) is { } why ? $"{why}: check the readings, their units and the sizes in the station file" : null);
        return reduced;
    }
}
