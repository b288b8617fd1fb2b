using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>Keeps the wired readings in view, and waits for them to settle.</summary>
internal sealed class LiveReadings(ExperimentFile file, IBench bench, IBenchConsole console)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.2);

    private readonly Reduction reduction = new(file.Experiment);

    public SensorWatch Watch { get; } = new(file.Apparatus.Channels.Where(channel => channel.IsWired), file.SamplesPerPoint);

    /// <summary>The last value of each typed channel, with which the live values are worked out meanwhile.</summary>
    public Dictionary<string, double> Typed { get; } = [];

    private TimeSpan Period => file.Apparatus.Station.Sampling.Period;

    /// <summary>Asks a question, and meanwhile keeps the wired readings up to date above it.</summary>
    public async Task<string?> AskAsync(string question)
    {
        if (Watch.Windows.Count == 0)
        {
            return console.Ask(question);
        }

        return await console.AskAsync(question, async () =>
        {
            await SampleAsync();
            return Lines(SteadinessText());
        });
    }

    /// <summary>Samples afresh until a whole averaging time is steady, or the settling time has passed too.</summary>
    public async Task<bool> SettleAsync()
    {
        Watch.Clear();
        double maxSamples = file.SamplesPerPoint + (file.Settling / Period);
        long samples = 0;
        while (!Watch.IsSteady && samples < maxSamples)
        {
            samples += await SampleAsync();
            if (console.IsLive)
            {
                string progress = Watch.IsFull
                    ? $"waiting for {Names(Watch.Blind.Concat(Watch.Moving))}"
                    : $"averaging, {100 * samples / file.SamplesPerPoint} %";
                console.ShowStatus(Lines(progress));
            }
        }

        console.HideStatus();
        return Watch.IsSteady;
    }

    /// <summary>Why the readings did not settle, in whole sentences.</summary>
    public string Trouble() => Watch.Blind.ToArray() is [_, ..] blind
        ? $"There is no reading from {Words.List(blind.Select(window => $"{window.Channel.Name} ({window.Fault})"), "and")}. 'pumpmonitor doctor' may say why."
        : $"After {console.Format(file.Settling)}, {Names(Watch.Moving)} had not settled.";

    private static string Names(IEnumerable<SteadyWindow> windows) => Words.List(windows.Select(window => window.Channel.Name), "and");

    private string SteadinessText()
    {
        if (!Watch.IsFull || Watch.Blind.Any())
        {
            return "";
        }

        return Watch.IsSteady ? "steady" : "not steady";
    }

    private async Task<int> SampleAsync()
    {
        // A long window is judged less often, since that takes a pass over all of it.
        int count = Math.Max((int)Math.Ceiling(Refresh / Period), console.IsLive ? 1 : file.SamplesPerPoint / SteadyWindow.Blocks);
        for (int i = 0; i < count; i++)
        {
            Watch.Add(await bench.SampleAsync());
        }

        return count;
    }

    private string[] Lines(string state)
    {
        // A fill's amount and time belong to the point before, and would give a flow that no longer is.
        Dictionary<string, double> values = Typed
            .Where(typed => file.Apparatus.Channels.Any(channel => channel.Name == typed.Key && PointTaker.IsPersistent(channel)))
            .ToDictionary();
        List<string> readings = [];
        foreach (SteadyWindow window in Watch.Windows)
        {
            double? latest = Watch.Latest(window);
            readings.Add($"{window.Channel.Name} {(latest is null ? $"({window.Fault ?? "no reading"})" : window.Channel.Unit.Format(latest.Value))}");
            if ((latest ?? window.Channel.Fallback) is { } value)
            {
                values[window.Channel.Name] = value;
            }
        }

        IEnumerable<string> derived = state == "" ? Derived(values) : Derived(values).Prepend($"[{state}]");
        return [$"  {string.Join("   ", readings)}", $"  {string.Join("   ", derived)}"];
    }

    /// <summary>The experiment's headline values if every reading is there, or else the flow alone if that can be found.</summary>
    private IEnumerable<string> Derived(Dictionary<string, double> values)
    {
        if (file.Apparatus.Channels.All(channel => values.ContainsKey(channel.Name)) && reduction.Preview(values) is (var row, null))
        {
            return file.Experiment.Headline.Select(column => $"{column.Brief} {file.Units.Text(column, row[column])}");
        }

        return reduction.FlowOf(values) is { } flow ? [$"Flow {file.Units.Text(Column.Flow, flow)}"] : [];
    }
}
