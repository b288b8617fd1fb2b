using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Tests.Installations;

internal static class Raised
{
    /// <summary>The ids of all alarms that have ever raised, in alphabetical order.</summary>
    public static string[] EverRaised(this Rig rig) =>
        [.. rig.AlarmEvents.Where(each => each.Change == AlarmChange.Raised).Select(each => each.State.Id).Distinct().Order(StringComparer.Ordinal)];

    public static string FirstMessageOf(this Rig rig, string id) => rig.StatesOf(id).First(state => state.IsActive).Message;

    /// <summary>A new engine that takes up the first one's alarms and memory, as the service does.</summary>
    public static Rig Restarted(this Rig first, string sections, double step = 1)
    {
        Rig second = new(sections, step) { Now = first.Now };
        DateTimeOffset time = DateTimeOffset.UnixEpoch + second.Now;
        second.Engine.Alarms.Restore([.. first.Engine.Alarms.States.Where(state => state.Since != default)], second.Now, time);
        second.Engine.RestoreMemory(first.Engine.SaveMemory(), second.Now, time);
        return second;
    }
}
