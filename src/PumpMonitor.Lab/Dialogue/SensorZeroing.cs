using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Sensors.Calibration;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>Takes the zeros of an experiment's sensors. They stay in its session, and the station's own corrections are not touched.</summary>
internal sealed class SensorZeroing(Session session, IBench bench, LiveReadings live, IBenchConsole console, TimeProvider time)
{
    private SteadyWindow[] Windows =>
        [.. live.Watch.Windows.Where(window => window.Channel.ReadsZeroAtRest && Calibrator.For(window.Channel.Sensor!).HasValue)];

    public bool IsPossible => Windows.Length > 0;

    /// <summary>Takes up the session's earlier zeros, except where the station's correction has changed since and holds them already.</summary>
    public void Resume()
    {
        foreach (Zero zero in session.Record.Zeros)
        {
            foreach (Channel channel in Windows.Select(window => window.Channel).Where(channel => !(bench.CorrectedAt(channel) > zero.Time)))
            {
                if (zero.Offsets.TryGetValue(channel.Name, out double offset))
                {
                    live.Watch.Offsets[channel.Name] = offset;
                }
            }
        }
    }

    /// <returns>False when the input has ended.</returns>
    public async Task<bool> RunAsync()
    {
        Rehearsal? rehearsal = bench as Rehearsal;
        rehearsal?.IsAtRest = true;
        bool continues = true;
        foreach (var group in Windows.GroupBy(window => window.Channel.Sensor!.Measurand == Measurand.GaugePressure).OrderBy(group => group.Key))
        {
            string names = Words.List(group.Select(window => window.Channel.Name), "and");
            string instruction = group.Key
                ? $"To zero {names}, vent them to the air. A stopped pump is not enough: they would still read the static head."
                : $"To zero {names}, stop the flow, and open any equalising valves.";
            continues = continues && await TakeAsync([.. group], instruction);
        }

        rehearsal?.IsAtRest = false;
        return continues;
    }

    private async Task<bool> TakeAsync(SteadyWindow[] windows, string instruction)
    {
        console.Heading(instruction);
        bool hasZero = windows.Any(window => live.Watch.Offsets.ContainsKey(window.Channel.Name));
        while (await live.AskAsync($"Enter to zero, or 'skip'{(hasZero ? " to keep the earlier zero" : "")}: ") is { } answer)
        {
            if (answer.ToLowerInvariant() is "skip" or "s")
            {
                return true;
            }

            if (answer == "" && await TryAsync(windows))
            {
                return true;
            }
        }

        return false;
    }

    private async Task<bool> TryAsync(SteadyWindow[] windows)
    {
        if (!await live.SettleAsync() && windows.Any(window => !window.IsSteady))
        {
            console.Warning(live.Trouble());
            return false;
        }

        DateTimeOffset now = time.GetUtcNow();
        (Channel Channel, Result<Correction> Zero)[] found =
            [.. windows.Select(window => (window.Channel, Calibrator.For(window.Channel.Sensor!).Value.Zero(null, window.Take()!.Mean, 0, now)))];
        if (found.Select(each => each.Zero.Reason).OfType<string>().ToList() is [_, ..] refusals)
        {
            refusals.ForEach(refusal => console.Warning(refusal));
            return false;
        }

        session.Add(new Zero(found.ToDictionary(each => each.Channel.Name, each => each.Zero.Value.Tare), now));
        foreach ((Channel channel, Result<Correction> zero) in found)
        {
            live.Watch.Offsets[channel.Name] = zero.Value.Tare;
        }

        IEnumerable<string> zeros = found.Select(each => $"{each.Channel.Name} {each.Channel.Unit.Format(each.Zero.Value.Tare, 3)}");
        console.Line($"Zero: {string.Join(", ", zeros)}. Put the sensors back in service.");
        return true;
    }
}
