using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>What took a pump's NPSH margin, and what would give it back, in an alarm's words.</summary>
internal sealed class CavitationAdvice
{
    private const string GeneralRemedy = "Raise the suction level, clear the strainer and suction line, or reduce the flow, speed or temperature.";

    // Metres of margin that a share must have taken to be named. While some shares are not known, a small one must not pass for the cause.
    private const double MinLoss = 0.1;
    private const double MinLossIfSomeUnknown = 1;
    private const double MinPartOfGreatestLoss = 0.2;

    private readonly OrderedDictionary<ValueDefinition, Signal> signalsByValue = [];
    private readonly Signal flow;
    private readonly Signal speed;

    public CavitationAdvice(StationModel model, PumpModel pump)
    {
        flow = pump.Flow!.Working;
        speed = pump.State.Speed!.Value;
        foreach (ValueDefinition value in MarginLossValues.Shares.Concat(HeadroomValues.Group.Values))
        {
            if (model.Find(pump.Name, value) is { } signal)
            {
                signalsByValue.Add(value, signal);
            }
        }
    }

    public IEnumerable<Signal> Inputs => signalsByValue.Values;

    public IEnumerable<AlarmValue> KnownValues(SignalValues signals) =>
        signalsByValue.Where(entry => signals[entry.Value].IsUsable).Select(entry => new AlarmValue(entry.Key, signals[entry.Value].Value));

    public string Describe(SignalValues signals, DisplayUnits units)
    {
        AlarmValue[] knownShares = [.. KnownValues(signals).Where(value => MarginLossValues.Shares.Contains(value.Definition))];
        bool areAllKnown = knownShares.Length == MarginLossValues.Shares.Count(signalsByValue.ContainsKey);
        double minLoss = areAllKnown ? MinLoss : MinLossIfSomeUnknown;
        AlarmValue[] losses = [.. knownShares.Where(share => share.Si >= minLoss).OrderByDescending(share => share.Si)];

        List<string> sentences = [];
        if (losses.Length > 0)
        {
            IEnumerable<AlarmValue> mainLosses = losses.Where(loss => loss.Si >= MinPartOfGreatestLoss * losses[0].Si);
            sentences.Add($"It has lost {Words.List(mainLosses.Select(loss => $"{units.Head(loss.Si)} to {CauseOf(loss.Definition)}"), "and")}.");
        }

        sentences.Add(losses.Length > 0 && areAllKnown ? RemedyFor(losses[0].Definition, signals) : GeneralRemedy);

        // What would be safe depends on the speed, so a guess at that gives no figures.
        string[] needs = signals[speed].Has(QualityReasons.StandIn) ? [] : [.. SafeConditions(signals, units)];
        if (needs.Length > 0)
        {
            sentences.Add($"As things stand, it needs {Words.List(needs)}.");
        }

        return string.Join(' ', sentences);
    }

    // The level and the speed are rounded to their safe sides.
    private IEnumerable<string> SafeConditions(SignalValues signals, DisplayUnits units)
    {
        Reading level = ReadingOf(HeadroomValues.LowestSafeLevel, signals);
        if (level.IsUsable && !level.Has(QualityReasons.LowerBound))
        {
            double roundedUp = (Math.Ceiling(10 * units.Number(level.Value, ValueUnit.Metres)) / 10) + 0.0;
            yield return $"a level above {roundedUp:F1} {units.Of(ValueUnit.Metres).Symbol}";
        }

        double safeFlow = ReadingOf(HeadroomValues.HighestSafeFlow, signals).Value;
        if (safeFlow < signals[flow].Value)
        {
            yield return $"a flow brought down to {units.Flow(safeFlow)}";
        }

        double safeSpeed = ReadingOf(HeadroomValues.HighestSafeSpeed, signals).Value;
        if (safeSpeed < signals[speed].Value)
        {
            yield return $"a speed brought down to {Math.Floor(100 * safeSpeed)} %";
        }
    }

    private string CauseOf(ValueDefinition share)
    {
        if (share == MarginLossValues.ToLevel)
        {
            return "a lower suction level or pressure";
        }

        if (share == MarginLossValues.ToTemperature)
        {
            return "a change of temperature";
        }

        if (share == MarginLossValues.ToFlow)
        {
            return "a change of flow or speed";
        }

        return signalsByValue.ContainsKey(MarginLossValues.ToLevel) ? "suction losses" : "a lower level or suction losses";
    }

    private string RemedyFor(ValueDefinition share, SignalValues signals)
    {
        if (share == MarginLossValues.ToLevel)
        {
            return "Raise the suction level, or stop the pump sooner.";
        }

        if (share == MarginLossValues.ToTemperature)
        {
            return "Bring the liquid back to its usual temperature, or raise the suction level.";
        }

        if (share == MarginLossValues.ToFlow)
        {
            // Some pumps need more NPSH at a low flow. Slowing one of those down would be the wrong advice.
            bool needsMoreFlow = ReadingOf(HeadroomValues.HighestSafeFlow, signals).Value >= signals[flow].Value;
            return needsMoreFlow
                ? "Bring the flow back up: look for a throttled valve or a blockage."
                : "Bring the flow back: slow the pump or throttle its discharge, and look for a burst pipe.";
        }

        return signalsByValue.ContainsKey(MarginLossValues.ToLevel)
            ? "Clean the strainer and the suction line, and see that its valve is fully open."
            : "Check the suction level, then the strainer and the suction line.";
    }

    private Reading ReadingOf(ValueDefinition value, SignalValues signals) =>
        signalsByValue.TryGetValue(value, out Signal signal) ? signals[signal] : Reading.Bad("the station cannot supply it");
}
