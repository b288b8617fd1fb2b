using PumpMonitor.Engine.Cavitation;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Which alarm explains which, so that one fault has one leading alarm. It only labels: no alarm is ever held back.</summary>
internal sealed class AlarmCauses(Station station)
{
    private static readonly string[] Cavitating = ["cavitation", "cavitation_risk"];

    // The first rule that fits decides.
    private static readonly Rule[] Rules =
    [
        new("storage_fault", ["data_loss"]),
        new("reverse_flow", ["meter_fault", "running_mismatch", "short_cycling", "flow_mismatch"]),
        new("flow_mismatch", ["dry_run", "dead_head", "pump_wear", "efficiency_loss", "low_output", "suction_blockage", "discharge_blockage", "pipe_burst"]),
        new("flow_mismatch", ["baseline_mismatch", "run_out", "low_flow", "off_bep"]),
        new("baseline_mismatch", ["efficiency_loss", "suction_blockage", "discharge_blockage", "pipe_burst", "run_out", "off_bep"]),

        // A pump that is starved of NPSH fills with vapour. One that is dry for another reason may only seem to cavitate.
        new("cavitation", ["dry_run", "dead_head"], Leads: IsStarved),
        new("dry_run", Cavitating, alarm => !IsStarved(alarm)),
        new("dry_run", ["meter_fault", "low_flow", "off_bep", "run_out", "pump_wear", "efficiency_loss", "low_output", "pipe_burst"]),
        new("dead_head", ["discharge_blockage", "low_output", "low_flow", "off_bep"]),
        new("suction_blockage", Cavitating, alarm => IsMostly(alarm, Keys.LostToSuction)),
        new("pipe_burst", ["run_out"]),
        new("pipe_burst", ["off_bep"], alarm => !IsLow(alarm)),
        new("pipe_burst", Cavitating, alarm => IsMostly(alarm, Keys.LostToFlow)),
        new("run_out", ["off_bep"]),
        new("run_out", Cavitating, alarm => IsMostly(alarm, Keys.LostToFlow)),
        new("cavitation", ["cavitation_risk"]),
        new("pump_wear", ["efficiency_loss"]),
        .. from leader in (string[])["discharge_blockage", "cavitation", "suction_blockage", "pump_wear", "low_output"]
           select new Rule(leader, ["low_flow", "off_bep"], IsLow),

        // A level that has fallen far also takes flow, since the pump must lift more.
        new("cavitation_risk", ["dead_head", "low_flow", "off_bep"], IsLow,
            leader => ValueOf(leader, Keys.LostToLevel) > 1 && IsMostly(leader, Keys.LostToLevel)),
        new("low_flow", ["off_bep"], IsLow),
    ];

    /// <returns>The id of the alarm that leads; null when that is this one.</returns>
    /// <param name="present">The alarms whose cause is there now, and which nobody has shelved, in the station's order.</param>
    public string? LeaderOf(AlarmState alarm, IReadOnlyList<AlarmState> present)
    {
        List<AlarmState> chain = [alarm];
        while (Explaining(chain[^1], present) is { } next)
        {
            // Alarms raised at different times may contradict each other. Then none is hidden under another.
            if (chain.Exists(seen => seen.Id == next.Id))
            {
                return null;
            }

            chain.Add(next);
        }

        return chain.Count > 1 ? chain[^1].Id : null;
    }

    private static double ValueOf(AlarmState alarm, ValueDefinition key) => alarm.Values.FirstOrDefault(value => value.Key == key.Key, new("", double.NaN)).Value;

    private static bool IsLow(AlarmState alarm) => !(ValueOf(alarm, Keys.BepFlow) > ValueOf(alarm, DutyCondition.Limit));

    private static bool IsStarved(AlarmState alarm) => CavitationAdvice.Shares.Any(share => ValueOf(alarm, share) > 0.5) && !IsMostly(alarm, Keys.LostToFlow);

    // With no reference to go by, nothing speaks against any share.
    private static bool IsMostly(AlarmState alarm, ValueDefinition share) =>
        !CavitationAdvice.Shares.Any(other => ValueOf(alarm, other) > double.MaxNumber(0, ValueOf(alarm, share)));

    private AlarmState? Explaining(AlarmState alarm, IReadOnlyList<AlarmState> present) =>
        Rules.Where(rule => rule.Followers.Contains(alarm.Kind) && (rule.Holds?.Invoke(alarm) ?? true))
            .SelectMany(rule => present.Where(other => other.Kind == rule.Leader && AreRelated(other.Part, alarm.Part) && (rule.Leads?.Invoke(other) ?? true)))
            .Concat(present.TakeWhile(other => other.Id != alarm.Id).Where(other => alarm.IsPresent && other.Kind == alarm.Kind && AreOneFault(other, alarm)))
            .FirstOrDefault();

    // Pumps on one main all see its burst, pumps in one well its level, and sensors on one device all fail with it.
    private bool AreOneFault(AlarmState a, AlarmState b) => a.Kind switch
    {
        "pipe_burst" or "discharge_blockage" => SharePipe(a, b, pump => pump.Destination),
        "suction_blockage" => SharePipe(a, b, pump => pump.Source),
        "cavitation" or "cavitation_risk" => IsStarved(a) && IsStarved(b) && ((IsMostly(a, Keys.LostToTemperature) && IsMostly(b, Keys.LostToTemperature))
            || (IsMostly(a, Keys.LostToLevel) && IsMostly(b, Keys.LostToLevel) && WellOf(a) is { } well && well == WellOf(b))),
        "sensor_fault" => DeviceOf(a) is { } device && device == DeviceOf(b) && BlindCondition.ReasonIn(a.Message) == BlindCondition.ReasonIn(b.Message),
        _ => false,
    };

    private string? WellOf(AlarmState alarm) => station.Pumps.FirstOrDefault(pump => pump.Name == alarm.Part)?.Source?.Level.Name;

    private string? DeviceOf(AlarmState alarm) => station.Sensors.FirstOrDefault(sensor => sensor.Name == alarm.Part)?.Wiring?.Device.Name;

    private bool SharePipe(AlarmState a, AlarmState b, Func<StationPump, Surface?> side)
    {
        IEnumerable<string> PipesOf(AlarmState alarm) =>
            station.Pumps.Where(pump => pump.Name == alarm.Part).SelectMany(pump => side(pump)?.Pipes ?? []).Select(pipe => pipe.Name);
        return PipesOf(a).Intersect(PipesOf(b)).Any();
    }

    private bool AreRelated(string a, string b) => a == b || IsMeterOrPipeOf(a, b) || IsMeterOrPipeOf(b, a);

    private bool IsMeterOrPipeOf(string part, string pumpName) =>
        station.Pumps.Any(pump => pump.Name == pumpName && (pump.Flow?.Name == part || pump.Pipes.Any(pipe => pipe.Name == part)));

    /// <param name="Holds">Of the follower.</param>
    /// <param name="Leads">Of the leader.</param>
    private sealed record Rule(string Leader, string[] Followers, Func<AlarmState, bool>? Holds = null, Func<AlarmState, bool>? Leads = null);
}
