using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Instruments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>Takes one point: asks for its setting, averages the sensors, then asks for what a person reads.</summary>
/// <param name="rehearsal">Null on a real bench.</param>
internal sealed class PointTaker(ExperimentFile file, LiveReadings live, Rehearsal? rehearsal, IBenchConsole console, TimeProvider time)
{
    /// <summary>By channel. They are taken off what is typed.</summary>
    public Dictionary<string, double> Zeros { get; } = [];

    /// <summary>Whether a typed value usually holds for the next point too, so that Enter may repeat it.</summary>
    public static bool IsPersistent(Channel channel) => channel.IsSetting || channel.Sensor?.Measurand is Measurand.Temperature || channel.IsAtmosphere;

    /// <param name="planned">What its setting should be, if that is known.</param>
    /// <returns>Null when it is given up.</returns>
    public async Task<Point?> TakeAsync(int number, double? planned)
    {
        Dictionary<string, Average> readings = [];
        foreach (Channel setting in file.Apparatus.Channels.Where(channel => channel.IsSetting))
        {
            if (Ask(setting, planned, mayRepeat: false) is not [var value])
            {
                return null;
            }

            readings[setting.Name] = new Average(value);
            rehearsal?.Move(value);
        }

        if (!await SettleAsync())
        {
            return null;
        }

        var (wired, remarks) = live.Watch.Take();
        foreach (BenchInstrument instrument in file.Apparatus.Instruments.Where(instrument => !instrument.Channels[0].IsWired))
        {
            if (Ask(instrument) is not { } repeats)
            {
                return null;
            }

            foreach (var (channel, average) in instrument.Channels.Zip(instrument.Averages(repeats)))
            {
                readings[channel.Name] = average;
            }
        }

        return new Point(number, readings.Concat(wired).ToDictionary()) { Time = time.GetUtcNow(), Remarks = remarks };
    }

    /// <returns>Null when it is given up.</returns>
    public double? AskZero(Channel channel) => Ask(channel, Zeros.GetValueOrDefault(channel.Name), mayRepeat: true)?.Average();

    private async Task<bool> SettleAsync()
    {
        while (!await live.SettleAsync())
        {
            console.Warning(live.Trouble());
            if (live.Watch.Blind.Any())
            {
                return false;
            }

            switch (console.Ask("Enter to wait again, 'take' to take it as it is, or 'cancel': ")?.ToLowerInvariant())
            {
                case "take" or "t":
                    return true;
                case null or "cancel" or "c":
                    return false;
            }
        }

        return true;
    }

    /// <returns>The values typed for each of its channels; null when the point is given up.</returns>
    private double[][]? Ask(BenchInstrument instrument)
    {
        while (AskEachChannel(instrument) is { } repeats)
        {
            if (FaultOf(instrument, repeats) is not { } fault)
            {
                return repeats;
            }

            bool hasZero = instrument.Channels.Any(channel => Zeros.GetValueOrDefault(channel.Name) != 0);
            console.Warning($"Type them again: {fault}{(hasZero ? ", with the zero taken off" : "")}.", indent: 4);
        }

        return null;
    }

    /// <returns>The values typed for each channel, less its zero; null when the point is given up.</returns>
    private double[][]? AskEachChannel(BenchInstrument instrument)
    {
        List<double[]> repeats = [];
        foreach (Channel channel in instrument.Channels)
        {
            if (Ask(channel, planned: null, mayRepeat: true) is not { } values)
            {
                return null;
            }

            repeats.Add([.. values.Select(value => value - Zeros.GetValueOrDefault(channel.Name))]);
        }

        return [.. repeats];
    }

    /// <returns>One value, or several that were typed with semicolons between; null when the point is given up.</returns>
    private double[]? Ask(Channel channel, double? planned, bool mayRepeat)
    {
        double? suggestion = planned ?? Suggestion(channel);
        string? offered = suggestion is null ? null : channel.Rounded(suggestion.Value);
        string question = offered is null ? $"  {channel.Heading}: " : $"  {channel.Heading} (Enter for {offered}): ";
        while (console.Ask(question) is { } answer && answer.ToLowerInvariant() is not ("cancel" or "c"))
        {
            Result<double>[] values = Parse(channel, answer == "" ? offered ?? "" : answer);
            if (FaultOf(channel, values, mayRepeat) is not { } fault)
            {
                live.Typed[channel.Name] = values[^1].Value;
                return [.. values.Select(value => value.Value)];
            }

            console.Warning($"{fault} 'cancel' gives up this point.", indent: 4);
        }

        return null;
    }

    /// <summary>What a rehearsal's instrument shows, or else the last value of a channel that seldom changes.</summary>
    private double? Suggestion(Channel channel)
    {
        if (rehearsal is not null)
        {
            return rehearsal.Show(channel) + Zeros.GetValueOrDefault(channel.Name);
        }

        return IsPersistent(channel) && live.Typed.TryGetValue(channel.Name, out double last) ? last : null;
    }

    private static string? FaultOf(BenchInstrument instrument, double[][] repeats)
    {
        int count = repeats.Max(values => values.Length);
        if (repeats.Any(values => values.Length > 1 && values.Length < count))
        {
            return "there must be as many values of each, or one for them all";
        }

        return Enumerable.Range(0, count)
            .Select(i => instrument.Fault([.. repeats.Select(values => values[i % values.Length])]))
            .FirstOrDefault(fault => fault is not null);
    }

    private static string? FaultOf(Channel channel, Result<double>[] values, bool mayRepeat)
    {
        if (values.Length == 0)
        {
            return $"Type a number, with its unit if that is not {channel.Unit.Symbol}.";
        }

        if (values.Length > 1 && !mayRepeat)
        {
            return "Type one value.";
        }

        return values
            .Select(value => value.HasValue ? channel.WhyImpossible(value.Value) : value.Reason)
            .FirstOrDefault(reason => reason is not null);
    }

    // In "12.1; 12.3 kPa" the unit is for both.
    private static Result<double>[] Parse(Channel channel, string answer)
    {
        string[] parts = answer.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        BenchUnit unit = parts is [.., var last] && channel.UnitNamed(last[NumberText.LengthOfNumber(last)..]) is { HasValue: true } stated
            ? stated.Value
            : channel.Unit;
        return [.. parts.Select(part => channel.Parse(part, unit))];
    }
}
