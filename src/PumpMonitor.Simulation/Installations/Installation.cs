using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Sets;
using PumpMonitor.Stations.Tanks;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Simulation.Installations;

/// <summary>
/// A plant in time. Its wells, tanks and vessels fill and empty, and their controls start and stop the pumps. Each pump obeys the first of these that
/// it has: a set that holds a pressure, a tank's switch, a well's floats, and a timer if it primes itself.
/// </summary>
public sealed class Installation
{
    // After a longer pause, such as a computer's sleep, the plant does not make up the time.
    private const double MaxSecondsAtOnce = 600;

    private readonly Station station;
    private readonly HydraulicPlant plant;
    private readonly PumpConditions[] conditions;
    private readonly List<IPlantProcess> processes = [];
    private readonly HashSet<PumpConditions> controlled = [];
    private readonly double maxStep;
    private PumpState[] states;

    /// <param name="seed">Picks the demand.</param>
    public Installation(Station station, int seed)
    {
        this.station = station;
        plant = new HydraulicPlant(station);
        conditions = plant.NormalConditions();
        Random random = new(seed);
        AddSets(random);
        AddTanks(random);
        AddWells();
        AddSinglePumps();
        maxStep = processes.Select(process => process.MaxStep).DefaultIfEmpty(MaxSecondsAtOnce).Min();
        states = plant.Balance(plant.Normal(), conditions);
        Step(plant.Normal(), seconds: 0);
    }

    /// <summary>If not, it changes only when its controls do.</summary>
    public bool ChangesByItself => processes.Count > 0;

    /// <inheritdoc cref="HydraulicPlant.Normal"/>
    public Controls Normal() => plant.Normal();

    public PlantState Advance(Controls controls, TimeSpan time)
    {
        double seconds = Math.Min(time.TotalSeconds, MaxSecondsAtOnce);
        int steps = Math.Max(1, (int)Math.Ceiling(seconds / maxStep));
        for (int step = 0; step < steps; step++)
        {
            Step(controls, seconds / steps);
        }

        return plant.Describe(states);
    }

    private void Step(Controls controls, double seconds)
    {
        foreach (IPlantProcess process in processes)
        {
            process.Advance(states, controls, seconds);
        }

        states = plant.Balance(controls, conditions);
    }

    private void AddSets(Random random)
    {
        foreach (StationSet set in station.Sets)
        {
            if (set.Holds > 0 && TakeControlOf(set.Pumps) is [var first, ..] members)
            {
                processes.Add(new SpeedLoop(members, set.Holds.Value, DutyAlone(first), plant.Nominal, random));
            }
        }
    }

    private void AddTanks(Random random)
    {
        foreach (StationTank tank in station.Tanks)
        {
            if (TakeControlOf(station.PumpsOf(tank)) is [var first, ..] feeding)
            {
                processes.Add(
                    new PressureTank(SwitchPressures.Of(station, tank), tank.Volume, feeding, DutyAlone(first).Flow, plant.Nominal.Atmosphere, random));
            }
        }
    }

    private void AddWells()
    {
        foreach (StationWell well in station.Wells)
        {
            if (ConditionsOf(station.PumpsOf(well)) is [_, ..] drawing)
            {
                PumpConditions[] switched = TakeControlOf(station.PumpsOf(well));
                double pumpFlow = (switched.Length > 0 ? switched : drawing).Min(pump => DutyAlone(pump).Flow);
                processes.Add(new WetWell(FloatLevels.Of(station, well), well.Shape, drawing, switched, pumpFlow));
            }
        }
    }

    private void AddSinglePumps()
    {
        foreach (var (pump, its) in station.Pumps.Zip(conditions))
        {
            if (pump.PrimingTime > TimeSpan.Zero)
            {
                // The monitor would take the stop of a pump that has no witness of its running for a fault.
                if (RunningRule.Of(station, pump).Evidence.Name is not null && TakeControlOf([pump]) is [_])
                {
                    processes.Add(new PumpTimer(its));
                }

                processes.Add(new SelfPriming(its));
            }

            if (pump.Source is { IsSaturated: true })
            {
                processes.Add(new Downcomer(its, [.. conditions.Select(each => each.Pump)]));
            }
        }
    }

    private PumpConditions[] ConditionsOf(IEnumerable<StationPump> pumps) =>
        [.. pumps.Select(pump => conditions.First(each => each.Pump.Pump.Name == pump.Name))];

    /// <summary>Those that no other control has taken, and that the file does not fix as running or stopped.</summary>
    private PumpConditions[] TakeControlOf(IEnumerable<StationPump> pumps)
    {
        PumpConditions[] free = [.. ConditionsOf(pumps.Where(pump => pump.Running is not { Name: null })).Except(controlled)];
        controlled.UnionWith(free);
        return free;
    }

    /// <summary>With the other pumps stopped. A pump that cannot deliver gives its design point, so that there is still a demand.</summary>
    private (double Flow, double Head) DutyAlone(PumpConditions pump)
    {
        PumpState state = plant.Alone(pump.Pump.Index);
        return state is { Flow: > 0, Head: > 0 } ? (state.Flow, state.Head) : (pump.Pump.DesignFlow, pump.Pump.DesignHead);
    }
}
