namespace PumpMonitor.Engine.Freezing;

/// <summary>Judges one sensor by the others of its pump. It is frozen when they have moved, it had to follow, and it has not changed at all.</summary>
internal sealed class FreezeDetector(PumpSensor suspect, PumpSensors pump)
{
    // One witness may itself be the sensor that is wrong.
    private const int MinWitnesses = 2;

    // As a part of the full flow. A steady flow under this may be the meter's offset while the pump delivers nothing.
    private const double PartThatIsNoFlow = 0.1;

    // A damped transmitter has begun to follow by then.
    private static readonly Stretch TimeToFollow = new(TimeSpan.FromSeconds(30), Samples: 5);

    private readonly SensorHistory history = suspect.History;
    private readonly PumpSensor[] witnesses = [.. pump.All.Where(other => other != suspect)];

    // What a flow sensor reads at the end of the pump's curve, or else at the end of its range. Null when neither is known.
    private readonly double? fullFlow =
        (suspect.History.Sensor.Measurand == Measurand.Flow ? pump.Pump.Curve?.Head.Points[^1].X : null) ?? suspect.History.Sensor.Range?.Max;

    // What the witnesses read, and whether the pump ran, when the suspect came to rest.
    private readonly double[] witnessesAtRest = new double[pump.All.Length - 1];
    private bool? wasRunningAtRest;
    private bool hasComeToRest;

    private Stretch contradicted;
    private bool hasSeenStop;
    private bool isZeroSinceStop;
    private bool fellToZeroAtLastStop;

    /// <summary>No value is frozen before it has held for this long.</summary>
    public static Stretch MinHold { get; } = new(TimeSpan.FromMinutes(1), Samples: 15);

    public void Update(TimeSpan step)
    {
        FollowStops();
        if (!history.IsAtRest)
        {
            hasComeToRest = false;
            contradicted = default;
            return;
        }

        RememberRest();
        contradicted = history.IsUsable && IsContradicted() ? contradicted.Plus(step) : default;
        if (history.Held.Reaches(MinHold) && contradicted.Reaches(TimeToFollow) && contradicted.Time > history.UpdatePeriod)
        {
            history.IsFrozen = true;
        }
    }

    private void FollowStops()
    {
        if (pump.IsRunning == false)
        {
            hasSeenStop |= pump.HasSwitched;
            isZeroSinceStop = hasSeenStop && history.IsZero;
        }
        else if (pump.HasSwitched)
        {
            fellToZeroAtLastStop = isZeroSinceStop;
        }
    }

    private void RememberRest()
    {
        for (int i = 0; i < witnesses.Length; i++)
        {
            if (!hasComeToRest || double.IsNaN(witnessesAtRest[i]))
            {
                SensorHistory witness = witnesses[i].History;
                witnessesAtRest[i] = witness.IsUsable ? witness.Value : double.NaN;
            }
        }

        if (!hasComeToRest || wasRunningAtRest is null)
        {
            wasRunningAtRest = pump.IsRunning;
        }

        hasComeToRest = true;
    }

    private bool IsContradicted()
    {
        if (history.IsZero || history.IsAtEndOfRange)
        {
            return false;
        }

        int moved = 0;
        bool hasWaterMoved = false;
        for (int i = 0; i < witnesses.Length; i++)
        {
            if (witnesses[i].History.HasMovedFrom(witnessesAtRest[i]))
            {
                moved++;
                hasWaterMoved |= witnesses[i].Role is SensorRole.Flow or SensorRole.Head;
            }
        }

        // Behind a closed check valve the water is still, whatever the drive does.
        return moved >= MinWitnesses && ((hasWaterMoved && HasLostItsNoise()) || HasMissedStartOrStop());
    }

    // A drive can go from hunting to a fixed speed at once.
    private bool HasLostItsNoise() => suspect.Role != SensorRole.Speed && history.WasLively && !history.IsAtExtreme;

    private bool HasMissedStartOrStop()
    {
        if (!suspect.IsOwn || wasRunningAtRest is null || pump.IsRunning == wasRunningAtRest)
        {
            return false;
        }

        return suspect.Role switch
        {
            SensorRole.Load => true,
            SensorRole.Flow => IsSurelyAFlow(),

            // A setpoint holds through a stop, so a speed must have shown that it is none.
            SensorRole.Speed => fellToZeroAtLastStop && pump.IsRunning == false,
            _ => false,
        };
    }

    // Calling a meter's offset frozen would hide a pump that starts and delivers nothing.
    private bool IsSurelyAFlow() => history.Value > PartThatIsNoFlow * fullFlow;
}
