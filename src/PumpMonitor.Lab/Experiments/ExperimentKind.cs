using PumpMonitor.Lab.Setup;

namespace PumpMonitor.Lab.Experiments;

/// <summary>An experiment as files and commands name it.</summary>
public sealed class ExperimentKind
{
    private ExperimentKind(string name, string title, Func<Apparatus, Experiment?> read)
    {
        Name = name;
        Title = title;
        Read = read;
    }

    public static IReadOnlyList<ExperimentKind> All { get; } =
    [
        new("meter", "Meter calibration", MeterCalibration.Read),
        new("traverse", "Pitot traverse", Traverse.Read),
        new("friction", "Pipe friction", PipeFriction.Read),
        new("fitting", "Loss in a fitting or valve", FittingLoss.Read),
        new("pump", "Pump test", PumpTest.Read),
        new("npsh", "NPSH test", NpshTest.Read),
    ];

    public string Name { get; }

    public string Title { get; }

    /// <summary>A commented experiment file, for the water bench.</summary>
    public string Template
    {
        get
        {
            using StreamReader text = new(typeof(ExperimentKind).Assembly.GetManifestResourceStream(Name)!);
            return text.ReadToEnd();
        }
    }

    /// <summary>Gives null only after it has reported why.</summary>
    internal Func<Apparatus, Experiment?> Read { get; }
}
