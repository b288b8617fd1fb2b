namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A pump's flow from its wet well: area × (the rise while all pumps stood + the fall while it runs alone).</summary>
internal sealed class Drawdown : ITracker
{
    // As a part of the flow: for the area, and for the change of the pump's flow within the stretch that is fitted.
    private const double WellTolerance = 0.04;

    // As parts of the inflow. It cannot be seen while a pump runs, so it grows less sure with every minute.
    private const double InflowTolerance = 0.1;
    private const double InflowDriftPerMinute = 0.02;

    // Metres, for a level sensor that states no accuracy.
    private const double DefaultAccuracy = 0.01;

    // A greater change of the relative speed starts a new fit.
    private const double MaxSpeedChange = 0.02;

    // Waves and a draining riser follow every start and stop.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(10);

    private readonly LevelTrend filling = new(TimeSpan.FromMinutes(3));
    private readonly LevelTrend emptying = new(TimeSpan.FromMinutes(1));
    private readonly Sensor sensor;
    private readonly double area;
    private readonly double nominalFlow;
    private readonly Signal running;
    private readonly Signal? speed;
    private readonly Signal[] othersRunning;
    private readonly Signal[] range;
    private readonly Reading noInflow;
    private readonly Reading tooEarly;
    private readonly Reading unsettled;
    private readonly Reading notAlone;
    private Phase phase;
    private TimeSpan phaseStart;
    private double speedOfRun;

    // Each of these is NaN until it has been seen.
    private Inflow inflow = new(double.NaN, double.NaN, default);
    private double riseOfFillingBefore = double.NaN;
    private double firstFlowOfRun = double.NaN;
    private double firstFlowOfRunBefore = double.NaN;

    private Drawdown(StationModelBuilder model, PumpModel pump, Sensor sensor, double area)
    {
        this.sensor = sensor;
        this.area = area;
        nominalFlow = pump.Curve?.NominalFlow ?? 0;
        running = pump.State.Running;
        speed = pump.State.Speed;
        othersRunning =
        [
            .. from other in model.Station.Pumps
               where model.Station.LeadOf(other) != pump.Settings
               where other.Source?.Level.Name == sensor.Name || other.Destination?.Level.Name == sensor.Name
               select model.ModelOf(other).State.Running,
        ];
        noInflow = Reading.Bad($"the inflow to '{sensor.Name}' is not known until its pumps have stood still for a while");
        tooEarly = Reading.Bad($"'{sensor.Name}' has not fallen enough to tell the flow of {pump.Name}");
        unsettled = Reading.Bad($"the flow of {pump.Name} is ambiguous: it has changed, or the inflow to '{sensor.Name}' has", QualityReasons.Ambiguous);
        notAlone = Reading.Bad($"'{sensor.Name}' tells the flow of {pump.Name} only while it runs alone");
        range = [.. Enumerable.Range(0, FlowRange.SignalCount).Select(_ => model.Graph.Input(noInflow))];
    }

    private enum Phase
    {
        Unknown,

        /// <summary>No pump on the well runs.</summary>
        Filling,

        /// <summary>Only this pump runs.</summary>
        Alone,

        /// <summary>Another pump draws on the well or delivers into it.</summary>
        Shared,
    }

    public IEnumerable<Signal> Inputs => new[] { running, speed }.OfType<Signal>().Concat(othersRunning);

    public IEnumerable<Signal> Outputs => range;

    /// <returns>The signals of a <see cref="FlowRange"/>; null when the pump has no wet well.</returns>
    public static Signal[]? AddTo(StationModelBuilder model, PumpModel pump)
    {
        if (pump.Settings.Source is not { Area: { } area } source || model.Station.SensorOf(source.Level) is not { } sensor)
        {
            return null;
        }

        Drawdown drawdown = new(model, pump, sensor, area);
        model.AddTracker(pump.Name, "drawdown", drawdown);
        return model.Graph.Decide([.. drawdown.range, drawdown.running, model.AddError($"{pump.Name}'s drawdown")], FlowRange.SignalCount, ApplyError);
    }

    public void Update(SignalValues signals, SampleClock clock)
    {
        Reading pumpStates = WorstPumpState(signals);
        FollowPhase(pumpStates.IsUsable ? PhaseIn(signals) : Phase.Unknown, speed is null ? 1 : signals.ValueOf(speed), clock);

        Reading level = signals[Signal.Of(sensor)];
        double accuracy = sensor.Accuracy?.At(level.Value) ?? DefaultAccuracy;
        if (level.IsUsable && clock.Now - phaseStart >= Settling)
        {
            AddLevel(clock.Now, level.Value, accuracy);
        }

        FlowRange found = phase switch
        {
            _ when !level.IsUsable => FlowRange.Exactly(level),
            Phase.Unknown => FlowRange.Exactly(pumpStates),
            Phase.Shared => FlowRange.Exactly(notAlone),
            _ => Estimate(clock.Now, accuracy),
        };
        found.WriteTo(signals.Slice(range[0], FlowRange.SignalCount));
    }

    private static void ApplyError(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        FlowRange found = FlowRange.Read(input.Next(FlowRange.SignalCount));
        bool isStopped = input.Next().IsOff;
        FlowRange withError = isStopped ? FlowRange.Exactly(0) : found.OffBy(input.NextValue());
        withError.WriteTo(outputs);
    }

    private Reading WorstPumpState(SignalValues signals)
    {
        Reading worst = signals[running];
        foreach (Signal other in othersRunning)
        {
            worst = Reading.Worst(worst, signals[other]);
        }

        return worst;
    }

    private Phase PhaseIn(SignalValues signals)
    {
        foreach (Signal other in othersRunning)
        {
            if (signals[other].IsOn)
            {
                return Phase.Shared;
            }
        }

        return signals[running].IsOn ? Phase.Alone : Phase.Filling;
    }

    // A new phase, a gap in the samples or another speed starts both fits afresh.
    private void FollowPhase(Phase current, double currentSpeed, SampleClock clock)
    {
        bool hasNewSpeed = current == Phase.Alone && Math.Abs(currentSpeed - speedOfRun) > MaxSpeedChange;
        if (current == phase && !clock.FollowsGap && !hasNewSpeed)
        {
            return;
        }

        if (current == Phase.Alone)
        {
            StartRun(currentSpeed, hasNewSpeed);
        }
        else if (current == Phase.Filling)
        {
            riseOfFillingBefore = inflow.Rise;
        }

        phase = current;
        phaseStart = clock.Now;
        filling.Clear();
        emptying.Clear();
    }

    // A run at another speed cannot be compared with those before it.
    private void StartRun(double currentSpeed, bool hasNewSpeed)
    {
        if (hasNewSpeed)
        {
            firstFlowOfRunBefore = double.NaN;
        }
        else if (!double.IsNaN(firstFlowOfRun))
        {
            firstFlowOfRunBefore = firstFlowOfRun;
        }

        firstFlowOfRun = double.NaN;
        speedOfRun = currentSpeed;
    }

    private void AddLevel(TimeSpan now, double level, double accuracy)
    {
        if (phase == Phase.Alone)
        {
            emptying.Add(now, level);
        }
        else if (phase == Phase.Filling)
        {
            filling.Add(now, level);
            if (!double.IsNaN(filling.Slope))
            {
                inflow = new Inflow(filling.Slope, filling.HalfWidth(accuracy), now);
            }
        }
    }

    private FlowRange Estimate(TimeSpan now, double accuracy)
    {
        if (double.IsNaN(inflow.Rise))
        {
            return FlowRange.Exactly(noInflow);
        }

        // An inflow that changed from one filling to the next may go on changing.
        double assumedDrift = Math.Abs(inflow.Rise) * (InflowTolerance + (InflowDriftPerMinute * (now - inflow.SeenAt).TotalMinutes));
        double drift = double.MaxNumber(assumedDrift, Math.Abs(inflow.Rise - riseOfFillingBefore));
        double slopesHalfWidth = double.Hypot(double.Hypot(inflow.HalfWidth, drift), emptying.HalfWidth(accuracy));

        double flow = area * (inflow.Rise - emptying.Slope);
        double spread = double.Hypot(area * slopesHalfWidth, WellTolerance * flow);
        double maxSpread = FlowRange.MaxUsefulSpread * Math.Max(flow, nominalFlow);
        if (double.IsNaN(spread) || spread > maxSpread)
        {
            return FlowRange.Exactly(tooEarly);
        }

        if (double.IsNaN(firstFlowOfRun))
        {
            firstFlowOfRun = flow;
        }

        // A pump is steadier than its inflow, so a flow that has moved within this run or since the last is likelier a storm than a fault.
        double moved = double.MaxNumber(Math.Abs(flow - firstFlowOfRun), Math.Abs(flow - firstFlowOfRunBefore));
        spread = double.Hypot(spread, moved);
        return spread <= maxSpread ? new FlowRange(flow, spread, flow - spread, flow + spread) : FlowRange.Exactly(unsettled);
    }

    /// <param name="Rise">Of the level while the well filled, in m/s.</param>
    private readonly record struct Inflow(double Rise, double HalfWidth, TimeSpan SeenAt);
}
