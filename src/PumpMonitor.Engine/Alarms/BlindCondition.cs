using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A sensor or a meter gives no value now, or gave none for over half of the last minute.</summary>
/// <param name="failed">For a meter: says whether the fault is its own. Null for a sensor.</param>
internal sealed class BlindCondition(string part, Signal value, Signal? failed, string advice) : IAlarmCondition
{
    private const int WindowSeconds = 60;

    // In a log with a row every few minutes, one bad row is not half a minute of evidence.
    private static readonly TimeSpan MaxForOneSample = TimeSpan.FromSeconds(15);
    private static readonly ValueDefinition BlindTime = new("blind_last_minute_s", "s");

    private readonly TimeSpan[] blindBySecond = new TimeSpan[WindowSeconds];
    private TimeSpan elapsed;
    private TimeSpan blind;
    private string? reason;

    public static AlarmKind Sensor { get; } = new("sensor_fault", Severity.Warning, PartKind.Sensor, (_, _) => (model, name) =>
    {
        Sensor sensor = model.Station.Sensors.First(candidate => candidate.Name == name);
        string effect = sensor.Fallback is null ? "Values and alarms that depend on it are blind." : "Its fallback stands in.";
        return new BlindCondition(name, new Signal(sensor.Index), null, $"{effect} Check the sensor, its supply and its wiring.");
    });

    public static AlarmKind Meter { get; } = new("meter_fault", Severity.Warning, PartKind.Meter, (_, _) => (model, name) =>
        new BlindCondition(
            name, model.Meters[name].Flow, model.Meters[name].Failed, "Values and alarms that depend on it are blind. Check and bleed its impulse lines."));

    public IEnumerable<Signal> Inputs => failed is null ? [value] : [failed.Value];

    /// <summary>The cause that one of its messages gives.</summary>
    public static string ReasonIn(string message) => message.Split('(', ')') is [_, var cause, ..] ? cause : message;

    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        bool isKnown = failed is null || signals[failed.Value.Index].IsUsable;
        bool isBlind = isKnown && !signals[value.Index].IsUsable;
        reason = isBlind ? signals[value.Index].Reason : reason;
        Record(step, isBlind);
        return !isKnown ? Verdict.Unknown : isBlind || blind.TotalSeconds > WindowSeconds / 2.0 ? Verdict.Present : Verdict.Gone;
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        string cause = reason?.StartsWith($"{part}: ", StringComparison.Ordinal) == true ? reason[(part.Length + 2)..] : reason ?? "";
        string message = !active ? $"{part} gives usable values."
            : signals[value.Index].IsUsable ? $"{part} keeps dropping out ({cause}). {advice}"
            : $"{part} gives no usable value ({cause}). {advice}";
        return (message, [(BlindTime, blind.TotalSeconds)]);
    }

    private void Record(TimeSpan step, bool isBlind)
    {
        long before = elapsed.Ticks / TimeSpan.TicksPerSecond;
        elapsed += step;
        long now = elapsed.Ticks / TimeSpan.TicksPerSecond;
        for (long second = Math.Max(before + 1, now - WindowSeconds + 1); second <= now; second++)
        {
            blind -= blindBySecond[second % WindowSeconds];
            blindBySecond[second % WindowSeconds] = TimeSpan.Zero;
        }

        TimeSpan added = !isBlind ? TimeSpan.Zero : step < MaxForOneSample ? step : MaxForOneSample;
        blindBySecond[now % WindowSeconds] += added;
        blind += added;
    }
}
