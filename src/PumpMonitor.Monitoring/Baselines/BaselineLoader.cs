using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Gives a station's comparisons their baseline. It holds only readings, so today's formulas are run on each of its points.</summary>
internal sealed class BaselineLoader(StationModel model, Graph graph, IReadOnlyList<ErrorSource> errorSources)
{
    /// <returns>Warnings in whole sentences about what of it cannot serve.</returns>
    public List<string> Load(Baseline baseline)
    {
        List<string> warnings = [];
        foreach (string unknown in baseline.Parts.Keys.Except(model.MonitoredParts.Select(part => part.Name)))
        {
            warnings.Add($"The baseline of {Words.Quote(unknown)} is not used, since the station has no such pump or measured pipe.");
        }

        foreach (MonitoredPart part in model.MonitoredParts)
        {
            Dictionary<Comparison, string?> refusals = LoadPart(part, baseline[part.Name]);
            foreach (var keys in refusals.Where(refusal => !refusal.Key.HasBaseline).GroupBy(refusal => refusal.Value, refusal => refusal.Key.Definition.Key))
            {
                warnings.Add($"The baseline of {part.Name} gives no {Words.List(keys)}, so their alarms are off ({keys.Key}).");
            }

            warnings.AddRange(part.Comparisons.Select(comparison => DescribeContradiction(part, comparison)).OfType<string>());
        }

        return warnings;
    }

    private static string? DescribeContradiction(MonitoredPart part, Comparison comparison)
    {
        if (comparison.References.GreatestContradiction is not { } worst)
        {
            return null;
        }

        ValueUnit unit = comparison.Definition.ValueUnit;
        return $"The baseline of {part.Name} contradicts itself: its duties from {Words.Time(worst.First)} and {Words.Time(worst.Second)} differ by "
            + $"{worst.Size * unit.PerSi:F1} {unit.Symbol} of {comparison.Definition.Label}. A change that small can go unseen. "
            + "Look for rags, air or a moved valve, then learn it again with --replace.";
    }

    /// <returns>For each comparison, why the last point could not serve it, or null if it could.</returns>
    public Dictionary<Comparison, string?> LoadPart(MonitoredPart part, IReadOnlyList<BaselinePoint> points)
    {
        part.MarginLoss?.ForgetReference();
        part.Vacuum?.ClearBaseline();
        foreach (Comparison comparison in part.Comparisons)
        {
            comparison.References.Clear();
        }

        Dictionary<Comparison, string?> refusals = [];
        if (points.Count == 0)
        {
            return refusals;
        }

        GraphStep[] steps = graph.StepsFor(part.Inputs);
        ErrorPropagation errors = new(graph, errorSources, steps);

        // The NPSH margin keeps its first reference, so it is compared with the duty at which the pump ran longest.
        foreach (BaselinePoint point in points.OrderByDescending(point => point.Duration))
        {
            SignalValues signals = SignalsAt(point, part);
            GraphStep.RunAll(steps, signals);
            errors.Propagate(signals);
            if (part.MarginLoss is { } marginLoss && Substitutes.Find(signals, marginLoss.Inputs) is null)
            {
                marginLoss.OfferReference(signals);
            }

            part.Vacuum?.AddBaselinePoint(signals);
            foreach (Comparison comparison in part.Comparisons)
            {
                refusals[comparison] = comparison.AddBaselinePoint(signals, errors, point.From, point.ScatterOf(comparison.Definition.Key));
            }
        }

        return refusals;
    }

    private SignalValues SignalsAt(BaselinePoint point, MonitoredPart part)
    {
        SignalValues signals = graph.NewValues();
        foreach (Sensor sensor in model.Station.Sensors)
        {
            signals[Signal.Of(sensor)] = point.ReadingOf(sensor);
        }

        signals[part.Steadiness.IsSteady] = 1;
        return signals;
    }
}
