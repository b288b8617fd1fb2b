using PumpMonitor.Engine.Values;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>Something done to a trial's first pump, and the alarm that should lead.</summary>
/// <param name="Inject">Gives how to find the fault's true size afterwards, in the unit of <paramref name="Key"/>; null when it cannot happen here.</param>
/// <param name="Key">The value by whose stated uncertainty the fault is large or small; null for one that is all or nothing.</param>
internal sealed record Fault(string Name, string Expected, ValueDefinition? Key, Func<TrialRun, Dice, Func<double>?> Inject)
{
    public static Fault ClosedValve { get; } = new("Closed valve", "dead_head", null, (run, _) => Set(run, Control.Valve, 0, _ => 1));

    public static Fault LostPrime { get; } = new("Lost prime", "dry_run", null, (run, dice) => Set(run, Control.Air, dice.Between(0.92, 1), _ => 1));

    public static Fault Cavitation { get; } = new("Cavitation", "cavitation", null, (run, dice) =>
        Set(run, Control.LevelChange, CavitatingLevel(run, dice), _ => 1));

    public static IReadOnlyList<Fault> Critical { get; } = [Cavitation, ClosedValve, LostPrime];

    /// <summary>Those that stay as they begin, with every sensor sound.</summary>
    public static IReadOnlyList<Fault> Steady { get; } =
    [
        new("3 to 25 % of head lost", "pump_wear", BaselineValues.HeadDeficit, (run, dice) =>
            Set(run, Control.Wear, dice.LogBetween(0.03, 0.25), part => 100 * part)),
        new("4 to 40 % more power", "efficiency_loss", BaselineValues.EfficiencyDeficit, (run, dice) =>
            Set(run, Control.Drag, dice.LogBetween(0.04, 0.4), part => 100 * part / (1 + part))),
        new("Clogged strainer", "suction_blockage", BaselineValues.ExtraSuctionLoss, (run, dice) =>
            Set(run, Control.Strainer, dice.Between(0.3, 0.88), _ => -Surplus(run, "well", "p1_intake"))),
        new("Throttled valve", "discharge_blockage", BaselineValues.ExtraDischargeLoss, (run, dice) =>
            Set(run, Control.Valve, dice.LogBetween(0.1, 0.8), _ => Surplus(run, null, "main"))),
        new("Burst main", "pipe_burst", BaselineValues.ExtraDischargeLoss, (run, dice) =>
            Set(run, Control.Burst, dice.LogBetween(0.05, 0.7), _ => -Surplus(run, null, "main"))),
        new("Low level", "cavitation: level", NpshValues.Margin, (run, dice) =>
            Set(run, Control.LevelChange, run.Plant.LevelChangeFor(dice.Between(-0.6, 0.9), run.Controls), _ => Shortage(run))),
        new("Hot liquid", "cavitation: temperature", NpshValues.Margin, (run, dice) =>
            TemperatureFor(run, dice.Between(-0.6, 0.9)) is { HasValue: true } hot ? Set(run, Control.Temperature, hot.Value, _ => Shortage(run)) : null),
        ClosedValve,
        LostPrime,
        new("Too slow for its lift", "off_bep", DutyValues.BepFlow, Slow),
        new("Leaking check valve", "reverse_flow", MeasuredValues.Flow, Leak),
        new("20 to 45 starts an hour", "short_cycling", null, (_, _) => () => 1),
        new("One of two meters 3 to 30 % off", "flow_mismatch", MeasuredValues.Flow, Misread),
    ];

    /// <summary>Those that come and go, or come while a sensor is dead.</summary>
    public static IReadOnlyList<Fault> Ragged { get; } =
    [
        new("Surging cavitation", "cavitation", null, (run, dice) =>
            Swing(run, Surge.Draw(dice, Control.LevelChange, CavitatingLevel(run, dice), run.Plant.LevelChangeFor(1.5, run.Controls)))),
        new("Gulping air", "dry_run", null, (run, dice) => Swing(run, Surge.Draw(dice, Control.Air, dice.Between(0.92, 1), sound: 0))),
        .. Critical.Select(fault => fault with { Name = $"{fault.Name}, with a dead sensor", HasDeadSensor = true }),
    ];

    /// <summary>Whether any one sensor dies a minute before the fault.</summary>
    public bool HasDeadSensor { get; init; }

    public bool HasGlitches { get; init; }

    // The true margin is under zero by more than the error of a gauge.
    private static double CavitatingLevel(TrialRun run, Dice dice) => run.Plant.LevelChangeFor(dice.Between(-0.6, -0.3), run.Controls);

    private static Func<double> Swing(TrialRun run, Surge surge)
    {
        run.Surge = surge;
        return () => 1;
    }

    private static Func<double> Set(TrialRun run, Control control, double value, Func<double, double> size)
    {
        run.Set(control, value);
        return () => size(value);
    }

    private static double Shortage(TrialRun run) =>
        run.Truth.Pumps.Where(pump => pump.Speed > 0).Max(pump => RandomStation.NpshLimit(pump) - pump.NpshAvailable);

    // By how much the head at one side of the pump exceeds what the real pipe and surface would give.
    private static double Surplus(TrialRun run, string? source, string pipeName)
    {
        Station real = run.Station.Real;
        StationPipe pipe = real.Pipes.First(each => each.Name == pipeName);
        Fluid fluid = real.Fluid.At(run.Controls[Control.Temperature], Atmosphere.Standard).Value;
        PumpState pump = run.Truth.Pumps[0];
        Measured level = (source is null ? real.Pumps[0].Destination : real.Pumps[0].Source)!.Level;
        double surface = Head.OfPressure(Atmosphere.Standard.Pascals, fluid.Density)
            + (real.SensorOf(level) is { } sensor ? run.Truth.Sensors[sensor.Index] : level.Constant);
        return source is null
            ? pump.SuctionHead + pump.Head - surface - pipe.Pipe.AtFlow(run.Truth.Flow, fluid).HeadLoss
            : pump.SuctionHead - surface + pipe.Pipe.AtFlow(pump.Flow, fluid).HeadLoss;
    }

    private static Result<double> TemperatureFor(TrialRun run, double margin) =>
        Solve(run, Control.Temperature, 20, 98, pump => pump.NpshAvailable - pump.NpshRequired - margin);

    private static Result<double> Solve(TrialRun run, Control control, double low, double high, Func<PumpState, double> residual)
    {
        Controls trial = run.Controls.Copy();
        return Roots.Find(
            value =>
            {
                trial[control] = value;
                return residual(run.Plant.Settle(trial).Pumps[0]);
            },
            low,
            high);
    }

    private static Func<double>? Slow(TrialRun run, Dice dice)
    {
        double part = dice.Between(0.36, 0.69);
        if (!run.Station.HasDrive
            || Solve(run, Control.Speed, 0.32, 1, pump => (pump.Flow * 3600 / pump.Speed / run.Station.BestFlow) - part) is not { HasValue: true } speed
            || part * speed.Value < 0.32)
        {
            return null;
        }

        run.Drive(0, speed.Value);
        return () => 70 - (100 * part);
    }

    private static Func<double> Leak(TrialRun run, Dice dice)
    {
        run.Drive(0, 0);
        return Set(run, Control.Backflow, dice.LogBetween(0.03, 0.5), _ => -3600 * run.Truth.Pumps[0].Flow);
    }

    private static Func<double>? Misread(TrialRun run, Dice dice)
    {
        Sensor sensor = run.Station.Paper.Sensors.First(each => each.Name == "p1_q");
        double error = (dice.Chance(0.5) ? 1 : -1) * dice.LogBetween(0.03, 0.3);
        run.Gains[sensor.Index] = Math.Pow(1 + error, sensor.Measurand == Measurand.Differential ? 2 : 1);
        return run.Station.HasSecondMeter ? () => Math.Abs(error) * 3600 * run.Truth.Pumps[0].Flow : null;
    }
}
