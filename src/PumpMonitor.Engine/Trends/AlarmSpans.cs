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
        spans.TryAdd(state.Id, []);
        List<AlarmSpan> own = spans[state.Id];
        AlarmSpan? open = own is [.., { To: null } last] ? last : null;
        if (state.IsActive && open is null && !own.Exists(span => span.From <= state.Since && state.Since < span.To))
        {
            own.Add(new AlarmSpan(state.Id, state.Severity, state.Since, null));
        }
        else if (!state.IsActive && open is not null && state.Since >= open.From)
        {
            own[^1] = open with { To = state.Since };
        }
        else if (hasJustEnded && own.Count == 0)
        {
            own.Add(new AlarmSpan(state.Id, state.Severity, start, state.Since));
        }

        if (own.Count > MaxForOneAlarm)
        {
            JoinNearest(own);
        }
    }

    private static void JoinNearest(List<AlarmSpan> own)
    {
        int nearest = Enumerable.Range(0, own.Count - 1).MinBy(i => own[i + 1].From - own[i].To);
        own[nearest] = own[nearest] with { To = own[nearest + 1].To };
        own.RemoveAt(nearest + 1);
    }
}
