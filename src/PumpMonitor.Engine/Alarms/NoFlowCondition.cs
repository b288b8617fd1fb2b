using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Pumps;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Alarms;

/// <summary>A pump turns and delivers nothing. A full one still makes its head and draws its shut-off power; a dry one does neither.</summary>
internal sealed class NoFlowCondition : IAlarmCondition
{
    // Parts of the usual flow. An estimate cannot come as close to zero as a meter.
    private const double NoMeteredFlow = 0.1, NoEstimatedFlow = 0.4, Deadband = 0.05;

    // Parts of the curve's highest head: that of a pump full of air, with no meter and with one, and the least of a full one.
    private const double NoHead = 0.15, LittleHead = 0.3, FullHead = 0.75;

    // Below this relative speed a power meter's own error is as large as a dry pump's power.
    private const double MinSpeedForPower = 0.5;

    private readonly string pump;
    private readonly bool watchesDry;
    private readonly CurveFacts curve;
    private readonly PumpFlow? flow;
    private readonly Signal speed, density;
    private readonly Signal? metered, head, power, staticHead;
    private readonly Signal[] estimates;
    private readonly Signal[]? ownEstimate;
    private readonly Step[] stepsOfOwnEstimate;
    private readonly RampWatch ramp;
    private readonly Accuracy powerAccuracy;
    private readonly double dryPower = double.NaN, workingPower = double.NaN;

    private NoFlowCondition(StationModel model, StationPump pump, CurveFacts curve, bool watchesDry)
    {
        PumpMotion motion = model.Motions[pump.Name];
        (this.pump, this.curve, this.watchesDry, speed, density) = (pump.Name, curve, watchesDry, motion.Speed!.Value, model.Fluid.Density);
        (flow, metered, head) = (model.Flows.GetValueOrDefault(pump.Name), motion.Flow, motion.GaugeHead);
        estimates = [.. ((ValueDefinition[])[Keys.FlowFromHead, Keys.FlowFromPower]).Select(key => model.Find(pump.Name, key)).OfType<Signal>()];
        ownEstimate = pump.Flow is null ? null : model.OwnEstimates[pump.Name];
        stepsOfOwnEstimate = model.Graph.StepsFor(ownEstimate ?? []);
        ramp = new RampWatch(speed);
        staticHead = model.StaticHeads.TryGetValue(pump.Name, out Signal lift) && !model.Station.IsInSeries(pump) ? lift : null;
        if (curve.Power is { } drawn && (pump.ShaftPower ?? pump.Torque ?? pump.ElectricalPower)?.Name is not null)
        {
            (power, powerAccuracy) =
                (motion.ShaftPower ?? motion.ElectricalPower, model.Station.SensorOf(pump.ShaftPower ?? pump.ElectricalPower)?.Accuracy ?? default);
            double usual = drawn.At(curve.NominalFlow);
            (dryPower, workingPower) = (Math.Min(0.7 * Math.Min(drawn.At(0), drawn.Points.Min(point => point.Y)), 0.3 * usual), 0.6 * usual);
        }
    }

    private enum State
    {
        Unknown,
        Delivers,
        Nearly,
        Dry,
        Blocked,
    }

    public static AlarmKind DryRun { get; } = new("dry_run", Severity.Critical, PartKind.Pump, (_, _) => (model, name) => Make(model, name, watchesDry: true))
    {
        OnDelay = TimeSpan.FromSeconds(5),
        Headline = "is running dry",
    };

    // The delay outlasts a start against a closed valve.
    public static AlarmKind DeadHead { get; } = new(
        "dead_head", Severity.Critical, PartKind.Pump, (_, _) => (model, name) => Make(model, name, watchesDry: false))
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = "runs with no flow",
    };

    public IEnumerable<Signal> Inputs => new Signal?[] { flow?.Working, flow?.Min, flow?.Max, metered, head, power, speed, density }.OfType<Signal>();

    public IEnumerable<Signal> Evidence => staticHead is null ? estimates : [staticHead.Value, .. estimates];

    public bool AppliesOnlyWhileRunning => true;

    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        Verdict verdict = StateOf(signals) switch
        {
            State.Unknown => Verdict.Unknown,
            State.Nearly => Verdict.Near,
            var state => state == (watchesDry ? State.Dry : State.Blocked) ? Verdict.Present : Verdict.Gone,
        };
        return watchesDry ? verdict : ramp.Pausing(verdict, signals, step);
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double n = signals[speed.Index].Value, made = NumberOf(head, signals), highest = n * n * curve.HighestHead, lift = NumberOf(staticHead, signals);
        string?[] signs =
        [
            NumberOf(metered, signals) is var q && !double.IsNaN(q) ? $"its flow is {FlowWords.Of(q)}" : null,
            double.IsNaN(made) ? null : $"its head is {made:F1} m where its curve reaches {highest:F1} m",
            NumberOf(power, signals) is var watts && !double.IsNaN(watts) ? $"it draws {watts * Keys.Power.PerSi:G3} kW" : null,
        ];
        string seen = Stations.Text.Words.List(signs.OfType<string>(), "and");
        string message = !active ? $"{pump} is not {(watchesDry ? "running dry" : "running against a closed discharge")}."
            : watchesDry ? $"{pump} is running dry or has lost its prime: {seen}. Stop it before its seal fails. "
                + "Check the suction level, the foot valve and the suction line for air, and prime it."
                + (double.IsNaN(q) && power is null ? " A burst main looks the same." : "")
            : $"{pump} runs with {(double.IsNaN(q) ? "little or " : "")}no flow: {seen}. Stop it before it overheats, and "
                + (lift > highest ? $"run it faster next time: it must lift {lift:F1} m."
                    : $"look for {(n < 0.98 ? "too low a speed for the main's pressure, " : "")}a closed valve, "
                        + (head is null && power is null ? "a blockage or a lost prime." : "a stuck check valve or a blockage."));
        double min = estimates.Select(each => signals[each.Index].Value).Aggregate(double.NaN, double.MinNumber);
        if (active && !double.IsNaN(q) && min > n * curve.NominalFlow / 2)
        {
            message += $" By its curve it delivers about {FlowWords.Of(min)}, though, so the flow meter may have failed.";
        }

        return (message, [.. new (ValueDefinition Key, double Si)[] { (Keys.Flow, q), (Keys.Head, made), (Keys.Power, watts) }.Where(value => !double.IsNaN(value.Si))]);
    }

    private static double NumberOf(Signal? signal, Reading[] signals) => signal is { } known ? signals[known.Index].Value : double.NaN;

    // A pump that is only assumed to run would raise these at every stop.
    private static NoFlowCondition? Make(StationModel model, string name, bool watchesDry)
    {
        StationPump pump = model.Station.PumpNamed(name);
        if (model.Curves.GetValueOrDefault(name) is not { } curve || (pump.Running is null && RunningRule.Of(model.Station, pump).Evidence.Name is null))
        {
            return null;
        }

        NoFlowCondition condition = new(model, pump, curve, watchesDry);
        bool canTell = watchesDry ? !model.Station.Fluid.IsGas && (condition.head ?? condition.power) is not null : condition.flow is not null;
        return canTell ? condition : null;
    }

    private State StateOf(Reading[] signals)
    {
        double n = signals[speed.Index].Value;
        double part = NumberOf(metered, signals) / (n * curve.NominalFlow), made = NumberOf(head, signals) / (n * n * curve.HighestHead);
        double watts = NumberOf(power, signals) + powerAccuracy.At(NumberOf(power, signals));
        double drawn = n < MinSpeedForPower ? double.NaN : watts / (n * n * n) * curve.Density / signals[density.Index].Value;
        bool isBlind = (head is not null && double.IsNaN(made)) || (power is not null && double.IsNaN(watts));
        if (!(n >= CurveEstimate.MinSpeed))
        {
            // A pump that creeps can do itself no harm.
            return double.IsNaN(n) ? State.Unknown : State.Delivers;
        }

        // Air in a meter's lines often gives it a false flow, or no value, just when the pump runs dry.
        bool seemsDry = drawn < dryPower || (made < NoHead && !(drawn > workingPower));
        if ((seemsDry && !(part >= NoEstimatedFlow)) || (drawn < dryPower && made < NoHead))
        {
            return State.Dry;
        }

        if (!double.IsNaN(part))
        {
            return part >= NoMeteredFlow ? part < NoMeteredFlow + Deadband ? State.Nearly : State.Delivers
                : made < (double.IsNaN(drawn) ? FullHead : LittleHead) ? State.Dry
                : isBlind && watchesDry ? State.Unknown
                : State.Blocked;
        }

        var (min, likeliest, max) = Estimate(signals, n * curve.NominalFlow);
        return (min < NoMeteredFlow && max < NoEstimatedFlow) || (likeliest < NoMeteredFlow && max < PumpChartData.MinPreferred) ? State.Blocked
            : isBlind || (double.IsNaN(max) && (metered is not null || !watchesDry)) ? State.Unknown

            // What a meter has raised, only an estimate that excludes no flow may clear.
            : metered is not null && double.IsNaN(NumberOf(flow?.Max, signals)) && min < NoMeteredFlow + Deadband ? State.Unknown
            : min < NoMeteredFlow + Deadband && max < NoEstimatedFlow + Deadband && !watchesDry ? State.Nearly
            : State.Delivers;
    }

    // A failed meter must not be worse than none. Its stand-in is worked out only then, to keep ordinary samples cheap.
    private (double Min, double Likeliest, double Max) Estimate(Reading[] signals, double nominalFlow)
    {
        var (min, likeliest, max) = (flow?.Min, flow?.Working, flow?.Max);
        if (double.IsNaN(NumberOf(max, signals)) && ownEstimate is not null)
        {
            Step.RunAll(stepsOfOwnEstimate, signals);
            (min, likeliest, max) = (ownEstimate[FlowRange.MinAt], ownEstimate[FlowRange.CentreAt], ownEstimate[FlowRange.MaxAt]);
        }

        return (NumberOf(min, signals) / nominalFlow, NumberOf(likeliest, signals) / nominalFlow, NumberOf(max, signals) / nominalFlow);
    }
}
