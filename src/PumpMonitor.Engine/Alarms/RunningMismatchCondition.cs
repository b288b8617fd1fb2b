using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Alarms;

/// <summary>
/// A pump counts as stopped, yet draws power, or delivers against a head, which only a turning one can. Its other alarms are off meanwhile,
/// so this must be said. Flow alone is no proof, since a main under pressure can push it through a stopped booster.
/// </summary>
internal sealed class RunningMismatchCondition(
    StationPump pump, string evidence, Signal running, (Signal Flow, Signal Head)? duty, (Signal Drawn, double Usual)? power) : IAlarmCondition
{
    private const double PartOfCurve = 0.2;

    private readonly double minFlow = PartOfCurve * pump.Curve!.Head.Points[^1].X;
    private readonly double minHead = PartOfCurve * pump.Curve.Head.Points[^1].Y;

    // The delay outlasts a run-down and a flow meter's damping.
    public static AlarmKind Kind { get; } = new("running_mismatch", Severity.Warning, PartKind.Pump, (_, _) => Make)
    {
        OnDelay = TimeSpan.FromSeconds(60),
        Headline = "seems to run, but counts as stopped",
    };

    public IEnumerable<Signal> Inputs => new[] { running, duty?.Flow, duty?.Head, power?.Drawn }.OfType<Signal>();

    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        if (signals[running.Index] is { IsUsable: true, Value: not 0 })
        {
            return Verdict.Gone;
        }

        (Verdict byDuty, Verdict byPower) = (Delivers(signals), Draws(signals));
        return byDuty == Verdict.Gone && byPower == Verdict.Gone ? Verdict.Gone
            : signals[running.Index].IsUsable && (byDuty == Verdict.Present || byPower == Verdict.Present) ? Verdict.Present
            : Verdict.Unknown;
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        if (!active)
        {
            return ($"Nothing contradicts whether {pump.Name} runs.", []);
        }

        string Message(string seen, string witness) =>
            $"{pump.Name} counts as stopped, so its other alarms are off, but it {seen}. Check the pump yourself, then '{evidence}' and the {witness}.";
        if (Delivers(signals) != Verdict.Present)
        {
            double watts = signals[power!.Value.Drawn.Index].Value;
            return (Message($"draws {watts * Keys.Power.PerSi:G3} kW", "power sensor"), [(Keys.Power, watts)]);
        }

        var (delivered, against) = (signals[duty!.Value.Flow.Index].Value, signals[duty.Value.Head.Index].Value);
        return (
            Message($"delivers {delivered * Keys.Flow.PerSi:G3} m³/h against {against:G3} m", "flow meter"), [(Keys.Flow, delivered), (Keys.Head, against)]);
    }

    private static RunningMismatchCondition? Make(StationModel model, string name)
    {
        (StationPump pump, PumpMotion motion) = (model.Station.PumpNamed(name), model.Motions[name]);
        if (pump.Curve is null || RunningRule.Of(model.Station, pump).Evidence.Name is not { } evidence)
        {
            return null;
        }

        (Signal, Signal)? duty = pump.Flow?.Name is not null && !model.Station.IsInSeries(pump)
            && motion.Flow is { } flow && model.HeadsAcross.GetValueOrDefault(name) is { } head ? (flow, head) : null;
        (Signal, double)? power = RunningRule.ByPower(model.Station, pump)?.Evidence is { } sensor && sensor.Name != evidence
            && model.Curves[name] is { Power: { } drawn } curve ? (model.Of(sensor), drawn.At(curve.NominalFlow)) : null;
        return duty is null && power is null ? null : new RunningMismatchCondition(pump, evidence, motion.Running, duty, power);
    }

    private Verdict Delivers(Reading[] signals) =>
        duty is not var (flow, head) || signals[flow.Index].Value <= minFlow ? Verdict.Gone
        : !(signals[flow.Index].IsUsable && signals[head.Index].IsUsable) ? Verdict.Unknown
        : signals[head.Index].Value > minHead ? Verdict.Present
        : Verdict.Gone;

    private Verdict Draws(Reading[] signals) =>
        power is not var (drawn, usual) ? Verdict.Gone
        : !signals[drawn.Index].IsUsable ? Verdict.Unknown
        : signals[drawn.Index].Value > PartOfCurve * usual ? Verdict.Present
        : Verdict.Gone;
}
