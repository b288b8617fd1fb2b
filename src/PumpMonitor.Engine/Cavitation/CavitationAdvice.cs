using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Cavitation;

/// <summary>What took a pump's NPSH margin, and what would give it back, in an alarm's words.</summary>
internal sealed class CavitationAdvice
{
    private const string Usual = "Raise the suction level, clear the strainer and suction line, or reduce the flow, speed or temperature.";
    private const double MinMetres = 0.1, MinMetresOfAPart = 1, MinPartOfGreatest = 0.2;

    private readonly (ValueDefinition Key, Signal Signal)[] values;
    private readonly Signal flow, speed;

    public CavitationAdvice(StationModel model, string pump)
    {
        (flow, speed) = (model.Flows[pump].Working, model.Motions[pump].Speed!.Value);
        values =
        [
            .. from key in (ValueDefinition[])[.. Shares, Keys.LowestSafeLevel, Keys.HighestSafeFlow, Keys.HighestSafeSpeed]
               let signal = model.Find(pump, key)
               where signal is not null
               select (key, signal.Value),
        ];
    }

    public static IReadOnlyList<ValueDefinition> Shares { get; } = [Keys.LostToLevel, Keys.LostToSuction, Keys.LostToTemperature, Keys.LostToFlow];

    public IEnumerable<Signal> Inputs => values.Select(value => value.Signal);

    public (ValueDefinition Key, double Si)[] ValuesIn(Reading[] signals) =>
        [.. values.Where(value => signals[value.Signal.Index].IsUsable).Select(value => (value.Key, signals[value.Signal.Index].Value))];

    public string Of(Reading[] signals)
    {
        (ValueDefinition Key, double Si)[] known = ValuesIn(signals);

        // While some shares are not known, a small one must not pass for the cause.
        bool areAllKnown = known.Count(value => Shares.Contains(value.Key)) == values.Count(value => Shares.Contains(value.Key));
        double min = areAllKnown ? MinMetres : MinMetresOfAPart;
        (ValueDefinition Key, double Si)[] shares = [.. known.Where(value => Shares.Contains(value.Key) && value.Si >= min).OrderByDescending(value => value.Si)];
        string[] causes =
            [.. shares.Where(share => share.Si >= MinPartOfGreatest * shares[0].Si).Select(share => $"{share.Si:F1} m to {WordsOf(share.Key).Cause}")];

        // Some pumps need more NPSH at a low flow. Slowing one of those down would be the wrong advice.
        bool NeedsLess((ValueDefinition Key, double Si) value) => value.Si < signals[(value.Key == Keys.HighestSafeFlow ? flow : speed).Index].Value;
        bool needsMoreFlow = known.Any(value => value.Key == Keys.HighestSafeFlow && !NeedsLess(value));
        string[] safe = [.. known.Where(value => value.Key == Keys.LowestSafeLevel ? IsLevelSure(signals) : !Shares.Contains(value.Key) && NeedsLess(value))
            .Select(SafeWords)];
        string remedy = shares is [] || !areAllKnown ? Usual
            : shares[0].Key == Keys.LostToFlow && needsMoreFlow ? "Bring the flow back up: look for a throttled valve or a blockage."
            : WordsOf(shares[0].Key).Remedy;
        return (causes.Length == 0 ? "" : $"It has lost {Words.List(causes, "and")}. ") + remedy
            + (safe.Length == 0 ? "" : $" As things stand, it needs {Words.List(safe)}.");
    }

    // Each is rounded to its safe side.
    private static string SafeWords((ValueDefinition Key, double Si) value) =>
        value.Key == Keys.LowestSafeLevel ? $"a level above {(Math.Ceiling(10 * value.Si) / 10) + 0.0:F1} m"
        : value.Key == Keys.HighestSafeFlow ? $"a flow brought down to {FlowWords.Of(value.Si)}"
        : $"a speed brought down to {Math.Floor(100 * value.Si)} %";

    private bool IsLevelSure(Reading[] signals) =>
        signals[values.First(value => value.Key == Keys.LowestSafeLevel).Signal.Index].Reason != Headroom.MoreMayBeNeeded;

    private (string Cause, string Remedy) WordsOf(ValueDefinition share) =>
        share == Keys.LostToLevel ? ("a lower suction level or pressure", "Raise the suction level, or stop the pump sooner.")
        : share == Keys.LostToTemperature ? ("a change of temperature", "Bring the liquid back to its usual temperature, or raise the suction level.")
        : share == Keys.LostToFlow ? ("a change of flow or speed", "Bring the flow back: slow the pump or throttle its discharge, and look for a burst pipe.")
        : values.Any(value => value.Key == Keys.LostToLevel)
            ? ("suction losses", "Clean the strainer and the suction line, and see that its valve is fully open.")
        : ("a lower level or suction losses", "Check the suction level, then the strainer and the suction line.");
}
