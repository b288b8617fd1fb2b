using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>A control that a person may move, in SI units. A level is on the station's datum.</summary>
/// <param name="Pump">Null for one that the whole plant has once.</param>
public sealed record Dial(Control Control, string? Pump, double Min, double Max)
{
    internal int Index { get; init; }

    internal double Offset { get; init; }
}

/// <summary>Lets a person take the plant over from its scenario, and hand it back. Any thread may use it.</summary>
public sealed class ManualControls
{
    private static readonly Control[] SharedFaults = [Control.LevelChange, Control.SourcePressure, Control.Waterlogged];

    private readonly Lock gate = new();
    private readonly Controls normal;
    private Controls played;
    private Controls? held;

    internal ManualControls(Station station, HydraulicPlant plant)
    {
        normal = plant.Normal();
        played = normal;
        Dials =
        [
            .. SharedDials(station, plant),
            .. InstallationDials(station),
            .. station.Pumps.SelectMany((pump, index) => DialsOf(station, pump, index, normal[Control.Speed, index])),
        ];
    }

    public IReadOnlyList<Dial> Dials { get; }

    public bool IsManual => Volatile.Read(ref held) is not null;

    public double this[Dial dial] => (Volatile.Read(ref held) ?? Volatile.Read(ref played))[dial.Control, dial.Index] + dial.Offset;

    /// <summary>Moves these dials together. The others stay where the scenario had them, and its faults that have no dial are cleared.</summary>
    public void Move(IEnumerable<(Dial Dial, double To)> moves)
    {
        lock (gate)
        {
            Controls next = (held ?? played).Copy();
            foreach (Control fault in Enum.GetValues<Control>().Where(control => control >= Control.Wear))
            {
                for (int pump = 0; pump < next.Count; pump++)
                {
                    next[fault, pump] = 0;
                }
            }

            foreach (Control undialled in SharedFaults.Where(control => Dials.All(dial => dial.Control != control)))
            {
                next[undialled] = normal[undialled];
            }

            foreach (var (dial, to) in moves)
            {
                next[dial.Control, dial.Index] = Math.Clamp(to, dial.Min, dial.Max) - dial.Offset;
            }

            held = next;
        }
    }

    /// <summary>The scenario then plays from its start.</summary>
    public void HandBack()
    {
        lock (gate)
        {
            held = null;
        }
    }

    /// <summary>Null while the scenario plays. It never changes once it is here.</summary>
    internal Controls? Held => Volatile.Read(ref held);

    /// <param name="controls">A copy that nobody changes.</param>
    internal void Follow(Controls controls) => Volatile.Write(ref played, controls);

    private static IEnumerable<Dial> SharedDials(Station station, HydraulicPlant plant)
    {
        // A well's level follows from its inflow, and a main that feeds a set has a pressure in place of one.
        if (station.Pumps is [var first, ..] && first.Source?.Well is null && !IsFedByMain(station, first))
        {
            // As far as the level's own sensor follows; without one, low enough to cavitate.
            SensorRange range = station.SensorOf(first.Source?.Level)?.Range
                ?? new SensorRange(Math.Floor(plant.NormalLevel + Math.Min(-1, plant.LevelChangeFor(-1, plant.Normal()))), Math.Ceiling(plant.NormalLevel + 3));
            yield return new Dial(Control.LevelChange, null, range.Min, range.Max) { Offset = plant.NormalLevel };
        }
        else if (station.Pumps.Count == 0)
        {
            yield return new Dial(Control.Valve, null, 0, 1);
        }

        // A temperature that the monitor does not measure would make its numbers wrong with no sign of it.
        if (station.SensorOf(station.Fluid.Temperature) is { } thermometer)
        {
            SensorRange known = station.Fluid.Known;
            SensorRange range = thermometer.Range ?? new SensorRange(0, 100);
            double min = Math.Clamp(range.Min, known.Min, known.Max);
            yield return new Dial(Control.Temperature, null, min, Math.Clamp(range.Max, min, known.Max));
        }
    }

    private static bool IsFedByMain(Station station, StationPump pump) => pump.Source is null && station.SetOf(pump)?.Holds is not null;

    private static IEnumerable<Dial> InstallationDials(Station station)
    {
        if (station.Wells.Count > 0)
        {
            yield return new Dial(Control.Inflow, null, 0, 10);
        }

        if (station.Tanks.Count > 0 || station.Sets.Any(set => set.Holds is not null))
        {
            yield return new Dial(Control.Demand, null, 0, 2);
            yield return new Dial(Control.Draw, null, 0, 3);
        }

        if (station.Pumps.Any(pump => IsFedByMain(station, pump) || pump.Source is { IsSaturated: true, Pressure.Name: not null }))
        {
            yield return new Dial(Control.SourcePressure, null, 0.25, 1.25);
        }
    }

    private static Dial[] DialsOf(Station station, StationPump pump, int index, double normalSpeed)
    {
        double maxMeasurable = station.SensorOf(pump.Speed)?.Range?.Max / pump.RatedSpeed ?? 1;
        double maxSpeed = Math.Max(Math.Min(1.2, maxMeasurable), normalSpeed);
        return
        [
            new(Control.Valve, pump.Name, 0, 1) { Index = index },
            new(Control.Speed, pump.Name, 0, maxSpeed) { Index = index },
            new(Control.Strainer, pump.Name, 0, 0.95) { Index = index },
        ];
    }
}
