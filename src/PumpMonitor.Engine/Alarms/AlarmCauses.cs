namespace PumpMonitor.Engine.Alarms;

/// <summary>Finds which alarm explains which, so that one fault has one leading alarm. It only labels: no alarm is ever held back.</summary>
internal sealed class AlarmCauses(Station station)
{
    /// <param name="present">The alarms whose cause is there now, and which nobody has shelved, in the station's order.</param>
    /// <returns>The id of the alarm that leads; null when that is this one.</returns>
    public string? LeaderOf(AlarmState alarm, IReadOnlyList<AlarmState> present)
    {
        HashSet<string> seen = [alarm.Id];
        AlarmState leader = alarm;
        while ((FindExplaining(leader, present) ?? FindSameFault(leader, present)) is { } next)
        {
            // Alarms raised at different times may explain each other in a circle. Then none is hidden under another.
            if (!seen.Add(next.Id))
            {
                return null;
            }

            leader = next;
        }

        return leader.Id == alarm.Id ? null : leader.Id;
    }

    private static bool Explains(AlarmState leader, AlarmState follower) => leader.Definition!.Explains().Any(explanation =>
        explanation.Followers.Contains(follower.Definition) && explanation.IfFollower(follower) && explanation.IfLeader(leader));

    private AlarmState? FindExplaining(AlarmState alarm, IReadOnlyList<AlarmState> present) => present
        .Where(other => AreRelated(other.Part, alarm.Part) && Explains(other, alarm))
        .MinBy(other => other.Definition!.Precedence);

    private AlarmState? FindSameFault(AlarmState alarm, IReadOnlyList<AlarmState> present)
    {
        if (!alarm.IsPresent)
        {
            return null;
        }

        return present
            .TakeWhile(other => other.Id != alarm.Id)
            .FirstOrDefault(earlier => earlier.Definition == alarm.Definition && alarm.Definition!.AreOneFault(station, earlier, alarm));
    }

    private bool AreRelated(string part, string otherPart) => part == otherPart || BelongsToPump(part, otherPart) || BelongsToPump(otherPart, part);

    private bool BelongsToPump(string part, string pumpName)
    {
        if (station.Pumps.FirstOrDefault(candidate => candidate.Name == pumpName) is not { } pump)
        {
            return false;
        }

        string?[] names = [pump.Flow?.Name, pump.Source?.Well?.Name, pump.Destination?.Tank?.Name, station.SetOf(pump)?.Name];
        return names.Contains(part) || pump.Pipes.Any(pipe => pipe.Name == part);
    }
}
