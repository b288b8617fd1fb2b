using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>What a trial's station measures, beside its level and temperature.</summary>
[Flags]
public enum Fitted
{
    Gauges = 1,
    OwnMeters = 2,
    CommonMeter = 4,
    Power = 8,
    WetWell = 16,

    /// <summary>A run contact even where there is a drive.</summary>
    Contact = 32,
    Everything = Gauges | OwnMeters | Power,
}

/// <summary>
/// One station in two files: the one on paper, which is all that the engine gets, and the one that the plant is built from.
/// Their curves, pipes, heights and meters differ as a catalogue and a drawing differ from what is installed.
/// </summary>
internal sealed class RandomStation
{
    public const double LevelSwing = 0.75, Coldest = 8, Warmest = 25;

    private readonly Fitted fitted;
    private readonly double bestHead, shutOff, bend, efficiency, shutOffPower, npsh, bore, mainBore, mainLength, level, lift;
    private readonly bool hasVenturi, measuresDestination;

    private RandomStation(Dice dice, Fitted fitted)
    {
        this.fitted = fitted;
        (BestFlow, bestHead) = (dice.LogBetween(20, 1500), dice.LogBetween(15, 90));
        (shutOff, bend, efficiency) = (dice.Between(1.12, 1.38), dice.Between(1.8, 2.3), dice.Between(0.6, 0.85));
        (shutOffPower, npsh) = (dice.Between(0.35, 0.6), dice.Between(2, 5));
        Pumps = fitted.HasFlag(Fitted.CommonMeter) || dice.Chance(0.35) ? 2 : 1;
        (HasDrive, hasVenturi, measuresDestination) = (dice.Chance(0.65), dice.Chance(0.5), dice.Chance(0.5));
        HasSecondMeter = fitted.HasFlag(Fitted.OwnMeters) && dice.Chance(0.5);
        bore = Math.Sqrt(BestFlow / 3600 / dice.Between(1.2, 2.2) / (Math.PI / 4));
        mainBore = bore * (Pumps == 1 ? 1 : 1.3);
        double friction = dice.Between(0.15, Pumps == 1 ? 0.7 : 0.25) * bestHead, velocity = BestFlow / 3600 / (Math.PI / 4 * mainBore * mainBore);
        mainLength = friction / (0.02 / mainBore * velocity * velocity / 19.6);
        level = npsh + dice.Between(-5.5, -1);
        lift = bestHead - friction - dice.Between(1, 0.06 * bestHead);
        Area = BestFlow / 60 * dice.Between(2, 6);
        (Paper, Real) = (Yaml.Station(Text(truth: null)), Yaml.Station(Text(dice)));
    }

    public Station Paper { get; }

    public Station Real { get; }

    /// <summary>In m³/h, by the catalogue.</summary>
    public double BestFlow { get; }

    public double Area { get; }

    public int Pumps { get; }

    public bool HasDrive { get; }

    public bool HasSecondMeter { get; }

    public double MinSpeed { get; private set; } = 1;

    /// <summary>Draws until it has a station that is truly healthy wherever it is run, since only there is an alarm false.</summary>
    public static RandomStation Draw(Dice dice, Fitted fitted)
    {
        while (true)
        {
            RandomStation station = new(dice, fitted);
            if (station.IsHealthyAt(1))
            {
                while (station.HasDrive && station.MinSpeed > 0.6 && station.IsHealthyAt(station.MinSpeed - 0.01))
                {
                    station.MinSpeed -= 0.01;
                }

                return station;
            }
        }
    }

    /// <summary>The station on paper, as if it had never had this sensor.</summary>
    public Station Without(string sensor) => Yaml.Station(Text(truth: null, without: sensor));

    // The manual's default limit for cavitation_risk.
    public static double NpshLimit(PumpState pump) => Math.Max(1.1 * pump.NpshRequired, pump.NpshRequired + 1);

    private bool IsHealthyAt(double speed)
    {
        HydraulicPlant plant = new(Real);
        Controls controls = plant.Normal();
        return (from running in Enumerable.Range(1, (1 << Pumps) - 1) from side in (double[])[-1, 1] select (running, side)).All(corner =>
        {
            (controls[Control.LevelChange], controls[Control.Temperature]) = (corner.side * LevelSwing, Warmest);
            for (int i = 0; i < Pumps; i++)
            {
                controls[Control.Speed, i] = speed * ((corner.running >> i) & 1);
            }

            return plant.Settle(controls).Pumps.Where(pump => pump.Speed > 0)
                .All(pump => pump.Flow * 3600 / speed / BestFlow is > 0.75 and < 1.15 && pump.NpshAvailable > NpshLimit(pump) + 0.5);
        });
    }

    /// <param name="truth">Draws how the real station differs; null for the one on paper.</param>
    private string Text(Dice? truth, string? without = null)
    {
        double Off(double max) => truth?.Between(-max, max) ?? 0;
        string Pipe(double length, double diameter, double fittings) =>
            $"length: {length:F1} m, diameter: {diameter:F4} m, roughness: {0.1 * Math.Pow(3, Off(1)):F4} mm, fittings: [{fittings * (1 + Off(0.4)):F3}]";
        string Magnetic(int pumps) => $"{{ range: [{-pumps * BestFlow:F1} m3/h, {2.5 * pumps * BestFlow:F1} m3/h], accuracy: 0.25 %FS }}";

        List<string> sensors = [], meters = [], pipes = [], pumps = [];
        bool hasWell = without != "well", hasThermometer = without != "warmth", hasTank = measuresDestination && without != "tank";
        bool hasSecondMeter = HasSecondMeter && without != "total", hasCommonMeter = fitted.HasFlag(Fitted.CommonMeter) && without != "total";
        Add(sensors, hasWell, $"well: {{ range: [{level - 12:F2} m, {level + 12:F2} m], accuracy: 0.03 m }}");
        Add(sensors, hasThermometer, "warmth: { range: [0 degC, 100 degC], accuracy: 0.5 degC }");
        double destination = level + lift + Off(0.3);
        Add(sensors, hasTank, $"tank: {{ range: [{destination - 3:F2} m, {destination + 3:F2} m], accuracy: 0.03 m }}");
        Add(sensors, hasSecondMeter || hasCommonMeter, $"total: {Magnetic(Pumps)}");
        pipes.Add($"main: {{ {Pipe(mainLength, mainBore, 3)}{(hasSecondMeter ? ", flow: total" : "")} }}");
        foreach (string p in Enumerable.Range(1, Pumps).Select(number => $"p{number}"))
        {
            bool Has(bool isFitted, string sensor) => isFitted && without != $"{p}_{sensor}";
            bool isMetered = Has(fitted.HasFlag(Fitted.OwnMeters), "q"), hasPower = Has(fitted.HasFlag(Fitted.Power), "kw");
            bool hasInlet = Has(fitted.HasFlag(Fitted.Gauges), "in"), hasOutlet = Has(fitted.HasFlag(Fitted.Gauges), "out");
            bool hasSpeed = Has(HasDrive, "hz"), hasContact = Has(!HasDrive || fitted.HasFlag(Fitted.Contact), "on");
            double fullDifferential = 500 * Math.Pow(1.9 * BestFlow / 3600 / (Math.PI / 16 * bore * bore), 2);
            Add(sensors, isMetered, hasVenturi ? $"{p}_q: {{ range: [0 Pa, {fullDifferential:F0} Pa], accuracy: 0.1 %FS }}" : $"{p}_q: {Magnetic(1)}");
            Add(meters, isMetered && hasVenturi, $"{p}_meter: {{ type: venturi, pipe_diameter: {bore:F4} m, throat_diameter: {bore / 2:F4} m, "
                + $"discharge_coefficient: {0.984 * (1 + Off(0.01)):F4}, accuracy: 1 %, differential: {p}_q }}");
            Add(sensors, hasInlet, $"{p}_in: {{ range: [-1 barg, 1.5 barg], accuracy: 0.5 %FS }}");
            Add(sensors, hasOutlet, $"{p}_out: {{ range: [-1 barg, {(0.17 * bestHead) + 1:F1} barg], accuracy: 0.5 %FS }}");
            Add(sensors, hasPower, $"{p}_kw: {{ range: [0 kW, {2.5 * Kilowatts(1):F1} kW], accuracy: 0.5 %FS }}");
            Add(sensors, hasSpeed, $"{p}_hz: {{ range: [0 Hz, 60 Hz], accuracy: 0.2 %FS }}");
            Add(sensors, hasContact, $"{p}_on: {{ unit: on/off }}");
            Add(pipes, hasWell, $"{p}_intake: {{ {Pipe(10, bore, 2.5)} }}");
            List<string> keys =
            [
                $"minimum_flow: {0.3 * BestFlow:F1} m3/h",
                $"destination: {{ level: {(hasTank ? "tank" : $"{destination:F2} m")}, pipes: [main] }}",
                $"curve: {{ speed: 50 Hz, points: [{Points(truth)}] }}",
            ];
            Add(keys, hasSpeed, $"speed: {p}_hz");
            Add(keys, hasContact, $"running: {p}_on");
            Add(keys, hasWell, $"source: {{ level: well, pipes: [{p}_intake]{(fitted.HasFlag(Fitted.WetWell) ? $", area: {Area:F3} m2" : "")} }}");
            Add(keys, isMetered || hasCommonMeter, $"flow: {(!isMetered ? "total" : hasVenturi ? $"{p}_meter" : $"{p}_q")}");
            Add(keys, hasPower, $"electrical_power: {p}_kw, motor_efficiency: {90 * (1 + Off(0.04)):F2} %");
            Add(keys, hasInlet, $"suction: {{ pressure: {p}_in, diameter: {bore:F4} m, height: {0.2 + Off(0.05):F3} m }}");
            Add(keys, hasOutlet, $"discharge: {{ pressure: {p}_out, diameter: {0.8 * bore:F4} m, height: {0.6 + Off(0.05):F3} m }}");
            pumps.Add($"{p}: {{ {string.Join(", ", keys)} }}");
        }

        (string Name, List<string> Entries)[] sections = [("sensors", sensors), ("meters", meters), ("pipes", pipes), ("pumps", pumps)];
        return $"fluid: {{ kind: water, temperature: {(hasThermometer ? "warmth" : "20 degC")} }}\nsampling: {{ rate: 1 Hz }}\n"
            + string.Concat(sections.Where(section => section.Entries.Count > 0)
                .Select(section => $"{section.Name}:\n  {string.Join("\n  ", section.Entries)}\n"));

        static void Add(List<string> list, bool isThere, string entry) => list.AddRange(isThere ? [entry] : []);
    }

    // The real curves are shifted and tilted, by about 8 % at 95 % together.
    private string Points(Dice? truth)
    {
        double[] off = [.. ((double[])[0.035, 0.02, 0.035, 0.02]).Select(deviation => truth?.Normal(deviation) ?? 0)];
        return string.Join(", ", ((double[])[0, 0.25, 0.5, 0.75, 1, 1.2, 1.4]).Select(q =>
        {
            double head = HeadAt(q) * (1 + off[0] + (off[1] * (q - 0.5))), power = Kilowatts(q) * (1 + off[2] + (off[3] * (q - 0.5)));
            string rest = truth is null ? $"efficiency: {100 * Hydraulic(q, head) / power:F2} %" : $"shaft_power: {power:F4} kW";
            return $"{{ flow: {q * BestFlow:F2} m3/h, head: {head:F3} m, {rest}, npsh_required: {npsh * (0.6 + (0.4 * q * q)):F3} m }}";
        }));
    }

    private double HeadAt(double q) => bestHead * (shutOff - ((shutOff - 1) * Math.Pow(q, bend)));

    private double Hydraulic(double q, double head) => 9.789 * q * BestFlow / 3600 * head;

    // A parabola whose slope puts the best efficiency at q = 1.
    private double Kilowatts(double q)
    {
        double square = 1 - (bend * (shutOff - 1)) - (1 - shutOffPower);
        return Hydraulic(1, bestHead) / efficiency * (shutOffPower + ((1 - shutOffPower - square) * q) + (square * q * q));
    }
}
