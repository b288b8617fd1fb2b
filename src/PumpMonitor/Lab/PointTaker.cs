using PumpMonitor.Hydraulics;
using PumpMonitor.Lab.Instruments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Terminal;

namespace PumpMonitor.Lab;

/// <summary>Takes one point: asks for its setting, averages the sensors, then asks for what a person reads.</summary>
/// <param name="rehearsal">Null on a real bench.</param>
internal sealed class PointTaker(ExperimentFile file, LiveReadings live, Rehearsal? rehearsal, Prompt prompt, Page page, TimeProvider time)
{
    /// <summary>By channel. They are taken off what is typed.</summary>
    public Dictionary<string, double> Zeros { get; } = [];

    /// <summary>Whether a typed value usually holds for the next point too, so that Enter may repeat it.</summary>
    public static bool Lasts(Channel channel) => channel.IsSetting || channel.Sensor?.Measurand is Measurand.Temperature || channel.IsAtmosphere;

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
            page.Line(live.Trouble(), Page.Warning);
            if (live.Watch.Blind.Any())
            {
                return false;
            }

            switch (prompt.Ask("Enter to wait again, 'take' to take it as it is, or 'cancel': ")?.ToLowerInvariant())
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
        double[]? LessZero(Channel channel) =>
            Ask(channel, null, mayRepeat: true)?.Select(value => value - Zeros.GetValueOrDefault(channel.Name)).ToArray();
        while (instrument.Channels.Select(LessZero).TakeWhile(values => values is not null).OfType<double[]>().ToArray()
            is var repeats && repeats.Length == instrument.Channels.Count)
        {
            int max = repeats.Max(values => values.Length);
            string? fault = repeats.Any(values => values.Length > 1 && values.Length < max) ? "there must be as many values of each, or one for them all"
                : Enumerable.Range(0, max)
                    .Select(i => instrument.Fault([.. repeats.Select(values => values[i % values.Length])])).FirstOrDefault(why => why is not null);
            if (fault is null)
            {
                return repeats;
            }

            bool hasZero = instrument.Channels.Any(channel => Zeros.GetValueOrDefault(channel.Name) != 0);
            page.Line($"Type them again: {fault}{(hasZero ? ", with the zero taken off" : "")}.", Page.Warning, indent: 4);
        }

        return null;
    }

    /// <returns>One value, or several that were typed with semicolons between; null when the point is given up.</returns>
    private double[]? Ask(Channel channel, double? planned, bool mayRepeat)
    {
        double? known = planned ?? rehearsal?.Show(channel) + Zeros.GetValueOrDefault(channel.Name)
            ?? (Lasts(channel) && live.Typed.TryGetValue(channel.Name, out double last) ? last : null);
        string? offered = known is null ? null : channel.Rounded(known.Value);
        while (prompt.Ask($"  {channel.Heading}{(offered is null ? "" : $" (Enter for {offered})")}: ") is { } answer
            && answer.ToLowerInvariant() is not ("cancel" or "c"))
        {
            Result<double>[] values = Parse(channel, answer == "" ? offered ?? "" : answer);
            string? fault = values.Length == 0 ? $"Type a number, with its unit if that is not {channel.Unit.Symbol}."
                : values.Length > 1 && !mayRepeat ? "Type one value."
                : values.Select(value => value.HasValue ? channel.WhyImpossible(value.Value) : value.Reason).FirstOrDefault(reason => reason is not null);
            if (fault is null)
            {
                live.Typed[channel.Name] = values[^1].Value;
                return [.. values.Select(value => value.Value)];
            }

            page.Line($"{fault} 'cancel' gives up this point.", Page.Warning, indent: 4);
        }

        return null;
    }

    // In "12.1; 12.3 kPa" the unit is for both.
    private static Result<double>[] Parse(Channel channel, string answer)
    {
        string[] parts = answer.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        BenchUnit unit = parts is [.., var last] && channel.UnitNamed(last[Stations.Text.NumberText.LengthOfNumber(last)..]) is { HasValue: true } stated
            ? stated.Value
            : channel.Unit;
        return [.. parts.Select(part => channel.Parse(part, unit))];
    }
}
