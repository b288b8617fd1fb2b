using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Simulation.Scenarios;

/// <summary>What happens to a simulated station, and when.</summary>
/// <param name="RepeatAfter">Null when it plays once and then holds its last state.</param>
public sealed record Scenario(string About, int Seed, TimeSpan? RepeatAfter, IReadOnlyList<ScenarioStep> Steps)
{
    public static IReadOnlyList<string> BuiltInNames { get; } = [.. typeof(Scenario).Assembly.GetManifestResourceNames().Order()];

    /// <summary>The built-in scenario that best shows what can go wrong with this kind of station.</summary>
    public static string TypicalFor(Station station) => station switch
    {
        _ when station.Sets.Any(set => set.Holds is not null) => "failing-supply",
        { Tanks.Count: > 0 } => "dry-well",
        { Wells.Count: > 0 } => "blocked-pump",
        _ when station.Pumps.Any(pump => pump.Source is { IsSaturated: true }) => "pressure-fall",
        _ when station.Pumps.Any(pump => pump.PrimingTime > TimeSpan.Zero) => "no-prime",
        _ => "tour",
    };

    /// <param name="nameOrPath">A built-in scenario's name, or a file.</param>
    /// <exception cref="InputException">With every problem in the file.</exception>
    public static Scenario Load(string nameOrPath, Station station)
    {
        if (BuiltInNames.Contains(nameOrPath))
        {
            using StreamReader text = new(typeof(Scenario).Assembly.GetManifestResourceStream(nameOrPath)!);
            return Parse(nameOrPath, text.ReadToEnd(), station);
        }

        return Path.Exists(nameOrPath) || Path.HasExtension(nameOrPath)
            ? Parse(nameOrPath, SettingsFile.ReadText(nameOrPath), station)
            : throw new InputException(new SourceLocation(Words.Printable(nameOrPath)),
                $"There is no such scenario or file. {Words.Suggest(nameOrPath, BuiltInNames, "The built-in ones are")}");
    }

    public static Scenario Parse(string path, string text, Station station) => new ScenarioReader(station).Read(path, text);
}

/// <summary>A change that starts at one time and may take a while.</summary>
/// <param name="Pump">Its index; null for every pump.</param>
/// <param name="Moves">Where each control goes; null for back to normal.</param>
public sealed record ScenarioStep(TimeSpan At, TimeSpan Over, int? Pump, IReadOnlyList<(Control Control, double? To)> Moves)
{
    /// <summary>Shown to whoever watches.</summary>
    public string? Say { get; init; }

    /// <summary>Moves the sources to this level.</summary>
    public double? Level { get; init; }

    /// <summary>Moves the sources to the level at which the pumps have this margin.</summary>
    public double? NpshMargin { get; init; }

    public (Sensor Sensor, SensorFault? Fault, double? Offset)? OnSensor { get; init; }

    public (string Device, DeviceFault Fault)? OnDevice { get; init; }
}
