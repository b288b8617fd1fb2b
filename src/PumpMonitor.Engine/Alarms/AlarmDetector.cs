using PumpMonitor.Engine.Memory;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Decides whether an alarm's cause is present, after its delays.</summary>
internal sealed class AlarmDetector : IRemembers
{
    // A constant in a sensor's place, or a mere bound, is no evidence that what the sensor saw has gone.
    private const QualityReasons Guessed = QualityReasons.Fallback | QualityReasons.UpperBound;

    // The alarm's state is stored at other moments than its memory, so time towards raising and towards clearing have separate names.
    private const string PresentName = "present_for_s";
    private const string AbsentName = "absent_for_s";

    // While a drive's speed is not known, its soft stop looks like a loss of flow, head and power. Most are over in this time.
    private static readonly TimeSpan UnseenStop = TimeSpan.FromSeconds(20);

    private readonly AlarmRule rule;
    private readonly AlarmCondition condition;
    private readonly Signal[] inputs;
    private readonly RunningGate? gate;
    private readonly Signal? speedInput;
    private readonly EvidenceTimer evidence;
    private readonly BlindnessDetector blindness;
    private readonly GraphStep[] stepsOfMessage;
    private readonly DisplayUnits metricUnits;
    private readonly DisplayUnits usUnits;
    private bool hasVerdict;
    private bool wasRaisedOnGuess;

    // How long the cause of a raised alarm has been gone. Samples with a bad input neither add to it nor end it.
    private TimeSpan? absentFor;

    public AlarmDetector(AlarmWatch watch, Station station, Graph graph)
    {
        rule = watch.Rule;
        condition = watch.Condition;
        gate = watch.Pump is null ? null : new RunningGate(watch.Pump);
        inputs = watch.Pump is null ? [.. condition.Inputs] : [.. condition.Inputs, watch.Pump.Running];
        speedInput = watch.Pump?.Speed is { } speed && inputs.Contains(speed) ? speed : null;
        evidence = new EvidenceTimer(forgetAfter: rule.OnDelay > rule.OffDelay ? rule.OnDelay : rule.OffDelay);
        blindness = new BlindnessDetector(station, graph, inputs, condition.Evidence);
        stepsOfMessage = [.. graph.StepsFor(condition.MessageInputs).Except(graph.StepsFor(inputs))];
        metricUnits = DisplayUnits.MetricFor(station);
        usUnits = DisplayUnits.Us(station.Fluid.IsGas);
    }

    public bool IsPresent => condition.IsRaised;

    public bool IsBlind => blindness.IsBlind;

    public IReadOnlyList<Signal> Inputs => inputs;

    private bool IsStopped => gate is { IsStopped: true };

    /// <summary>The first sure knowledge that the cause is absent counts as a change too.</summary>
    public AlarmNews Update(SignalValues signals, SampleClock clock)
    {
        ConditionState state = condition.Evaluate(signals, clock.Step);
        bool mustNotClear = IsPresent && !wasRaisedOnGuess && RestsOnGuess(signals);
        if (mustNotClear && state != ConditionState.Present)
        {
            state = ConditionState.Unknown;
        }

        Reading running = gate is null ? 1 : signals[gate.Pump.Running];
        bool applies = gate is null || gate.Update(running, state, IsPresent, clock);
        UpdateBlindness(hasNoVerdict: !running.IsOff && (state == ConditionState.Unknown || !running.IsUsable), signals, clock);
        if (IsStopped)
        {
            return mustNotClear && running.Has(Guessed) ? AlarmNews.None : OnStopped();
        }

        if (!applies || state == ConditionState.Unknown)
        {
            return AlarmNews.None;
        }

        // A gap counts as time: a cause that is there on both sides of it must not go unannounced.
        return IsPresent ? UpdateRaised(state, clock.SinceLast) : UpdateCalm(state, signals, clock.SinceLast);
    }

    /// <summary>The alarm's state with what the condition says now.</summary>
    public AlarmState Describe(AlarmState state, SignalValues signals)
    {
        GraphStep.RunAll(stepsOfMessage, signals);
        Reading doubt = Reading.Worst([.. inputs.Select(input => signals[input]).Where(input => input.IsUsable)]);
        bool isUncertain = IsPresent && !IsStopped && doubt.Status == Status.Uncertain;

        AlarmMessage MessageIn(DisplayUnits units)
        {
            AlarmMessage message = Message(signals, units);
            return isUncertain ? message.Append($"This rests on an uncertain value ({doubt.Reason}).") : message;
        }

        IEnumerable<AlarmValue> values = IsStopped ? [] : condition.Values(signals, IsPresent);
        return state with
        {
            IsPresent = IsPresent,
            IsEndedByStop = IsStopped && state.IsPresent,
            IsBlind = IsBlind,
            IsUncertain = isUncertain,
            Reasons = IsPresent ? doubt.Reasons | condition.Reasons(signals) : QualityReasons.None,
            MetricMessage = MessageIn(metricUnits),
            UsMessage = MessageIn(usUnits),
            Values = [.. values.Select(value => KeyValuePair.Create(value.Definition.Key, value.Si * value.Definition.PerSi))],
        };
    }

    /// <summary>The alarm's state once it has become blind, or can see again. One that an operator has yet to deal with keeps its message.</summary>
    public AlarmState DescribeBlindness(AlarmState state)
    {
        if (state.IsPresent || state.IsLatched)
        {
            return state with { IsBlind = IsBlind };
        }

        string news = IsBlind ? $"cannot be judged ({condition.WhyBlind})" : "is watched again";
        AlarmMessage message = new($"{state.Part}: {state.KindWords} {news}.");
        return state with { IsBlind = IsBlind, MetricMessage = message, UsMessage = message, Values = [] };
    }

    /// <summary>An alarm that a guess may have raised can also be cleared by one.</summary>
    public void Restore(AlarmState saved)
    {
        Become(saved.IsPresent);
        blindness.IsBlind = saved.IsBlind;
        condition.IsBlind = saved.IsBlind;

        // Release 0.1 stored no reasons.
        wasRaisedOnGuess = saved.IsUncertain && (saved.Reasons == QualityReasons.None || (saved.Reasons & Guessed) != 0);
    }

    public void Save(SavedMemory memory)
    {
        memory.SetDuration(PresentName, evidence.Held ?? TimeSpan.Zero);
        memory.SetDuration(AbsentName, absentFor ?? TimeSpan.Zero);
        condition.Save(memory);
    }

    public void Restore(SavedMemory memory)
    {
        if (memory.IsRecent && IsPresent)
        {
            absentFor ??= memory.GetDuration(AbsentName);
        }
        else if (memory.IsRecent)
        {
            evidence.Held ??= memory.GetDuration(PresentName);
        }

        condition.Restore(memory);
    }

    private void UpdateBlindness(bool hasNoVerdict, SignalValues signals, SampleClock clock)
    {
        bool wasBlind = IsBlind;
        condition.WhyBlind = blindness.Update(hasNoVerdict, signals, clock);
        condition.IsBlind = IsBlind;
        if (wasBlind && !IsBlind && !IsPresent)
        {
            hasVerdict = false;
        }
    }

    private AlarmNews OnStopped()
    {
        if (!gate!.CarriesEvidence || !condition.AddsUpOverRuns)
        {
            evidence.Held = null;
        }

        return Become(present: false);
    }

    private AlarmNews UpdateCalm(ConditionState state, SignalValues signals, TimeSpan interval)
    {
        if (state is ConditionState.Present or ConditionState.Superseded)
        {
            evidence.AddPresent(interval);
        }
        else if (state == ConditionState.InDeadband)
        {
            evidence.AddNearLimit(interval);
        }
        else if (state == ConditionState.Absent)
        {
            evidence.AddAbsent(interval);
        }

        if (state != ConditionState.Present)
        {
            return Become(present: false);
        }

        if (evidence.Held < OnDelayIn(signals))
        {
            return AlarmNews.None;
        }

        evidence.Held = null;
        wasRaisedOnGuess = RestsOnGuess(signals);
        return Become(present: true);
    }

    private AlarmNews UpdateRaised(ConditionState state, TimeSpan interval)
    {
        if (state is ConditionState.Present or ConditionState.InDeadband)
        {
            absentFor = null;
            return condition.News;
        }

        absentFor = absentFor is null ? TimeSpan.Zero : absentFor + interval;
        if (absentFor < rule.OffDelay)
        {
            return AlarmNews.None;
        }

        // An alarm that only rests has served its delay. One that follows a pump must still outlast the next start.
        if (state == ConditionState.NotApplicable && gate is null)
        {
            evidence.Held = rule.OnDelay;
        }

        return Become(present: false);
    }

    private TimeSpan OnDelayIn(SignalValues signals)
    {
        bool isSpeedGuessed = speedInput is { } speed && signals[speed].Has(Guessed);
        return isSpeedGuessed && rule.OnDelay < UnseenStop ? UnseenStop : rule.OnDelay;
    }

    private AlarmMessage Message(SignalValues signals, DisplayUnits units)
    {
        if (IsStopped)
        {
            return new AlarmMessage($"{gate!.Pump.Name} is stopped.");
        }

        return IsPresent ? condition.DescribePresent(signals, units) : new AlarmMessage(condition.DescribeAbsent(signals, units));
    }

    private AlarmNews Become(bool present)
    {
        bool isNews = present != IsPresent || !hasVerdict;
        condition.IsRaised = present;
        hasVerdict = true;
        absentFor = null;
        return isNews ? AlarmNews.Changed : AlarmNews.None;
    }

    private bool RestsOnGuess(SignalValues signals)
    {
        foreach (Signal input in inputs)
        {
            if (signals[input].Has(Guessed))
            {
                return true;
            }
        }

        return false;
    }
}
