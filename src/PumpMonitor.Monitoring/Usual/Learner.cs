using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>
/// A tracker that learns what is usual for one part, unasked. What it has learned is then fixed, so that it cannot creep along with a slow fault.
/// It outlasts a restart, but not a change to the sensors that it was learned from.
/// </summary>
/// <param name="sensors">Those that it learns from.</param>
internal abstract class Learner(Station station, string part, params Measured?[] sensors) : ITracker, IRemembers
{
    /// <summary>The runs after which something that repeats from run to run is known.</summary>
    public const int Runs = 10;

    private const string SensorsName = "sensors";
    private const string RequestName = "request";

    private readonly string[] sensorDescriptions =
    [
        .. sensors.Select(station.SensorOf).OfType<Sensor>().Select(sensor => $"{sensor.Name} {sensor.Measurand} {sensor.Range?.AtLow:G6} {sensor.Range?.AtHigh:G6}"),
    ];

    // The mark of the last request to start afresh; null when none is known.
    private string? request;

    /// <summary>The time after which something that follows the day is known. It is a little short, to allow for restarts.</summary>
    public static TimeSpan Day { get; } = TimeSpan.FromHours(23.75);

    public string Part => part;

    public abstract IEnumerable<Signal> Inputs { get; }

    public abstract IEnumerable<Signal> Outputs { get; }

    /// <summary>What a value reads until it has been learned.</summary>
    protected Reading StillLearning { get; } = Reading.Idle($"what is usual for {part} is still being learned", QualityReasons.Learning);

    public abstract void Update(SignalValues signals, SampleClock clock);

    /// <summary>Starts afresh, as after an overhaul.</summary>
    public abstract void Forget();

    /// <summary>Starts afresh, unless it has done so for this request. What was saved under another request is then not restored.</summary>
    public void Relearn(string requestMark)
    {
        if (requestMark != request)
        {
            request = requestMark;
            Forget();
        }
    }

    public void Save(SavedMemory memory)
    {
        memory.SetTexts(SensorsName, sensorDescriptions);
        memory.SetTexts(RequestName, request is null ? [] : [request]);
        SaveLearned(memory);
    }

    public void Restore(SavedMemory memory)
    {
        string? savedRequest = memory.GetTexts(RequestName).FirstOrDefault();
        request ??= savedRequest;
        if (savedRequest == request && memory.GetTexts(SensorsName).SequenceEqual(sensorDescriptions))
        {
            RestoreLearned(memory);
        }
    }

    protected abstract void SaveLearned(SavedMemory memory);

    protected abstract void RestoreLearned(SavedMemory memory);

    protected Reading OrLearning(double value) => double.IsNaN(value) ? StillLearning : value;
}
