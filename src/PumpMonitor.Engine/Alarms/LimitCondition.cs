using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A limit that a user set on any value of a frame. Bounds are in SI units.</summary>
internal sealed class LimitCondition(LimitCondition.Limits limits, Field field, (Signal Signal, Total? Total) source, bool isOfPump) : IAlarmCondition
{
    private const double DefaultDeadband = 0.02;

    public IEnumerable<Signal> Inputs => source.Total is null ? [source.Signal] : [];

    // A limit on run hours, or on running itself, must hold for a stopped pump too.
    public bool AppliesOnlyWhileRunning => isOfPump && source.Total is null && !limits.Key.IsFlag;

    public static bool IsStatedIn(Section section) => (section.Optional("above") ?? section.Optional("below") ?? section.Optional("when")) is not null;

    /// <param name="part">As the station's frames have it; null when that cannot be known for other mistakes.</param>
    public static AlarmKind? Read(string name, Section section, Part? part)
    {
        Setting? value = part?.Fields.Count == 1 ? section.Optional("value") : section.Required("value", "head_m");
        ValueDefinition? key = value is null ? part?.Fields is [var only] ? only.Definition : null
            : value.OneOf(part?.Fields.Select(field => field.Definition) ?? Keys.All, known => known.Key);
        if (key is null)
        {
            section.SkipUnknownKeys();
            return null;
        }

        Setting? above = section.Optional("above"), below = section.Optional("below"), when = section.Optional("when");
        (key.IsFlag ? above ?? below : when)?.RefuseKey(
            key.IsFlag ? $"'{key.Key}' is true or false. Write 'when: true' or 'when: false'." : $"'{key.Key}' is a number. Write 'above' or 'below'.");
        bool? alarming = key.IsFlag ? when?.Flag() : null;
        double? max = key.IsFlag ? alarming == true ? 0.5 : null : ReadBound(above, key, isDifference: false);
        double? min = key.IsFlag ? alarming == false ? 0.5 : null : ReadBound(below, key, isDifference: false);
        double? deadband = key.IsFlag ? 0 : ReadBound(section.Optional("deadband"), key, isDifference: true);
        double Band(double? bound) => deadband ?? (DefaultDeadband * Math.Abs(bound ?? 0));
        if (min + Band(min) >= max - Band(max))
        {
            section.Refuse($"No value could clear {section.Title}. 'below' must be less than 'above', by more than their deadbands.");
        }

        Limits limits = new(key, min, max, Band(min), Band(max), section.Optional("message")?.Text() is { } advice ? $" {Words.Printable(advice)}" : "");
        return new AlarmKind(name, Severity.Warning, part?.Kind, (_, _) => (model, partName) => Make(model, partName, limits));
    }

    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        Reading value = ValueIn(signals);
        Verdict low = Threshold.Below(value.Value, limits.Min ?? double.MinValue, limits.LowDeadband);
        Verdict high = Threshold.Below(-value.Value, -limits.Max ?? double.MinValue, limits.HighDeadband);
        return value.Status == Status.Idle ? Verdict.Gone : low < high ? low : high;
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double now = ValueIn(signals).Value;
        ValueDefinition key = limits.Key;
        string Show(double si) => key.IsFlag ? si != 0 ? "true" : "false" : $"{si * key.PerSi:G5} {key.Unit}".TrimEnd();
        string where = key.IsFlag ? "" : !active ? ", within its limits" : now > limits.Max ? $", above its limit of {Show(limits.Max.Value)}"
            : $", below its limit of {Show(limits.Min ?? 0)}";
        return (double.IsNaN(now) ? $"{field.Part}: {key.Key} has no meaning now."
            : $"{field.Part}: {key.Key} is {Show(now)}{where}.{(active ? limits.Advice : "")}", [(key, now)]);
    }

    private static LimitCondition? Make(StationModel model, string part, Limits limits) =>
        model.Layout.Find(part, limits.Key) is { } field
            ? new LimitCondition(limits, field, model.Sources[field.Index], model.Motions.ContainsKey(part))
            : null;

    private static double? ReadBound(Setting? setting, ValueDefinition key, bool isDifference)
    {
        if (UnitTable.Find(key.Unit) is not { } own)
        {
            return setting?.Number(isDifference ? 0 : -InputLimits.Magnitude, InputLimits.Magnitude);
        }

        return setting?.Quantity(own.Dimension) is not { } bound ? null
            : isDifference ? setting.Require(bound.Unit.DifferenceToSi(bound.Number), bound.Number >= 0, "zero or more")
            : setting.Require(bound.Si, bound.Unit.Reference == own.Reference, $"in a unit like {own}, as '{key.Key}' is");
    }

    private Reading ValueIn(Reading[] signals) => source.Total?.Value ?? signals[source.Signal.Index];

    internal sealed record Limits(ValueDefinition Key, double? Min, double? Max, double LowDeadband, double HighDeadband, string Advice);
}
