using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Diagnosis.Trial;

internal delegate void Listener(TimeSpan elapsed, Reading[] readings);

/// <summary>
/// A plant and its sensors, once a second. The readings are all that leaves it. Each sensor has an offset, a drift over days and noise,
/// which together stay within its accuracy; flows and pressures flutter by 0.3 % besides.
/// </summary>
internal sealed class TrialRun
{
    private const double Flutter = 0.003, RampPerSecond = 0.1;

    private readonly Dice dice;
    private readonly (double Offset, double Phase, double Days)[] errors;
    private readonly double[] wanted;
    private readonly Reading[] readings;
    private bool isSettled;
    private double nextChange;

    public TrialRun(RandomStation station, Dice dice)
    {
        (Station, this.dice, Plant) = (station, dice, new HydraulicPlant(station.Real));
        errors = [.. station.Paper.Sensors.Select(_ => (dice.Between(-0.55, 0.55), dice.Between(0, Math.Tau), dice.Between(1, 20)))];
        (wanted, readings, Gains) = (new double[station.Pumps], new Reading[errors.Length], [.. errors.Select(_ => 1.0)]);
        (Controls, Truth) = (Plant.Normal(), Plant.Settle(Plant.Normal()));
    }

    public RandomStation Station { get; }

    public HydraulicPlant Plant { get; }

    public Controls Controls { get; private set; }

    public PlantState Truth { get; private set; }

    /// <summary>Of each sensor; other than 1 for one that has gone wrong.</summary>
    public double[] Gains { get; }

    public double Second { get; private set; }

    /// <summary>Repairs everything, and stops the pumps.</summary>
    public void Restart(double day)
    {
        (Controls, Second, nextChange, isSettled) = (Plant.Normal(), day * 86400, 0, false);
        Array.Fill(Gains, 1);
        for (int pump = 0; pump < wanted.Length; pump++)
        {
            wanted[pump] = Controls[Control.Speed, pump] = 0;
        }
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

        (Truth, isSettled) = (isSettled ? Truth : Plant.Settle(Controls), true);
        for (int i = 0; i < readings.Length; i++)
        {
            Sensor sensor = Station.Paper.Sensors[i];
            double part = errors[i].Offset + (0.25 * Math.Sin(errors[i].Phase + (Math.Tau * Second / 86400 / errors[i].Days))) + dice.Between(-0.2, 0.2);
            bool flutters = sensor.Measurand is Measurand.Flow or Measurand.Differential or Measurand.GaugePressure;
            double value = Gains[i] * Truth.Sensors[i] * (flutters ? 1 + dice.Normal(Flutter) : 1);
            readings[i] = value + (part * sensor.Accuracy?.At(value) ?? 0);
        }

        listener(TimeSpan.FromSeconds(Second++), readings);
    }
}
