using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Diagnosis.Trial;

internal delegate void Listener(TimeSpan elapsed, Reading[] readings);

/// <summary>
/// A plant and its sensors, once a second. The readings are all that leaves it. Each sensor has an offset, a drift over days and noise,
/// which together stay within its accuracy; flows and pressures flutter by 0.3 % besides.
/// </summary>
internal sealed class TrialRun
{
    private const double Flutter = 0.003, RampPerSecond = 0.1, SecondsPerGlitch = 600;

    private readonly Dice dice;
    private readonly (double Offset, double Phase, double Days)[] errors;
    private readonly double[] wanted;
    private readonly Reading[] readings;
    private readonly bool[] hasJustGlitched;
    private bool isSettled;
    private double nextChange;

    public TrialRun(RandomStation station, Dice dice)
    {
        (Station, this.dice, Plant) = (station, dice, new HydraulicPlant(station.Real));
        errors = [.. station.Paper.Sensors.Select(_ => (dice.Between(-0.55, 0.55), dice.Between(0, Math.Tau), dice.Between(1, 20)))];
        (wanted, readings, Gains) = (new double[station.Pumps], new Reading[errors.Length], [.. errors.Select(_ => 1.0)]);
        hasJustGlitched = new bool[errors.Length];
        (Controls, Truth) = (Plant.Normal(), Plant.Settle(Plant.Normal()));
    }

    public RandomStation Station { get; }

    public HydraulicPlant Plant { get; }

    public Controls Controls { get; private set; }

    public PlantState Truth { get; private set; }

    /// <summary>Of each sensor; other than 1 for one that has gone wrong.</summary>
    public double[] Gains { get; }

    public double Second { get; private set; }

    /// <summary>While set, each sensor gives a lone wild sample every ten minutes or so: anywhere in its range, or a contact's wrong state.</summary>
    public Dice? Glitches { get; set; }

    /// <summary>The sensors that give no value.</summary>
    public HashSet<string> Dead { get; } = [];

    /// <summary>While set, a fault comes and goes.</summary>
    public Surge? Surge { get; set; }

    /// <summary>Its own, and those of the whole station.</summary>
    public Sensor[] SensorsOfFirstPump => [.. Station.Paper.Sensors.Where(sensor => !sensor.Name.StartsWith("p2_", StringComparison.Ordinal))];

    /// <summary>Repairs everything, and stops the pumps.</summary>
    public void Restart(double day)
    {
        (Controls, Second, nextChange, isSettled) = (Plant.Normal(), day * 86400, 0, false);
        (Glitches, Surge) = (null, null);
        Dead.Clear();
        Array.Fill(Gains, 1);
        for (int pump = 0; pump < wanted.Length; pump++)
        {
            wanted[pump] = Controls[Control.Speed, pump] = 0;
        }
    }

    /// <summary>From an hour of ordinary running on the first day.</summary>
    public Baseline Learn()
    {
        BaselineLearner learner = new(Station.Paper, TimeSpan.FromSeconds(1));
        Restart(day: 0);
        Operate(3600, longestHold: 300, (elapsed, sample) => learner.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, sample));
        return learner.Results.Aggregate(Baseline.None, (baseline, lesson) => baseline.With(lesson.Part, lesson.Points));
    }

    public void Set(Control control, double value, int pump = 0) => (Controls[control, pump], isSettled) = (value, false);

    public void Drive(int pump, double speed) => wanted[pump] = speed;

    public void DriveAtRandom(bool needsFirstPump)
    {
        double speed = dice.Between(Station.MinSpeed, 1);
        for (int pump = 0; pump < wanted.Length; pump++)
        {
            Drive(pump, (needsFirstPump && pump == 0) || dice.Chance(0.65) ? speed : 0);
        }
    }

    /// <summary>Starts, stops and speed changes, while the level moves by the hour and the temperature by the day.</summary>
    public void Operate(double seconds, double longestHold, Listener listener)
    {
        for (double end = Second + seconds; Second < end; Step(listener))
        {
            if (Second >= nextChange)
            {
                DriveAtRandom(needsFirstPump: false);
                nextChange = Second + dice.Between(150, longestHold);
            }

            if (Math.Floor(Second) % 20 == 0)
            {
                Set(Control.LevelChange, RandomStation.LevelSwing * Math.Sin(Second / 900));
                Set(Control.Temperature, double.Lerp(RandomStation.Coldest, RandomStation.Warmest, 0.5 + (0.5 * Math.Sin(Math.Tau * Second / 86400))));
            }
        }
    }

    /// <summary>A wet well that an inflow fills and the first pump empties. The inflow changes by a quarter either way within two hours.</summary>
    public void Cycle(double seconds, Listener listener)
    {
        double area = Station.Area * dice.Between(0.98, 1.02), usual = Station.BestFlow / 3600 * dice.Between(0.15, 0.5), phase = dice.Between(0, Math.Tau);
        for (double end = Second + seconds; Second < end; Step(listener))
        {
            double level = Controls[Control.LevelChange] + (((usual * (1 + (0.25 * Math.Sin(phase + (Math.Tau * Second / 7200))))) - Truth.Flow) / area);
            Set(Control.LevelChange, level);
            Drive(0, level > RandomStation.LevelSwing ? 1 : level < -RandomStation.LevelSwing ? 0 : wanted[0]);
        }
    }

    public void Hold(double seconds, Listener listener)
    {
        for (double end = Second + seconds; Second < end;)
        {
            Step(listener);
        }
    }

    private void Step(Listener listener)
    {
        for (int pump = 0; pump < wanted.Length; pump++)
        {
            double speed = Controls[Control.Speed, pump];
            if (speed != wanted[pump])
            {
                Set(Control.Speed, Station.HasDrive ? Math.Clamp(wanted[pump], speed - RampPerSecond, speed + RampPerSecond) : wanted[pump], pump);
            }
        }

        if (Surge is not null && Surge.ValueAt(Second) != Controls[Surge.Control])
        {
            Set(Surge.Control, Surge.ValueAt(Second));
        }

        (Truth, isSettled) = (isSettled ? Truth : Plant.Settle(Controls), true);
        for (int i = 0; i < readings.Length; i++)
        {
            Sensor sensor = Station.Paper.Sensors[i];
            double part = errors[i].Offset + (0.25 * Math.Sin(errors[i].Phase + (Math.Tau * Second / 86400 / errors[i].Days))) + dice.Between(-0.2, 0.2);
            bool flutters = sensor.Measurand is Measurand.Flow or Measurand.Differential or Measurand.GaugePressure;
            double value = Gains[i] * TrueValueOf(sensor) * (flutters ? 1 + dice.Normal(Flutter) : 1);
            readings[i] = Spoil(sensor, value + (part * sensor.Accuracy?.At(value) ?? 0));
        }

        listener(TimeSpan.FromSeconds(Second++), readings);
    }

    // The plant has no surge of its own, so a swing of the level stands for one. The well itself does not swing.
    private double TrueValueOf(Sensor sensor) => Surge is { Control: Control.LevelChange } && sensor.Name == "well"
        ? Truth.Sensors[sensor.Index] - Controls[Control.LevelChange] + Surge.Faulty
        : Truth.Sensors[sensor.Index];

    private Reading Spoil(Sensor sensor, double value)
    {
        if (Dead.Contains(sensor.Name))
        {
            return Reading.Bad("open loop");
        }

        hasJustGlitched[sensor.Index] = !hasJustGlitched[sensor.Index] && Glitches is not null && Glitches.Chance(1 / SecondsPerGlitch);
        if (!hasJustGlitched[sensor.Index])
        {
            return value;
        }

        return sensor.Range is { } range ? Glitches!.Between(range.Min, range.Max) : 1 - value;
    }
}
