using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Dialogue;

/// <summary>Takes the zeros and tares of what a person reads. Most such instruments are set to zero by hand, so it is done only when asked for.</summary>
internal sealed class TypedZeroing(Apparatus apparatus, Session session, PointTaker taker, IBenchConsole console, TimeProvider time)
{
    private readonly Channel[] channels = [.. apparatus.Channels.Where(channel => channel is { IsWired: false, ReadsZeroAtRest: true })];

    public bool IsPossible => channels.Length > 0;

    /// <summary>Takes up the session's zeros, or says how to take some.</summary>
    public void Resume()
    {
        foreach (var (name, offset) in session.Record.Zeros.SelectMany(zero => zero.Offsets).Where(zero => channels.Any(channel => channel.Name == zero.Key)))
        {
            taker.Zeros[name] = offset;
        }

        if (IsPossible)
        {
            console.Line(taker.Zeros.Count == 0
                ? $"If {Words.List(channels.Select(channel => channel.Name))} does not read 0 at rest, or has a tare, type 'zero' first."
                : $"Taken off what you type from now on: {string.Join(", ", channels.Select(Described))}.");
        }
    }

    public void Run()
    {
        if (!IsPossible)
        {
            return;
        }

        console.Heading("Type what each reads at rest: with no flow, any gauge vented to the air, and any tank as it is before a fill.");
        Dictionary<string, double> offsets = [];
        foreach (Channel channel in channels)
        {
            if (taker.AskZero(channel) is not { } offset)
            {
                console.Line("No zero was taken.");
                return;
            }

            offsets[channel.Name] = offset;
        }

        session.Add(new Zero(offsets, time.GetUtcNow()));
        Resume();
    }

    private string Described(Channel channel) => $"{channel.Name} {channel.Rounded(taker.Zeros.GetValueOrDefault(channel.Name))} {channel.Unit.Symbol}";
}
