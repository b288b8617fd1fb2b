using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Engine.Trends;

/// <param name="To">Null while it lasts.</param>
public sealed record AlarmSpan(string Alarm, Severity Severity, DateTimeOffset From, DateTimeOffset? To);

/// <summary>The times in which alarms were active, for marking a trend. When there are too many, the nearest ones join; none is dropped.</summary>
/// <param name="start">An alarm that is first seen clearing counts as active from here.</param>
public sealed class AlarmSpans(DateTimeOffset start)
{
    private const int MaxForOneAlarm = 200;

    private readonly Dictionary<string, List<AlarmSpan>> spans = [];

    public IEnumerable<AlarmSpan> All => spans.Values.SelectMany(list => list).OrderBy(span => span.From);

    /// <summary>Takes an alarm's states in the order in which it had them. A state may come twice.</summary>
    /// <param name="hasJustEnded">Whether it was active until this state.</param>
    public void Add(AlarmState state, bool hasJustEnded = false)
    {
        List<AlarmSpan> own = spans.GetValueOrDefault(state.Id) ?? (spans[state.Id] = []);
        if (state.IsActive && own is not [.., { To: null }] && !own.Exists(span => span.From <= state.Since && state.Since < span.To))
        {
            own.Add(new AlarmSpan(state.Id, state.Severity, state.Since, null));
        }
        else if (!state.IsActive && own is [.., { To: null } open] && state.Since >= open.From)
        {
            own[^1] = open with { To = state.Since };
        }
        else if (hasJustEnded && own.Count == 0)
        {
            own.Add(new AlarmSpan(state.Id, state.Severity, start, state.Since));
        }

        if (own.Count > MaxForOneAlarm)
        {
            int nearest = Enumerable.Range(0, own.Count - 1).MinBy(i => own[i + 1].From - own[i].To);
            own[nearest] = own[nearest] with { To = own[nearest + 1].To };
            own.RemoveAt(nearest + 1);
        }
    }
}
